"""What the worker calls: the Desk, with orders and replies as JSON text."""

import gc
import json
import pkgutil
from collections.abc import Callable
from pathlib import Path

from emulator.ui.console.desk import Desk, Refusal
from emulator.ui.console.shelf import ShelfDeck

DESK_FILE = "desk.json"


def start() -> Callable[[str], str]:
    gc.set_threshold(100_000)  # a compilation makes many objects and little garbage
    plan = json.loads(Path(DESK_FILE).read_text(encoding="utf-8"))
    decks = [ShelfDeck(**deck) for deck in plan["decks"]]
    clerk = pkgutil.resolve_name(plan["clerk"]).rebuilt(*plan["arguments"])
    desk = Desk(decks, decks[0], clerk)

    def answer(order: str) -> str:
        try:
            return json.dumps(desk.answer(json.loads(order)))
        except Refusal as refusal:
            return json.dumps({"refusal": str(refusal)})

    return answer
