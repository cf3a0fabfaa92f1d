"""The documented Python call that does what `chipline run` does."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from harness.options.rates import keyed_card_rates
from harness.running.appendix_f import AppendixF, hoffmans_program
from harness.running.data_decks import read_data
from harness.running.engines import Outputs, run_in_python
from harness.running.jobs import (
    JobData,
    JobOptions,
    ThesisJob,
    data_of_network,
    load_job,
    read_job_data,
)
from harness.running.network_decks import punch_network
from harness.running.on_1620 import run_on_1620
from harness.running.port_diagnostics import raising_deck_errors
from harness.running.switch_3 import Switch3
from pyport.common.sheets.choices import ColumnChoices
from pyport.datacards import Deck
from pyport.network import Network
from pyport.network_file import NetworkFile

Data = str | os.PathLike[str] | Network | Deck
"""A file of data cards, a network file, the name of a thesis deck, or one of the port's objects."""


@dataclass(frozen=True)
class Run:
    """The text that a run of the 1967 program printed, punched and typed, and its warnings."""

    printer: str
    punch: str
    console: str
    warnings: tuple[str, ...]
    lines: tuple[str, ...]  # the pipelines' names, in the report's order; empty for data cards


def run(
    data: Data,
    *,
    engine: str = "1620",
    program: str | os.PathLike[str] | None = None,
    rates: Mapping[str, float | str] | None = None,
    depth: int | None = None,
    switch: int | None = None,
    sizes: Iterable[float] | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    sheet: str | None = None,
) -> Run:
    """Run the 1967 program, as `chipline run` does. A fault in a file raises `DeckError`.

    `switch` is how many tests find SENSE SWITCH 3 off before it is turned on. The other arguments
    are the command's options of the same names.
    """
    if engine not in ("1620", "python"):
        raise ValueError(f"the engine is '1620' or 'python', not {engine!r}")
    if engine == "python" and program is not None:
        raise ValueError("a program is FORTRAN for the 1620, so the engine cannot be 'python'")
    if switch is not None and (isinstance(switch, bool) or switch < 0):
        raise ValueError(f"switch is a count of the tests that find it off, not {switch!r}")
    options = options_of(program, rates, depth, sizes, ColumnChoices.of(columns, ignore, sheet))
    if isinstance(data, str | os.PathLike):
        job = load_job(os.fspath(data), options)
    else:
        job = ThesisJob.of(job_data_of(data, options), options.source)

    printer, punch, console = (list[str]() for _ in range(3))
    warnings = [str(diagnostic) for diagnostic in job.diagnostics]
    outputs = Outputs(printer.append, punch.append, console.append, warnings.append)
    if engine == "python" and job.checked:
        run_in_python(job.checked, Switch3(switch), outputs)
    else:
        run_on_1620(job, Switch3(switch), outputs)
    lines = job.checked.punched.names if job.checked and job.checked.punched else ()
    return Run("".join(printer), "".join(punch), "".join(console), tuple(warnings), lines)


def options_of(
    program: str | os.PathLike[str] | None,
    rates: Mapping[str, float | str] | None,
    depth: int | None,
    sizes: Iterable[float] | None,
    columns: ColumnChoices,
) -> JobOptions:
    """Check the arguments of `harness.run` or `harness.crosscheck`, and make them `JobOptions`.

    Raises `ValueError` for a bad depth or rate, and `DeckError` if `program` is not a folder.
    """
    if depth not in (None, 2, 3):
        raise ValueError(f"the search goes 2 or 3 sizes deep, not {depth!r}")
    return JobOptions(
        hoffmans_program() if program is None else AppendixF.read(os.fspath(program)),
        keyed_card_rates(rates or {}),
        depth,
        None if sizes is None else tuple(sizes),
        columns,
    )


def job_data_of(data: Data, options: JobOptions) -> JobData:
    """Turn a path, a deck's name, a `Network` or a `Deck` into checked data cards.

    Raises `DeckError` for a fault in the data.
    """
    if isinstance(data, str | os.PathLike):
        return read_job_data(*read_data(os.fspath(data)), options)
    if isinstance(data, Deck):
        cards = (card.text for problem in data.problems for card in problem.typed_cards)
        return read_job_data("".join(f"{card}\n" for card in cards).encode(), data.path, options)
    if not isinstance(data, Network):
        raise TypeError(f"data is a path, a name, a Network or a Deck, not {type(data).__name__}")
    path = "<network>"
    with raising_deck_errors():
        file = NetworkFile(data, lambda fault: fault.at(path))
        punched = punch_network(file, path, options.rates, options.sizes)
        return data_of_network(punched, path, options.depth)
