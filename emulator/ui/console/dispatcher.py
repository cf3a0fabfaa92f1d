"""Answers all that the page can ask of the machine. Requests and replies are plain JSON.

    request  fields                                   reply
    hello                                             the decks, machines, punch code and limits
    open     files: [{name, content in base 64}]      the files as one deck, on its own machine
    stack    files                                    the same, on the machine that is named
    load     text, keepOutput, mayAmend               the deck's outline, and a report
    run      statements, switches, breakpoints        a report
    step     switches, breakpoints                    a report
    type     line, switches, breakpoints              a report
    look                                              a report
    drawing                                           what the plotter has drawn, as SVG
    explain  expression, givens, digits               the explanation's lines
    leave                                             nothing; the page has closed

Each request has `session`, the page's name for its machine. A request for a report also has `watch`
and `opened`, which choose the report's variables. `open`, `stack`, `load` and `explain` may name a
`machine`. The reply to `load` has a `text` if the preparer has changed the deck. With `until`,
`run` stops once the real machine's clock has passed that many seconds.

A page that gets no reply sends the request again, with the same `sequence` number. If the first
one did arrive, the page gets the same report again, and nothing runs twice.

Nothing here opens a file or a socket.
"""

import base64
import threading
from collections.abc import Callable, Mapping, Sequence

from emulator.decks.punches import PUNCHES, printed_as
from emulator.diagnostics import DeckError
from emulator.machines import MACHINE_NAMES
from emulator.machines.description import description_of
from emulator.ui.console import bounds
from emulator.ui.console.catalogue import CatalogueDeck, CheckedDeck, DeckPreparer
from emulator.ui.console.opening import File, deck_of_files, opened_deck
from emulator.ui.console.page_machine import PageMachine
from emulator.ui.console.requests import (
    Message,
    Refusal,
    field,
    list_field,
    name_field,
    optional_field,
)
from emulator.ui.console.stacking import fits
from emulator.ui.console.storage import View
from emulator.ui.pictures import measurements

Handler = Callable[[Message], Message]


class Dispatcher:
    """Holds the machine of each open page, and passes each request to its handler.

    A new visitor's page opens with the deck `first`, and a returning visitor's opens where they
    left off, unless `is_first_requested` says that the user has just asked for `first` by name.
    `extra_requests` adds handlers by name, such as those of a course.
    """

    def __init__(
        self,
        decks: Sequence[CatalogueDeck],
        first: CatalogueDeck,
        preparer: DeckPreparer | None = None,
        extra_requests: Mapping[str, Handler] | None = None,
        is_first_requested: bool = False,
    ) -> None:
        self._decks = list(decks) if first in decks else [first, *decks]
        self._first = first
        self._is_first_requested = is_first_requested
        self._preparer = preparer or DeckPreparer()
        self._machines: dict[str, PageMachine] = {}  # The least recently used comes first.
        self._machines_lock = threading.Lock()  # It is never held while a deck compiles or runs.
        self._handlers: dict[str, Handler] = {
            "hello": self._hello,
            "open": self._open,
            "stack": self._stack,
            "load": self._load,
            **dict.fromkeys(("run", "step", "type", "look"), self._operate),
            "drawing": self._drawing,
            "explain": self._explain,
            "leave": self._leave,
            **(extra_requests or {}),
        }

    def answer(self, request: object) -> Message:
        """Return the reply to a request, or raise `Refusal`."""
        if not isinstance(request, dict):
            raise Refusal("a request is a JSON object")
        handler = self._handlers.get(field(request, "request", str))
        if handler is None:
            raise Refusal("there is no such request")
        try:
            return handler(request)
        except DeckError as failure:
            raise Refusal(str(failure)) from None

    def _hello(self, request: Message) -> Message:
        return {
            "decks": [deck._asdict() for deck in self._decks],
            "first": self._decks.index(self._first),
            "isFirstRequested": self._is_first_requested,
            "machines": [_machine_description(name) for name in MACHINE_NAMES],
            "code": {
                "card": measurements(),
                "punches": PUNCHES,
                "printed": {character: printed_as(character) for character in PUNCHES},
            },
            "bounds": {"deckBytes": bounds.DECK_BYTES, "elements": bounds.ELEMENTS_AT_ONCE},
        }

    def _open(self, request: Message) -> Message:
        opened = opened_deck(_files(request), self._machine_name(request), self._preparer)
        facts = {"namesMachine": opened.names_machine, "compilesOn": opened.compiles_on}
        return opened.deck._asdict() | facts

    def _stack(self, request: Message) -> Message:
        return deck_of_files(_files(request), self._machine_name(request), self._preparer)._asdict()

    def _load(self, request: Message) -> Message:
        name = name_field(request, "session")
        text = field(request, "text", str)
        view = _view(request)
        may_amend = optional_field(request, "mayAmend", bool) is not False
        checked = self._preparer.checked(text, may_amend) if fits(text) else CheckedDeck(text)
        machine = PageMachine(checked, self._machine_name(request))
        reply = {"outline": machine.outline, **machine.report(view)}
        with self._machines_lock:
            earlier = self._machines.pop(name, None)
            if earlier and request.get("keepOutput"):
                machine.keep_drawing_of(earlier)
            if len(self._machines) >= bounds.SESSIONS:
                del self._machines[min(self._machines, key=lambda n: self._machines[n].is_mid_run)]
            self._machines[name] = machine
        return reply if checked.text == text else reply | {"text": checked.text}

    def _operate(self, request: Message) -> Message:
        view = _view(request)
        sequence = optional_field(request, "sequence", int)
        machine = self._loaded_machine(request)
        with machine.lock:
            if sequence is None or sequence != machine.last_sequence:
                _carry_out(request, machine)
                machine.last_sequence = sequence
                machine.last_report = machine.report(view)
            return machine.last_report

    def _drawing(self, request: Message) -> Message:
        machine = self._loaded_machine(request)
        with machine.lock:
            svg = machine.drawing()
        if svg is None:
            raise Refusal("the machine no longer holds this drawing; run the deck again")
        return {"svg": svg}

    def _explain(self, request: Message) -> Message:
        # This is imported late, so that a site starts sooner.
        from emulator.ui.explain.explanation import ASSIGNMENT, explain

        expression = field(request, "expression", str)
        givens = list_field(request, "givens", str)
        lengths = [] if request.get("digits") is None else list_field(request, "digits", int)
        if len(givens) > bounds.WATCHED_NAMES:
            raise Refusal(f"give at most {bounds.WATCHED_NAMES} values")
        if malformed := [given for given in givens if not ASSIGNMENT.match(given)]:
            shown = malformed[0][: bounds.NAME_CHARACTERS]
            raise Refusal(f"a value is written as in A=1.5, not {shown}")
        digits = (lengths[0], lengths[1]) if len(lengths) > 1 else next(iter(lengths), None)
        try:
            return {"lines": explain(expression, givens, digits, self._machine_name(request))}
        except ValueError as failure:
            raise Refusal(str(failure)) from None

    def _leave(self, request: Message) -> Message:
        with self._machines_lock:
            self._machines.pop(name_field(request, "session"), None)
        return {}

    def _loaded_machine(self, request: Message) -> PageMachine:
        """Return the page's machine, and mark it as the most recently used."""
        name = name_field(request, "session")
        with self._machines_lock:
            if name not in self._machines:
                words = "this page's machine is no longer loaded; press RESET"
                raise Refusal(words, reason="unloaded")
            machine = self._machines[name] = self._machines.pop(name)
        return machine

    def _machine_name(self, request: Message) -> str:
        name = request.get("machine", self._first.machine)
        if name not in MACHINE_NAMES:
            raise Refusal(f"`machine` is {' or '.join(MACHINE_NAMES)}")
        return str(name)


def _machine_description(name: str) -> Message:
    machine = description_of(name)
    return {
        "name": machine.name,
        "language": machine.language,
        "switches": list(machine.switches),
        "lights": list(machine.lights),
        "hasClock": machine.timed_model is not None,
        "takesDigits": machine.takes("--digits"),
    }


def _carry_out(request: Message, machine: PageMachine) -> None:
    kind = request["request"]
    if kind == "look":
        return
    machine.set_panel(list_field(request, "switches", int), list_field(request, "breakpoints", int))
    if kind == "run":
        statements = max(0, field(request, "statements", int))
        until = request.get("until")
        machine.run(statements, until if isinstance(until, int | float) else None)
    elif kind == "step":
        machine.step()
    else:
        machine.key_in(field(request, "line", str)[: bounds.TYPED_CHARACTERS])


def _files(request: Message) -> list[File]:
    files = []
    for file in list_field(request, "files", dict):
        try:
            content = base64.b64decode(field(file, "content", str), validate=True)
        except ValueError:
            raise Refusal("a file's content must be in base 64") from None
        files.append(File(name_field(file, "name"), content))
    if not files:
        raise Refusal("no file was chosen")
    return files


def _view(request: Message) -> View:
    opened = field(request, "opened", dict)
    if not all(isinstance(first, int) and first >= 0 for first in opened.values()):
        raise Refusal("`opened` gives each array's first element, counting from 0")
    return View(field(request, "watch", str)[: bounds.TYPED_CHARACTERS], opened)
