"""All that the page can ask of the machine: an order in, and a reply out, both plain JSON.

    order    with                                      reply
    hello                                              the decks, machines, punch code and bounds
    open     files: [{name, content in base 64}]       the files as one deck
    load     text                                      the deck's outline, and a report
    run      statements, switches, breakpoints         a report
    step     switches, breakpoints                     a report
    type     line, switches, breakpoints               a report
    look                                               a report
    explain  expression, givens, digits                the account's lines
    leave    session                                   nothing; the page has closed

An order for a report also carries `session`, the page's name for its machine, and the `watch` and
`opened` that choose the report's variables. `open`, `load` and `explain` may name a `machine`, and
`load` gives back a `text` if the preparer has changed it. With `until`, `run` stops once the real
machine's clock has passed so many seconds.
Nothing here opens a file or a socket.
"""

import base64
import threading
from collections.abc import Sequence
from typing import Any, TypeVar

from emulator.cards import Card
from emulator.decks.punches import PUNCHES, printed_as
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError
from emulator.machines import MACHINE_NAMES, machine_named
from emulator.ui.console import bounds
from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer, fits, source_first
from emulator.ui.console.page_machine import PageMachine
from emulator.ui.console.storage import View
from emulator.ui.explain.explanation import ASSIGNMENT, explain
from emulator.ui.pictures import measurements

Message = dict[str, Any]
T = TypeVar("T")

_LONGEST_NAME = 255


class Refusal(Exception):
    """An order cannot be obeyed. The words are for the operator."""

    def __init__(self, words: str, status: int = 400) -> None:
        super().__init__(words)
        self.status = status  # as HTTP numbers them


class Dispatcher:
    """The page opens with `first` in its editor."""

    def __init__(
        self,
        decks: Sequence[CatalogueDeck],
        first: CatalogueDeck,
        preparer: DeckPreparer | None = None,
    ) -> None:
        self._decks = list(decks) if first in decks else [first, *decks]
        self._first, self._clerk = first, preparer or DeckPreparer()
        self._machines: dict[str, PageMachine] = {}  # the least lately used first
        self._list_turn = threading.Lock()  # never held while a deck compiles or runs

    def answer(self, order: object) -> Message:
        if not isinstance(order, dict):
            raise Refusal("an order is a JSON object")
        match order.get("order"):
            case "hello":
                return self._hello()
            case "open":
                return self._open(order)
            case "load":
                return self._load(order)
            case "run" | "step" | "type" | "look":
                return self._operate(order)
            case "explain":
                return self._explain(order)
            case "leave":
                with self._list_turn:
                    self._machines.pop(_name(order, "session"), None)
                return {}
        raise Refusal("there is no such order")

    def _hello(self) -> Message:
        return {
            "decks": [deck._asdict() for deck in self._decks],
            "first": self._decks.index(self._first),
            "machines": [
                {
                    "name": it.name,
                    "language": it.dialect.name,
                    "switches": list(it.switches),
                    "lights": list(it.lights),
                    "hasClock": it.timed_model is not None,
                }
                for it in map(machine_named, MACHINE_NAMES)
            ],
            "code": {
                "card": measurements(),
                "punches": PUNCHES,
                "printed": {character: printed_as(character) for character in PUNCHES},
            },
            "bounds": {"deckBytes": bounds.DECK_BYTES, "elements": bounds.ELEMENTS_AT_ONCE},
        }

    def _open(self, order: Message) -> Message:
        machine = self._machine_name(order)
        try:
            files = [_cards(file) for file in _list(order, "files", dict)]
            if not files:
                raise Refusal("no file was chosen")
            in_order = source_first(files) if len(files) > 1 else files
            name = next((cards[0].path for cards in in_order if cards), None)
            deck = self._clerk.opened(in_order, name or _name(order["files"][0], "name"), machine)
        except DeckError as refusal:
            raise Refusal(str(refusal)) from None
        return deck._asdict()

    def _load(self, order: Message) -> Message:
        name, typed, view = _name(order, "session"), _value(order, "text", str), _view(order)
        text, doubts = self._clerk.checked(typed) if fits(typed) else (typed, [])
        machine = PageMachine(text, self._machine_name(order), doubts)
        reply = {"outline": machine.outline, **machine.report(view)}
        with self._list_turn:
            self._machines.pop(name, None)
            if len(self._machines) >= bounds.SESSIONS:
                del self._machines[min(self._machines, key=lambda n: self._machines[n].is_mid_run)]
            self._machines[name] = machine
        return reply if text == typed else reply | {"text": text}

    def _operate(self, order: Message) -> Message:
        name, view = _name(order, "session"), _view(order)
        with self._list_turn:
            if name not in self._machines:
                raise Refusal("this page's machine is no longer loaded; press RESET")
            machine = self._machines[name] = self._machines.pop(name)
        with machine.turn:
            if order["order"] != "look":
                machine.set_panel(_list(order, "switches", int), _list(order, "breakpoints", int))
            match order["order"]:
                case "run":
                    count, until = max(0, _value(order, "statements", int)), order.get("until")
                    machine.run(count, until if isinstance(until, int | float) else None)
                case "step":
                    machine.step()
                case "type":
                    machine.key_in(_value(order, "line", str)[: bounds.TYPED_CHARACTERS])
            return machine.report(view)

    def _explain(self, order: Message) -> Message:
        expression, givens = _value(order, "expression", str), _list(order, "givens", str)
        digits = None if order.get("digits") is None else _value(order, "digits", int)
        if len(givens) > bounds.WATCHED_NAMES:
            raise Refusal(f"give at most {bounds.WATCHED_NAMES} values")
        if strays := [given for given in givens if not ASSIGNMENT.match(given)]:
            raise Refusal(f"a value is written as in A=1.5, not {strays[0][:_LONGEST_NAME]}")
        try:
            return {"lines": explain(expression, givens, digits, self._machine_name(order))}
        except (DeckError, ValueError) as refusal:
            raise Refusal(str(refusal)) from None

    def _machine_name(self, order: Message) -> str:
        name = order.get("machine", self._first.machine)
        if name not in MACHINE_NAMES:
            raise Refusal(f"`machine` is {' or '.join(MACHINE_NAMES)}")
        return str(name)


def _cards(file: Message) -> list[Card]:
    name = _name(file, "name")
    try:
        content = base64.b64decode(_value(file, "content", str), validate=True)
    except ValueError:
        raise Refusal("a file's content must be in base 64") from None
    return read_cards(decode(content, name), name)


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
