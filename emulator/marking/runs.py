"""Runs a deck with nobody at the console, within limits."""

import time
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, Self

from emulator.cards import Card
from emulator.diagnostics import DeckError, Diagnostic, OptionFix
from emulator.marking import leftovers
from emulator.marking.blank_fields import BlankFields
from emulator.marking.pages import PrintedLine, printed_lines, without_closing_line
from emulator.session import CompiledDeck, Digits, Ending, RunSettings, Session, load

# 1620: the system itself prints STOP after a STOP, and types TRP ERR when the cards run out.
_CLOSING_DEVICES: dict[tuple[str, Ending | None], str] = {
    ("1620", Ending.STOP): "printer",
    ("1620", Ending.OUT_OF_CARDS): "console",
}
_TRIAL_SLOWNESS = 10  # A watched run may take this many times as long as a plain one.


class RunLimits(NamedTuple):
    """A run's limits, or what it used. `lines` is the most that go to any one device."""

    statements: int
    seconds: float
    lines: int

    def overridden(self, statements: int | None, seconds: float | None, lines: int | None) -> Self:
        """Return a copy of these limits, in which each argument that is not None replaces one."""
        return self._replace(
            statements=statements or self.statements,
            seconds=seconds or self.seconds,
            lines=lines or self.lines,
        )


def larger_limits(*limits: RunLimits) -> RunLimits:
    """Return the largest of each kind of limit."""
    return RunLimits._make(map(max, zip(*limits, strict=True)))


class DataFile(NamedTuple):
    """The data cards for one run. Students see neither hidden data nor the output for it."""

    name: str
    cards: list[Card]
    is_hidden: bool = True


class Outcome(NamedTuple):
    """The result of one run of a deck.

    `outputs` has the lines of each device that was written on. It is empty if the run ended in a
    run-time error, which is then `fault`.
    """

    outputs: dict[str, list[PrintedLine]]
    fault: Diagnostic | None
    warnings: list[Diagnostic]
    ran_out_of_cards: bool
    used: RunLimits
    last_card_read: Card | None


class Conditions(NamedTuple):
    """The machine and its settings, which are the same for the model and for every submission."""

    machine: str
    digits: Digits | None
    switches: Mapping[int, int]
    typed: list[Card]

    def compile(self, files: Sequence[list[Card]], name: str) -> CompiledDeck:
        """Compile the files as one deck. If it has errors, raise them with its warnings."""
        deck = load(files, machine=self.machine, digits=self.digits, name=name)
        if deck.errors:
            raise DeckError(*deck.diagnostics)
        return deck

    def run(self, deck: CompiledDeck, data: DataFile | None, limits: RunLimits) -> Outcome:
        """Run the deck on `data`, or on its own data cards if that is None.

        If the run depends on a value that was never set, the outcome's `fault` is the use of that
        value.
        """
        outcome = self._run_once(deck, data, limits)
        uses = leftovers.uses_of_leftovers(outcome.warnings)
        if outcome.fault or not uses:
            return outcome
        culprit = next((use for use in uses if leftovers.is_in_an_if(use, deck)), None)
        if not culprit and self._ignores_leftovers(deck, data, limits, outcome):
            return outcome
        culprit = culprit or uses[0]
        fix = culprit.fix or "give it a value before this statement runs"
        return outcome._replace(fault=culprit._replace(severity="error", fix=fix))

    def card_with_a_blank_field(
        self, deck: CompiledDeck, data: DataFile, limits: RunLimits
    ) -> Card | None:
        """Run the deck, and return the first card whose blank columns it reads as a number."""
        watcher = BlankFields()
        self._run_once(deck, data, limits, watcher)
        return watcher.card

    def _ignores_leftovers(
        self, deck: CompiledDeck, data: DataFile | None, limits: RunLimits, outcome: Outcome
    ) -> bool:
        """Say whether other values in the unset variables change neither `outcome` nor any IF."""
        limits = limits._replace(seconds=limits.seconds * _TRIAL_SLOWNESS)
        checksums = set()
        for trial in map(leftovers.Trial, leftovers.FILLINGS):
            again = self._run_once(deck, data, limits, trial)
            checksums.add(trial.checksum)
            if again.fault or again.outputs != outcome.outputs or len(checksums) > 1:
                return False
            if leftovers.uses_of_leftovers(again.warnings):  # A trial cannot fill the disk.
                return False
        return True

    def _run_once(
        self,
        deck: CompiledDeck,
        data: DataFile | None,
        limits: RunLimits,
        watcher: leftovers.Trial | BlankFields | None = None,
    ) -> Outcome:
        start = time.monotonic()
        advice: list[Diagnostic] = []
        session = Session(
            deck,
            data and data.cards,
            machine=self.machine,
            switches=self.switches,
            typed=self.typed,
            max_statements=limits.statements,
            max_seconds=limits.seconds,
            settings=RunSettings(
                every_use=True,
                timed=False,
                advise=advice.append,
                watcher=watcher,
                max_lines=limits.lines,
            ),
        )
        if watcher:
            watcher.begin(session)
        session.run_unattended(OptionFix("give the lines with {}", "--typed"))
        devices = session.inspector.machine.outputs
        fault = next(iter(session.faults), None)
        # A failed run's output is never compared, and an endless plot's would be very large.
        outputs = {} if fault else {name: printed_lines(text) for name, text in _texts(session)}
        if outputs and (device := _CLOSING_DEVICES.get((self.machine, session.inspector.ending))):
            outputs[device] = without_closing_line(outputs[device])
        most_lines = max(map(session.inspector.lines_written, devices))
        return Outcome(
            {name: lines for name, lines in outputs.items() if lines},
            fault,
            [diagnostic for diagnostic in advice if diagnostic.severity == "warning"],
            session.inspector.ending is Ending.OUT_OF_CARDS,
            RunLimits(session.inspector.statements_run, time.monotonic() - start, most_lines),
            session.inspector.last_card_read,
        )


def _texts(session: Session) -> Iterator[tuple[str, str]]:
    """Yield each output device's name and text, and likewise each tape with unread text on it."""
    machine = session.inspector.machine
    for name in machine.outputs:
        yield name, session.output(name)
    if any(device.name == "tapes" for device in machine.devices):
        for number, tape in session.inspector.device("tapes").scratch.items():
            if tape.unread_text:
                records = (record.text for record in tape.records if isinstance(record, Card))
                yield f"tape {number}", "\n".join(records)
