"""All that the page can ask of the machine: an order in, and a reply out, both plain JSON.

    order   with                                      reply
    hello                                             the decks on offer, punch code and bounds
    open    files: [{name, content in base 64}]       the files as one deck
    load    text                                      the deck's outline, and a report
    run     statements, switches, breakpoints         a report
    step    switches, breakpoints                     a report
    type    line, switches, breakpoints               a report
    look                                              a report

The last five also carry `session`, the page's name for its machine, and the `watch` and `opened`
that choose the report's variables. Nothing here opens a file or a socket.
"""

import base64
import threading
from collections.abc import Sequence
from typing import Any, TypeVar

from emulator.decks.punches import PUNCHES, printed_as
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError
from emulator.ui.console import bounds
from emulator.ui.console.session import Session
from emulator.ui.console.shelf import Deck, stacked
from emulator.ui.console.storage import View
from emulator.ui.pictures import measurements

Message = dict[str, Any]
T = TypeVar("T")

_LONGEST_NAME = 255


class Refusal(Exception):
    """An order cannot be obeyed. The words are for the operator."""


class Desk:
    """The page opens with `first` in its editor."""

    def __init__(self, decks: Sequence[Deck], first: Deck) -> None:
        self._decks = list(decks) if first in decks else [first, *decks]
        self._first = self._decks.index(first)
        self._sessions: dict[str, Session] = {}  # the least lately used first
        self._turn = threading.Lock()

    def answer(self, order: object) -> Message:
        if not isinstance(order, dict):
            raise Refusal("an order is a JSON object")
        with self._turn:
            match order.get("order"):
                case "hello":
                    return self._hello()
                case "open":
                    return _opened(_list(order, "files", dict))._asdict()
                case "load":
                    return self._load(order)
                case "run" | "step" | "type" | "look":
                    return self._operate(order)
        raise Refusal("there is no such order")

    def _hello(self) -> Message:
        return {
            "decks": [deck._asdict() for deck in self._decks],
            "first": self._first,
            "code": {
                "card": measurements(),
                "punches": PUNCHES,
                "printed": {character: printed_as(character) for character in PUNCHES},
            },
            "bounds": {"deckBytes": bounds.DECK_BYTES, "elements": bounds.ELEMENTS_AT_ONCE},
        }

    def _load(self, order: Message) -> Message:
        name, text, view = _name(order, "session"), _value(order, "text", str), _view(order)
        self._sessions.pop(name, None)
        if len(self._sessions) >= bounds.SESSIONS:
            del self._sessions[next(iter(self._sessions))]
        session = self._sessions[name] = Session(text)
        return {"outline": session.outline, **session.report(view)}

    def _operate(self, order: Message) -> Message:
        name, view = _name(order, "session"), _view(order)
        if name not in self._sessions:
            raise Refusal("this page's machine is no longer loaded; press RESET")
        session = self._sessions[name] = self._sessions.pop(name)
        if order["order"] != "look":
            session.set_panel(_list(order, "switches", int), _list(order, "breakpoints", int))
        match order["order"]:
            case "run":
                session.run(max(0, _value(order, "statements", int)))
            case "step":
                session.step()
            case "type":
                session.key_in(_value(order, "line", str)[: bounds.TYPED_CHARACTERS])
        return session.report(view)


def _opened(files: list[Message]) -> Deck:
    if not files:
        raise Refusal("no file was chosen")
    names = [_name(file, "name") for file in files]
    try:
        contents = [base64.b64decode(_value(file, "content", str), validate=True) for file in files]
    except ValueError:
        raise Refusal("a file's content must be in base 64") from None
    try:
        decks = [read_cards(decode(c, n), n) for c, n in zip(contents, names, strict=True)]
        return stacked(decks, names[0])
    except DeckError as refusal:
        raise Refusal(str(refusal)) from None


def _view(order: Message) -> View:
    opened = _value(order, "opened", dict)
    if not all(isinstance(first, int) and first >= 0 for first in opened.values()):
        raise Refusal("`opened` gives each array's first element, counting from 0")
    return View(_value(order, "watch", str)[: bounds.TYPED_CHARACTERS], opened)


def _name(order: Message, key: str) -> str:
    return _value(order, key, str)[:_LONGEST_NAME]


def _value(order: Message, key: str, kind: type[T]) -> T:
    value = order.get(key)
    if not isinstance(value, kind):
        raise Refusal(f"the order needs `{key}`, of type {kind.__name__}")
    return value


def _list(order: Message, key: str, kind: type[T]) -> list[T]:
    values = _value(order, key, list)
    if len(values) > bounds.DECK_CARDS or not all(isinstance(value, kind) for value in values):
        raise Refusal(f"`{key}` is a list of at most {bounds.DECK_CARDS:,} of type {kind.__name__}")
    return values
