"""Starts the Dispatcher inside a site's worker, where requests and replies are JSON text."""

import gc
import json
import pkgutil
import sys
from collections.abc import Callable
from pathlib import Path

from emulator.ui.console.catalogue import CatalogueDeck
from emulator.ui.console.classroom import Classroom
from emulator.ui.console.dispatcher import Dispatcher
from emulator.ui.console.requests import Refusal

PLAN_FILE = "plan.json"
# Only a file that is not plain ASCII needs chardet, so it is not unpacked at start-up.
CHARDET_ARCHIVE = "chardet.zip"


def start() -> Callable[[str], str]:
    """Read the plan that the build wrote, and return the function that answers a request."""
    gc.set_threshold(100_000)  # A compilation makes many objects and little garbage.
    sys.path.append(str(Path(CHARDET_ARCHIVE).resolve()))
    plan = json.loads(Path(PLAN_FILE).read_text(encoding="utf-8"))
    decks = [CatalogueDeck(**deck) for deck in plan["decks"]]
    preparer = pkgutil.resolve_name(plan["preparer"]).rebuilt(*plan["arguments"])
    dispatcher = Dispatcher(decks, decks[0], preparer, Classroom(plan["course"]).requests)

    def answer(request: str) -> str:
        try:
            return json.dumps(dispatcher.answer(json.loads(request)))
        except Refusal as refusal:
            return json.dumps(refusal.as_json())

    return answer
