"""Checks or runs a deck in one call."""

from collections.abc import Mapping
from typing import NamedTuple

from emulator.diagnostics import DeckError, Diagnostic
from emulator.session import Digits, RunSettings, Session, Source, Sources, Value, load


class Result(NamedTuple):
    """What a run produced.

    `variables` are the last main program's. An array is a list in storage order, and None is a
    value that was never set. `fault` is the error that stopped a job early, if one did.
    `warnings` ends with a note for any output that the result does not hold, such as a drawing.
    """

    printer: str
    punch: str
    console: str
    variables: dict[str, Value | list[Value]]
    warnings: list[Diagnostic]
    fault: Diagnostic | None

    def _repr_html_(self) -> str:
        """Show the result in a notebook as a short table."""
        from emulator.notebook import result_table

        return result_table(self._asdict())


def check(
    deck: Sources, *, machine: str = "1620", digits: Digits | None = None, name: str | None = None
) -> list[Diagnostic]:
    """Return a deck's errors and warnings, without running it."""
    try:
        return load(deck, machine=machine, digits=digits, name=name).diagnostics
    except DeckError as refusal:
        return list(refusal.diagnostics)


def run(
    deck: Sources,
    data: Source | None = None,
    *,
    machine: str = "1620",
    switches: Mapping[int, int] | None = None,
    typed: Source = "",
    digits: Digits | None = None,
    max_statements: int | None = None,
    max_seconds: float | None = None,
    name: str | None = None,
) -> Result:
    """Run a deck to its end, or raise `DeckError` if it does not compile.

    The arguments are those of `Session`.
    """
    session = Session(
        deck,
        data,
        machine=machine,
        switches=switches,
        typed=typed,
        digits=digits,
        max_statements=max_statements,
        max_seconds=max_seconds,
        name=name,
        settings=RunSettings(stepping=False),
    )
    session.run_unattended(fix="pass the lines as `typed`")
    inspector = session.inspector
    printer, punch, console = (
        session.output(device) if device in inspector.machine.outputs else ""
        for device in ("printer", "punch", "console")
    )
    warnings = [each for each in session.diagnostics if each.severity != "error"]
    for _, sentence in inspector.machine.description.unkept(inspector.device):
        warnings.append(Diagnostic("note", inspector.deck.name, sentence))
    fault = session.faults[0] if session.faults else None
    return Result(printer, punch, console, session.variables(), warnings, fault)
