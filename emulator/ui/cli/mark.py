"""The command `mark`, which compares students' decks with a model."""

import os
import sys
from collections.abc import Iterable
from typing import Any

import click

from emulator.marking import report
from emulator.marking.api import OnePageOnly, Options, assignment_at
from emulator.marking.comparison import Tolerance, tolerance_from
from emulator.marking.feedback import note, note_names
from emulator.marking.marker import in_one_line
from emulator.ui.cli import options
from emulator.ui.cli.files import deck_path, read_file
from emulator.ui.examples import shipped_folder
from emulator.ui.shell.files import STANDARD_STREAM, check_outputs, save
from emulator.ui.shell.terminal import say, show, show_json
from emulator.ui.spreadsheet import as_csv


def _tolerance(word: str) -> Tolerance | None:
    try:
        return tolerance_from(word)
    except ValueError as refusal:
        raise click.BadParameter(str(refusal)) from None


@click.command("mark")
@click.argument("model", metavar="MODEL|EXERCISE")
@click.argument("submissions", metavar="SUBMISSION...", nargs=-1, required=True)
@click.option("--data", metavar="F", multiple=True, help="Run on these data cards; may repeat.")
@click.option("--csv", metavar="F", help="Write a row for each submission, for a spreadsheet.")
@click.option("--feedback", metavar="FOLDER", help="Write a note for each student in this folder.")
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
    csv: str | None,
    feedback: str | None,
    as_json: bool,
    **others: Any,
) -> None:
    """Compare each deck's output with a model deck's, or with a page.

    MODEL is a deck, or a text file of the output expected. EXERCISE is the folder of a course's
    exercise, which has a model and its data. A SUBMISSION is a deck, or a folder of decks; a folder
    with one main program and its subprograms is one submission.

    Each submission runs alone, once for each data file, and gets a row with its first difference
    or error, and its warnings. A closing STOP line and trailing blanks do not count. The command
    exits with 1 unless all pass.

    A run may take 1,000,000 statements, 10 seconds and 1,000 lines, or ten times what the model
    took if that is more.
    """
    given = Options(**others)
    if STANDARD_STREAM in (model, *submissions, *given.data, given.typed):
        raise click.UsageError("mark reads files, and not standard input (-)")
    if feedback in ("", STANDARD_STREAM):
        raise click.BadParameter("it must name a folder", param_hint="--feedback")
    machine = options.machine()
    if given.device not in (None, *machine.outputs):
        message = f"the devices are {', '.join(machine.outputs)}"
        raise click.BadParameter(message, param_hint="--device")

    assignment = assignment_at(_model_path(model), machine.name, given)
    found = assignment.submissions(submissions)
    names = [submission.name for submission in found]
    notes = [] if feedback is None else [os.path.join(feedback, n) for n in note_names(names)]
    check_outputs(
        {"--csv": csv, "--json": STANDARD_STREAM if as_json else None}
        | {f"the feedback on {name}": path for name, path in zip(names, notes, strict=False)},
        [*assignment.files, *(path for submission in found for path in submission.files)],
        make_folders=bool(notes),
    )
    try:
        marker = assignment.marker()
    except OnePageOnly as refusal:
        raise click.UsageError(str(refusal)) from None
    say(
        *(
            f"warning: in the model, {in_one_line(w, marker.model.name)}"
            for w in marker.model.warnings
        )
    )

    def tell(lines: Iterable[str]) -> None:
        if not as_json and csv != STANDARD_STREAM:
            show("\n".join(lines))

    tell(report.heading(marker))
    width = report.name_width(names)
    marks = []
    for submission in found:
        marks.append(marker.mark(submission, lambda name: read_file(deck_path(name))))
        tell(report.as_lines(marks[-1], width))
    tell([report.total(marks)])

    if csv is not None:
        rows = [report.as_row(mark, marker) for mark in marks]
        save(csv, as_csv(rows), make_folders=bool(notes))
    for mark, path in zip(marks, notes, strict=False):
        save(path, note(mark, marker.exercise), make_folders=True)
    if as_json:
        show_json(report.as_data(marks, marker))
    sys.exit(0 if all(mark.passed for mark in marks) else 1)


def _model_path(name: str) -> str:
    """Return `name` if it is a path that exists, or else the path of our exercise or example."""
    if os.path.exists(name):
        return name
    exercise = shipped_folder("docs", "lessons", "exercises", name)
    return (
        exercise if name.replace("-", "").isalnum() and os.path.isdir(exercise) else deck_path(name)
    )
