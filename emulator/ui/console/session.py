"""One page's machine: loaded with a deck, run a little at a time, and reported on."""

import re
import time
from collections.abc import Collection
from typing import Any

from emulator.arithmetic.numbers import Number
from emulator.compiler import compile_deck, runnable
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic, printable
from emulator.machine.devices import SWITCH_NUMBERS
from emulator.machine.machine import Machine
from emulator.machine.runtime import Watcher
from emulator.machine.signals import State
from emulator.ui.console import bounds
from emulator.ui.console.devices import ConsoleDevices, SupplyExhausted
from emulator.ui.console.outline import card_range, format_in_use, outline
from emulator.ui.console.shelf import check_size
from emulator.ui.console.storage import View, described, storage_rows

_PATH = "deck"
_TYPED_PATH = "<typewriter>"
_STATEMENTS_BETWEEN_CLOCK_READINGS = 10
_LONGEST_MESSAGE = 600


class _LastStore(Watcher):
    last: tuple[str, Number] | None = None

    def stored(self, name: str, value: Number) -> None:
        self.last = name, value


class Session:
    """A deck with no job that can run gives a session with no machine, and its errors."""

    def __init__(self, text: str) -> None:
        self._devices, self._watcher = ConsoleDevices(), _LastStore()
        self._machine: Machine | None = None
        self._untold: list[Diagnostic] = []
        self._diagnostic_count = 0
        self._is_empty = not text.strip()
        self._has_begun = False
        self._is_held_at_first = False
        self.outline: dict[str, Any] = {"statements": [], "switchTests": [], "punchedAs": {}}
        try:
            check_size(text, _PATH)
            cards = read_cards(text, _PATH)
            deck = compile_deck([cards], _PATH)
            self.outline = outline(deck, cards)
            diagnostics = runnable(deck).diagnostics
        except DeckError as refusal:
            diagnostics = [] if self._is_empty else list(refusal.diagnostics)
        else:
            self._machine = Machine(deck, self._devices, self._advise, self._watcher)
        for diagnostic in sorted(diagnostics, key=lambda d: d.severity != "error"):
            self._advise(diagnostic)
        self._advance(0)

    def set_panel(self, switches_on: Collection[int], breakpoints: Collection[int]) -> None:
        for number in SWITCH_NUMBERS:
            self._devices.switches.set(number, number in switches_on)
        if self._machine:
            self._machine.breakpoints = {(_PATH, card) for card in breakpoints}

    def run(self, statements: int) -> None:
        """Run so many statements, or as many as there is time for."""
        machine = self._machine
        if machine is None:
            return
        is_first, self._has_begun = not self._has_begun, True
        # Loading stopped at the first statement before any breakpoint could be set on it.
        first = machine.statement if is_first else None
        if first and (_PATH, first.cards[0].line) in machine.breakpoints:
            self._is_held_at_first = True
            return
        deadline = time.monotonic() + bounds.RUN_SECONDS
        last = machine.statements_run + statements
        while True:
            self._advance(min(last - machine.statements_run, _STATEMENTS_BETWEEN_CLOCK_READINGS))
            is_done = machine.statements_run >= last or time.monotonic() > deadline
            if is_done or machine.state is not State.STOPPED:
                return

    def step(self) -> None:
        """Run to the start of the next statement, if an implied DO ends in time."""
        machine = self._machine
        if machine is None:
            return
        self._has_begun = True
        deadline = time.monotonic() + bounds.RUN_SECONDS
        self._advance(0 if machine.state in (State.PAUSED, State.WAITING) else 1)
        while machine.state is State.STOPPED and not machine.is_between_statements:
            if time.monotonic() > deadline:
                return
            self._advance(1)

    def key_in(self, line: str) -> None:
        """Answer the ACCEPT that is waiting, and let it finish."""
        if self._machine and self._machine.state is State.WAITING:
            self._devices.typewriter.key_in(line)
            self.step()

    def report(self, view: View) -> dict[str, Any]:
        """How things stand, with the output and diagnostics that are new since the last report."""
        diagnostics, self._untold = self._untold, []
        report = {
            "diagnostics": [_diagnostic(diagnostic) for diagnostic in diagnostics],
            "diagnosticsLeftOut": max(0, self._diagnostic_count - bounds.DIAGNOSTICS),
            "output": self._devices.collect(),
        }
        machine = self._machine
        if machine is None:
            state = "empty" if self._is_empty else "rejected"
            return report | {"state": state, "storage": [], "switches": {}}
        frames, switches = machine.call_stack(), self._devices.switches
        reader, last_store = self._devices.reader, self._watcher.last
        return report | {
            "state": self._state_name(machine),
            "ending": machine.ending and machine.ending.name.lower(),
            "statementsRun": machine.statements_run,
            "cards": card_range(frames[-1].statement) if frames else None,
            "callers": [card_range(frame.statement)[0] for frame in frames[:-1]],
            "format": format_in_use(frames[-1]) if machine.state is State.WAITING else None,
            "cardRead": reader.cards[reader.cards_read - 1].line if reader.cards_read else None,
            "switches": {
                number: {"tests": tests, "foundOn": switches.found_on[number]}
                for number, tests in switches.tests.items()
            },
            "lastStored": last_store and described(*last_store, machine.program.main.precision),
            "storage": storage_rows(machine, view),
        }

    def _state_name(self, machine: Machine) -> str:
        if not self._has_begun:
            return "ready"
        return (State.BREAKPOINT if self._is_held_at_first else machine.state).name.lower()

    def _advance(self, statements: int) -> None:
        self._is_held_at_first = False
        if self._machine:
            try:
                self._machine.run(statements)
            except SupplyExhausted as end:
                fix = "if the program is not in an endless loop, run it with `fortran1620 run`"
                self._machine.abandon(str(end), fix)

    def _advise(self, diagnostic: Diagnostic) -> None:
        # The error that stops a run is always told, however many warnings came before it.
        is_fault = self._has_begun and diagnostic.severity == "error"
        self._diagnostic_count += not is_fault
        if is_fault or self._diagnostic_count <= bounds.DIAGNOSTICS:
            self._untold.append(diagnostic)


def _diagnostic(diagnostic: Diagnostic) -> dict[str, Any]:
    on_a_card = diagnostic.path == _PATH
    return {
        "severity": diagnostic.severity,
        "card": diagnostic.line if on_a_card else None,
        "typed": diagnostic.path == _TYPED_PATH,
        "column": diagnostic.column,
        "message": _for_the_page(diagnostic.message),
        "ibm": diagnostic.ibm,
        "fix": diagnostic.fix and _for_the_page(diagnostic.fix),
    }


def _for_the_page(words: str) -> str:
    """The page's deck has no file name, so a place in it is just a card."""
    return printable(re.sub(rf"\b{_PATH}:(?=[0-9])", "card ", words[:_LONGEST_MESSAGE]))
