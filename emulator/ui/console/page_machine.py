"""One page's machine, which is loaded with a deck, run a little at a time, and reported on."""

import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from emulator.cards import Card
from emulator.decks.reading import read_cards
from emulator.diagnostics import DeckError, Diagnostic
from emulator.machines import machine_named
from emulator.machines.description import description_of
from emulator.session import CompiledDeck, Number, RunSettings, Session, State, Watcher, load
from emulator.ui.console import bounds
from emulator.ui.console.catalogue import CheckedDeck, MakeMonitor, Restart, RunMonitor
from emulator.ui.console.messages import DECK_PATH, for_the_page, in_reading_order
from emulator.ui.console.outline import (
    DEVICES_WITHOUT_PANES,
    PANE_NAMES,
    card_range,
    format_in_use,
    outline,
)
from emulator.ui.console.requests import Message
from emulator.ui.console.stacking import check_size
from emulator.ui.console.storage import View, storage_rows, value_row


class _PageWatcher(Watcher):
    """Remembers the last value stored, and tells the deck's monitor of each test of a switch."""

    last_stored: tuple[str, Number] | None = None
    monitor: RunMonitor | None = None

    def stored(self, name: str, value: Number) -> None:
        self.last_stored = name, value

    def testing_switch(self, number: int) -> None:
        if self.monitor:
            self.monitor.switch_tested(number)


class PageMachine:
    """A deck on a machine. If the deck cannot run, the first report gives the errors."""

    def __init__(self, deck: CheckedDeck, machine: str) -> None:
        self.lock = threading.Lock()  # Each machine has its own, so that no page waits for another.
        self.outline = outline(None, [])
        self.last_sequence: int | None = None  # the number of the last request carried out
        self.last_report: Message = {}
        self._machine = machine
        self._cards: list[Card] = []
        self._session: Session | None = None
        self._watcher = _PageWatcher()
        self._new_output: dict[str, list[str]] = {
            name: [] for name in machine_named(machine).outputs
        }
        self._new_diagnostics: list[Diagnostic] = []
        self._diagnostic_count = 0
        self._points_reported = 0
        self._earlier_pen: Any = None
        self._is_empty = not deck.text.strip()
        self._has_begun = False
        if not self._is_empty:
            for diagnostic in self._load(deck):
                self._advise(diagnostic)

    def _load(self, checked: CheckedDeck) -> list[Diagnostic]:
        try:
            check_size(checked.text, DECK_PATH)
            self._cards = read_cards(checked.text, DECK_PATH)
            deck = load(self._cards, machine=self._machine, name=DECK_PATH)
        except DeckError as failure:
            return list(failure.diagnostics)
        self.outline = outline(deck, self._cards)
        diagnostics = deck.diagnostics
        if all(found.severity != "error" for found in checked.diagnostics):
            try:
                self._begin_session(deck, checked.monitor)
            except DeckError as failure:
                diagnostics = list(failure.diagnostics)
        return in_reading_order([*diagnostics, *checked.diagnostics], deck, self._cards)

    def _begin_session(self, deck: CompiledDeck, make_monitor: MakeMonitor | None) -> None:
        settings = RunSettings(
            outputs={device: texts.append for device, texts in self._new_output.items()},
            advise=self._advise,
            watcher=self._watcher,
            max_lines=bounds.OUTPUT_LINES,
        )
        self._session = Session(deck, settings=settings)
        self._watcher.monitor = make_monitor(self._session, self._advise) if make_monitor else None

    @property
    def is_mid_run(self) -> bool:
        """Whether unloading the machine would lose a run. A finished run is already in the page."""
        return bool(self._has_begun and self._session and self._session.state is not State.ENDED)

    def set_panel(self, switches_on: Collection[int], breakpoints: Collection[int]) -> None:
        """Set the sense switches, and put breakpoints on just these cards."""
        if session := self._session:
            for number in session.inspector.machine.switches:
                session.set_switch(number, number in switches_on)
            session.inspector.breakpoints.clear()
            session.inspector.breakpoints.update((DECK_PATH, card) for card in breakpoints)

    def run(self, statements: int, until: float | None = None) -> None:
        """Run so many statements, or until the real machine's clock has passed `until` seconds.

        It stops sooner if that would take longer than one request may.
        """
        session = self._session
        if session is None or session.state is State.ENDED:
            return
        with self._running(session):
            if until is None or not session.clock:
                session.run(statements, bounds.RUN_SECONDS)
            else:
                deadline = time.monotonic() + bounds.RUN_SECONDS
                while session.run(1, bounds.RUN_SECONDS) is State.STOPPED:
                    if session.clock.seconds > until or time.monotonic() > deadline:
                        break

    def step(self) -> None:
        """Run to the start of the next statement, if this one ends within a request's time."""
        if self._session and self._session.state is not State.ENDED:
            with self._running(self._session):
                self._session.step(bounds.RUN_SECONDS)

    @contextmanager
    def _running(self, session: Session) -> Iterator[None]:
        """Surround a part of a run. After it, the monitor may end the run or begin another."""
        self._has_begun = True
        try:
            yield
            if self._watcher.monitor:
                self._watcher.monitor.check_progress()
        except Restart as restart:
            cards = [card for card in self._cards if card.line not in restart.cards_left_out]
            self._begin_session(load(cards, machine=self._machine, name=DECK_PATH), restart.monitor)
            self._points_reported = 0
        else:
            if session.state is State.ENDED:
                self._remark_on_output(session)

    def _remark_on_output(self, session: Session) -> None:
        """Mention output to a device that has no pane, and a drawing too wide for the plotter."""
        for device, sentence in description_of(self._machine).unkept(session.inspector.device):
            if device in DEVICES_WITHOUT_PANES:
                self._advise(Diagnostic("note", DECK_PATH, sentence))
        if (pen := self._pen) and pen.overrun:
            self._advise(Diagnostic("note", DECK_PATH, pen.overrun))

    def key_in(self, line: str) -> None:
        """Answer the ACCEPT that is waiting, and let it finish."""
        if self._session and self._session.state is State.WAITING:
            self._session.answer(line)
            self.step()

    def keep_drawing_of(self, earlier: "PageMachine") -> None:
        """Hold on to another machine's drawing, which the page shows until this one runs."""
        self._earlier_pen = earlier._pen

    def drawing(self) -> str | None:
        """Return the drawing that the page shows, as `run --plotter` would write it."""
        pen = self._pen
        return "".join(pen.as_svg()) if pen and pen.progress else None

    @property
    def _pen(self) -> Any:
        if not (self._session and self._has_begun):
            return self._earlier_pen
        inspector = self._session.inspector
        return inspector.device("plotter").pen if "plotter" in inspector.machine.outputs else None

    def report(self, view: View) -> Message:
        """Describe the machine's state, with the output and diagnostics since the last report."""
        report = {
            "diagnostics": [for_the_page(diagnostic) for diagnostic in self._new_diagnostics],
            "diagnosticsLeftOut": max(0, self._diagnostic_count - bounds.DIAGNOSTICS),
            "output": self._take_output(),
        }
        self._new_diagnostics = []
        session = self._session
        if session is None:
            state = "empty" if self._is_empty else "rejected"
            return report | {"state": state, "storage": [], "switches": {}}
        inspector = session.inspector
        frames = inspector.call_stack()
        card_read = inspector.last_card_read
        last_stored = self._watcher.last_stored
        return report | {
            "state": session.state.name.lower() if self._has_begun else "ready",
            "ending": inspector.ending and inspector.ending.name.lower(),
            "statementsRun": inspector.statements_run,
            "cards": card_range(frames[-1].statement) if frames else None,
            "partWay": session.state is State.STOPPED and not inspector.is_between_statements,
            "callers": [card_range(frame.statement)[0] for frame in frames[:-1]],
            "format": format_in_use(frames[-1]) if session.state is State.WAITING else None,
            "cardRead": card_read and card_read.line,
            "switches": {
                number: {"tests": tests, "foundOn": inspector.switches.found_on[number]}
                for number, tests in inspector.switches.tests.items()
            },
            "lastStored": last_stored and value_row(*last_stored, inspector.numbers),
            "storage": storage_rows(session, view),
            "clock": session.clock and session.clock.seconds,
            "lights": [number for number in inspector.machine.lights if session.light(number)],
            "pending": inspector.pending("printer"),
            "strokes": self._take_strokes(),
        }

    def _take_strokes(self) -> list[list[tuple[int, int]]]:
        pen = self._pen if self._has_begun else None
        if pen is None:
            return []
        strokes = list(pen.strokes(self._points_reported))
        self._points_reported = pen.progress
        return strokes

    def _take_output(self) -> dict[str, str]:
        output = {}
        for device, texts in self._new_output.items():
            if texts:
                output[PANE_NAMES.get(device, device)] = "".join(texts)
                texts.clear()
        return output

    def _advise(self, diagnostic: Diagnostic) -> None:
        # The error that stops a run is always reported, however many warnings came before it.
        is_fault = self._has_begun and diagnostic.severity == "error"
        if not is_fault:
            self._diagnostic_count += 1
        if is_fault or self._diagnostic_count <= bounds.DIAGNOSTICS:
            self._new_diagnostics.append(diagnostic)
