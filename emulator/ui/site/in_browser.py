"""What the worker calls: the Dispatcher, with orders and replies as JSON text."""

import gc
import json
import pkgutil
from collections.abc import Callable
from pathlib import Path

from emulator.ui.console.catalogue import CatalogueDeck
from emulator.ui.console.dispatcher import Dispatcher
from emulator.ui.console.requests import Refusal

DESK_FILE = "desk.json"


def start() -> Callable[[str], str]:
    gc.set_threshold(100_000)  # a compilation makes many objects and little garbage
    plan = json.loads(Path(DESK_FILE).read_text(encoding="utf-8"))
    decks = [CatalogueDeck(**deck) for deck in plan["decks"]]
    preparer = pkgutil.resolve_name(plan["preparer"]).rebuilt(*plan["arguments"])
    desk = Dispatcher(decks, decks[0], preparer)

    def answer(order: str) -> str:
        try:
            return json.dumps(desk.answer(json.loads(order)))
        except Refusal as refusal:
            return json.dumps(refusal.as_json())

    return answer
