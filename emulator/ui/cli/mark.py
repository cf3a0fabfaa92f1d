"""The command `mark`."""

import os
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

import click

from emulator.decks.reading import decode
from emulator.diagnostics import printable, rejection
from emulator.marking import report
from emulator.marking.comparison import Leniency, Tolerance
from emulator.marking.marker import Marker
from emulator.marking.models import MODEL_LIMITS, is_program, model_from_deck, model_from_page
from emulator.marking.runs import Conditions, DataFile, larger_limits
from emulator.session import Digits
from emulator.ui.cli import options
from emulator.ui.cli.files import deck_path, read_file
from emulator.ui.shell.files import STANDARD_STREAM, open_outputs, read_bytes
from emulator.ui.shell.terminal import show_json
from emulator.ui.spreadsheet import as_csv


def _tolerance(word: str) -> Tolerance | None:
    try:
        amount = Decimal(word.removesuffix("%")).scaleb(-2 if word.endswith("%") else 0)
        is_fraction = Decimal("1E-30") <= amount < 1
        if is_fraction or (word.isdigit() and amount < 1_000_000):
            return Tolerance(amount.normalize()) if amount else None
    except ArithmeticError:
        pass
    raise click.BadParameter(
        f"{word!r} is neither units of the last digit, as in 2, nor a fraction, as in 1e-6 or 0.1%"
    )


@click.command("mark")
@click.argument("model")
@click.argument("submissions", metavar="SUBMISSION...", nargs=-1, required=True)
@click.option("--data", metavar="F", multiple=True, help="Run on these data cards; may repeat.")
@click.option("--csv", metavar="F", help="Write a row for each submission, for a spreadsheet.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the rows.")
@click.option(
    "--tolerance",
    metavar="T",
    type=_tolerance,
    help="Let a real be off by units of its last digit (2), or by a fraction (1e-6, 0.1%).",
)
@click.option("--ignore-spacing", is_flag=True, help="Compare words and numbers, not columns.")
@click.option("--device", metavar="NAME", help="Compare only this device, such as the printer.")
@click.option("--page", is_flag=True, help="MODEL is a page, though it has FORTRAN on it.")
@click.option("--carriage-control", is_flag=True, help="MODEL is a page with its column 1 left in.")
@options.switches
@options.typed
@options.digits
@click.option("--max-statements", metavar="N", type=click.IntRange(min=1), help="For each run.")
@click.option("--max-seconds", metavar="S", type=click.FloatRange(0.001, 1e6), help="For each run.")
@click.option("--max-lines", metavar="N", type=click.IntRange(min=1), help="For each device.")
def command(
    model: str,
    submissions: tuple[str, ...],
    data: tuple[str, ...],
    csv: str | None,
    as_json: bool,
    tolerance: Tolerance | None,
    ignore_spacing: bool,
    device: str | None,
    page: bool,
    carriage_control: bool,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_statements: int | None,
    max_seconds: float | None,
    max_lines: int | None,
) -> None:
    """Compare each deck's output with a model deck's, or with a page.

    MODEL is a deck, or a text file of the output expected. A SUBMISSION is a deck, or a folder of
    them. Each runs alone, once for each data file, and gets a row with its first difference or
    error. A closing STOP line and trailing blanks do not count. Exits with 1 unless all pass.

    A run may take 1,000,000 statements, 10 seconds and 1,000 lines, or ten times what the model
    took if that is more.
    """
    inputs = [deck_path(model), *data, *filter(None, [typed])]
    if STANDARD_STREAM in [*inputs, *submissions]:
        raise click.UsageError("mark reads files, and not standard input (-)")
    if as_json and csv == STANDARD_STREAM:
        raise click.UsageError("--json and --csv cannot both go to standard output")
    conditions = Conditions(
        options.machine().name, digits, switches, read_file(typed) if typed else []
    )
    if device not in (None, *(devices := options.machine().outputs)):
        raise click.BadParameter(f"the devices are {', '.join(devices)}", param_hint="--device")
    data_files = [DataFile(path, read_file(path)) for path in data]
    asked = max_statements, max_seconds, max_lines
    cards = read_file(inputs[0])
    if page or carriage_control or not is_program(cards):
        if len(data) > 1:
            raise click.UsageError(f"{printable(model)} is a page, so it answers only one --data")
        text = decode(read_bytes(inputs[0]), model)
        wanted = model_from_page(
            model, text, next(iter(data_files), None), device, carriage_control
        )
    else:
        generous = larger_limits(MODEL_LIMITS, MODEL_LIMITS.overridden(*asked))
        wanted = model_from_deck(model, cards, data_files, device, conditions, generous)
    leniency = Leniency(tolerance, ignore_spacing, typed_up=wanted.page is not None)
    marker = Marker(wanted, conditions, wanted.limits.overridden(*asked), leniency)
    names = list(_files(submissions, [*inputs, *filter(None, [csv])]))
    marks, width = [], report.name_width(names)
    show = (lambda lines: None) if as_json or csv == STANDARD_STREAM else _show
    with open_outputs({"csv": csv}, [*inputs, *names]) as files:
        show(list(report.heading(marker)))
        for name in names:
            marks.append(marker.mark(name, lambda name: read_file(deck_path(name))))
            show(report.as_lines(marks[-1], width))
        show([report.total(marks)])
        if sheet := files.get("csv"):
            sheet.write(as_csv([report.as_row(mark, marker) for mark in marks]))
    if as_json:
        show_json(report.as_data(marks, marker))
    sys.exit(0 if all(mark.passed for mark in marks) else 1)


def _show(lines: Sequence[str]) -> None:
    click.echo("\n".join(lines))


def _files(submissions: Sequence[str], others: Sequence[str]) -> Iterator[str]:
    """A folder stands for the files in it, but for hidden ones and the command's other files."""
    passed_over = set(map(os.path.realpath, others))
    for name in submissions:
        if not os.path.isdir(name):
            yield name
            continue
        files = [
            str(path)
            for path in sorted(Path(name).rglob("*"))
            if path.is_file()
            and not any(part.startswith(".") for part in path.relative_to(name).parts)
            and os.path.realpath(path) not in passed_over
        ]
        if not files:
            raise rejection(name, "this folder has no submissions in it")
        yield from files
