"""One page's machine: loaded with a deck, run a little at a time, and reported on."""

import threading
import time
from collections.abc import Collection, Sequence
from typing import Any

from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic
from emulator.machines import machine_named
from emulator.session import Number, Session, State, Watcher, load
from emulator.ui.console import bounds
from emulator.ui.console.catalogue import check_size
from emulator.ui.console.messages import DECK_PATH, for_the_page, in_reading_order
from emulator.ui.console.outline import NAMES_IN_THE_PAGE, card_range, format_in_use, outline
from emulator.ui.console.storage import View, described, storage_rows


class _LastStore(Watcher):
    last: tuple[str, Number] | None = None

    def stored(self, name: str, value: Number) -> None:
        self.last = name, value


class PageMachine:
    """A deck that cannot run leaves it with no session, and with errors to tell.

    `doubts` are what a preparer found in the deck. An error among them keeps it from running.
    """

    def __init__(self, text: str, machine: str, doubts: Sequence[Diagnostic] = ()) -> None:
        self.turn = threading.Lock()  # held for each order, so that no page waits for another
        self.outline = outline(None, [])
        self._session: Session | None = None
        self._trays: dict[str, list[str]] = {name: [] for name in machine_named(machine).outputs}
        self._watcher = _LastStore()
        self._untold: list[Diagnostic] = []
        self._diagnostic_count = self._drawn_so_far = 0
        self._is_empty = not text.strip()
        self._has_begun = False
        for diagnostic in [] if self._is_empty else self._load(text, machine, doubts):
            self._advise(diagnostic)

    def _load(self, text: str, machine: str, doubts: Sequence[Diagnostic]) -> list[Diagnostic]:
        try:
            check_size(text, DECK_PATH)
            cards = read_cards(text, DECK_PATH)
            deck = load(cards, machine=machine, name=DECK_PATH)
        except DeckError as refusal:
            return list(refusal.diagnostics)
        self.outline, found = outline(deck, cards), deck.diagnostics
        try:
            if all(doubt.severity != "error" for doubt in doubts):
                self._session = Session(
                    deck,
                    outputs={device: tray.append for device, tray in self._trays.items()},
                    advise=self._advise,
                    watcher=self._watcher,
                    max_lines=bounds.OUTPUT_LINES,
                )
        except DeckError as refusal:
            found = list(refusal.diagnostics)
        return in_reading_order([*found, *doubts], deck, cards)

    @property
    def is_mid_run(self) -> bool:
        """Whether anything would be lost with it: the page holds its output."""
        return bool(self._has_begun and self._session and self._session.state is not State.ENDED)

    def set_panel(self, switches_on: Collection[int], breakpoints: Collection[int]) -> None:
        if session := self._session:
            for number in session.machine.switches:
                session.set_switch(number, number in switches_on)
            session.breakpoints.clear()
            session.breakpoints.update((DECK_PATH, card) for card in breakpoints)

    def run(self, statements: int, until: float | None = None) -> None:
        """Run so many statements, or up to a time on the clock, as far as there is time for."""
        if session := self._session:
            self._has_begun = True
            if until is None or not session.clock:
                session.run(statements, bounds.RUN_SECONDS)
                return
            deadline = time.monotonic() + bounds.RUN_SECONDS
            while session.run(1, bounds.RUN_SECONDS) is State.STOPPED:
                if session.clock.seconds > until or time.monotonic() > deadline:
                    break

    def step(self) -> None:
        """Run to the start of the next statement, if this one ends in time."""
        if self._session:
            self._has_begun = True
            self._session.step(bounds.RUN_SECONDS)

    def key_in(self, line: str) -> None:
        """Answer the ACCEPT that is waiting, and let it finish."""
        if self._session and self._session.state is State.WAITING:
            self._session.answer(line)
            self.step()

    def report(self, view: View) -> dict[str, Any]:
        """How things stand, with the output and diagnostics that are new since the last report."""
        diagnostics, self._untold = self._untold, []
        report = {
            "diagnostics": [for_the_page(diagnostic) for diagnostic in diagnostics],
            "diagnosticsLeftOut": max(0, self._diagnostic_count - bounds.DIAGNOSTICS),
            "output": self._collect_output(),
        }
        session = self._session
        if session is None:
            state = "empty" if self._is_empty else "rejected"
            return report | {"state": state, "storage": [], "switches": {}}
        frames, switches = session.call_stack(), session.switches
        card_read, last_store = session.last_card_read, self._watcher.last
        return report | {
            "state": session.state.name.lower() if self._has_begun else "ready",
            "ending": session.ending and session.ending.name.lower(),
            "statementsRun": session.statements_run,
            "cards": card_range(frames[-1].statement) if frames else None,
            "partWay": session.state is State.STOPPED and not session.is_between_statements,
            "callers": [card_range(frame.statement)[0] for frame in frames[:-1]],
            "format": format_in_use(frames[-1]) if session.state is State.WAITING else None,
            "cardRead": card_read and card_read.line,
            "switches": {
                number: {"tests": tests, "foundOn": switches.found_on[number]}
                for number, tests in switches.tests.items()
            },
            "lastStored": last_store and described(*last_store, session.numbers),
            "storage": storage_rows(session, view),
            "clock": session.clock and session.clock.seconds,
            "lights": [number for number in session.machine.lights if session.light(number)],
            "pending": session.pending("printer"),
            "drawn": self._collect_strokes(session),
        }

    def _collect_strokes(self, session: Session) -> dict[str, Any] | None:
        pen = session.device("plotter").pen if "plotter" in session.machine.outputs else None
        if pen is None or pen.progress == self._drawn_so_far:
            return None
        since, self._drawn_so_far = self._drawn_so_far, pen.progress
        return {"strokes": list(pen.strokes(since)), "bounds": pen.bounds}

    def _collect_output(self) -> dict[str, str]:
        output = {}
        for device, tray in self._trays.items():
            if tray or device in ("printer", "punch", "console"):
                output[NAMES_IN_THE_PAGE.get(device, device)] = "".join(tray)
            tray.clear()
        return output

    def _advise(self, diagnostic: Diagnostic) -> None:
        # The error that stops a run is always told, however many warnings came before it.
        is_fault = self._has_begun and diagnostic.severity == "error"
        self._diagnostic_count += not is_fault
        if is_fault or self._diagnostic_count <= bounds.DIAGNOSTICS:
            self._untold.append(diagnostic)
