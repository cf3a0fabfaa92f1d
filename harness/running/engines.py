"""Runs a job on the Python port, and defines the output callbacks that the 1620 uses too."""

from collections.abc import Callable
from typing import NamedTuple

from emulator.diagnostics import DeckError
from harness.running.jobs import JobData
from harness.running.port_diagnostics import error_of, warning_of
from pyport.errors import InputError

DEVICES = ("printer", "punch", "console")
NORMAL_END = "TRP ERR is the normal end: the program reads problems until its cards run out"
"""The note that explains TRP ERR, which ends every run and looks like a failure."""


class Outputs(NamedTuple):
    """The callbacks that receive a run's text as it is produced.

    Text for the printer, the punch or the console ends in a newline, and a warning does not.
    """

    printer: Callable[[str], None]
    punch: Callable[[str], None]
    console: Callable[[str], None]
    warn: Callable[[str], None]
    trace: Callable[[str], None] | None = None
    time: Callable[[str], None] | None = None  # takes the report of the 1620's clock


def run_in_python(data: JobData, switch_3: Callable[[], bool], outputs: Outputs) -> None:
    """Run every problem on the Python port. Raises `DeckError` for a fault that ends the job.

    `switch_3` is called after each combination of sizes, and returns whether to end that search.
    """
    from pyport.report import run_deck  # This imports NumPy, which a run on the 1620 never needs.

    try:
        result = run_deck(
            data.deck,
            depth=data.depth,
            stop=switch_3,
            printer=lambda line: outputs.printer(line + "\n"),
            punch=lambda line: outputs.punch(line + "\n"),
            note=lambda note: outputs.warn(str(data.placed(warning_of(note)))),
        )
    except InputError as fault:
        raise DeckError(data.placed(error_of(fault))) from None
    outputs.console(result.console)
