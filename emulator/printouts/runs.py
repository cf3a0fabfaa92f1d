"""Runs a deck with nobody at the console, and reads what it put out as rows."""

from collections.abc import Mapping
from typing import NamedTuple

from emulator.diagnostics import Diagnostic, OptionFix
from emulator.printouts.figures import read_row
from emulator.printouts.placing import Output
from emulator.session import CompiledDeck, RunSettings, Session, Source

MOST_LINES = 100_000  # on each device
_TEXT_DEVICES = ("printer", "punch", "console", "tape")


class Setup(NamedTuple):
    """What the operator sets and mounts before a run, as `Session` takes it."""

    switches: Mapping[int, int] | None = None
    typed: Source = ""
    mounted: Mapping[str, object] | None = None


class Outcome(NamedTuple):
    """A run's output, its warnings and errors, and how many statements it executed."""

    output: Output
    diagnostics: list[Diagnostic]
    statements: int

    @property
    def fault(self) -> Diagnostic | None:
        """Return the error that ended the run early, or None."""
        return next((each for each in self.diagnostics if each.severity == "error"), None)


def run_deck(
    deck: CompiledDeck, setup: Setup, max_statements: int | None, max_seconds: float
) -> Outcome:
    """Run a deck to its end, an error or a limit, and return whatever it had put out by then."""
    session = Session(
        deck,
        switches=setup.switches,
        typed=setup.typed,
        mounted=setup.mounted,
        max_statements=max_statements,
        max_seconds=max_seconds,
        settings=RunSettings(stepping=False, max_lines=MOST_LINES),
    )
    session.run_unattended(OptionFix("give the lines with {}", "--typed"))
    rows = [
        read_row(device, number, line)
        for device in _TEXT_DEVICES
        if device in session.inspector.machine.outputs
        for number, line in enumerate(session.output(device).split("\n"), 1)
        if line.strip()
    ]
    return Outcome(Output(rows), session.diagnostics, session.inspector.statements_run)
