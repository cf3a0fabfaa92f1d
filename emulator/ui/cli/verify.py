"""The command `verify`, which finds the numbers of a printout in a run's output."""

import sys
from collections.abc import Iterator

import click

from emulator.cards import Card
from emulator.diagnostics import plural, rejection
from emulator.loading import cards_of
from emulator.printouts.accepted import NO_FIGURE
from emulator.printouts.verifying import DEFAULT_SECONDS, Difference, Verification, verify
from emulator.session import Digits
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file
from emulator.ui.cli.machines import mounting_options
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.cli.reports import diagnostic_as_json
from emulator.ui.cli.run_files import RunFiles
from emulator.ui.shell.files import read_bytes, shown_name
from emulator.ui.shell.terminal import show, show_json

_LABELS_SHOWN = 8


@click.command("verify")
@options.decks
@click.option(
    "--printed", metavar="F", required=True, help="The printout, whole or in part, as text."
)
@options.data
@click.option("--accept", metavar="F", help="Known differences, each with your reason.")
@click.option("--json", "as_json", is_flag=True, help="Print one object in place of the report.")
@options.switches
@options.typed
@options.digits
@mounting_options
@options.max_statements
@options.max_seconds
@options.no_warnings
def command(
    decks: tuple[str, ...],
    printed: str,
    data: str | None,
    accept: str | None,
    as_json: bool,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_statements: int | None,
    max_seconds: float | None,
    no_warnings: bool,
) -> None:
    """Run decks, and find the figures of a printout in the output.

    The printout may be scanned or typed, and may lack rows, columns and blanks. Every figure that
    does not match is listed, with a likely cause if one can be shown. To accept a difference, copy
    its row into the --accept file and put your reason in place of the cause. Exits with 1 for any
    other difference, and for an accepted one that has gone. A run may take 60 seconds by default.
    """
    mounts = RunFiles({})
    options.input_paths(decks, data, printed, accept, typed, *mounts.inputs)
    result = verify(
        options.load_deck(decks, data, digits),
        read_printed(printed),
        accept=None if accept is None else _read_lines(accept),
        switches=switches,
        typed=[] if typed is None else read_file(typed),
        mounted=mounts.mounted(),
        max_statements=max_statements,
        max_seconds=max_seconds or DEFAULT_SECONDS,
    )
    if as_json:
        show_json(_as_json(result))
    else:
        show_diagnostics(result.diagnostics, no_warnings)
        show("\n".join(_report(result)))
        show_diagnostics(result.stale)
    sys.exit(0 if result.passed else 1)


def read_printed(path: str) -> list[Card]:
    """Read the file that --printed names, and refuse it by that name if it is empty."""
    if lines := _read_lines(path):
        return lines
    raise rejection(shown_name(path), "the printout is empty")


def _read_lines(path: str) -> list[Card]:
    return cards_of(read_bytes(path), "text", shown_name(path), is_deck=False)


def _as_json(result: Verification) -> dict[str, object]:
    return {
        "passed": result.passed,
        "figures": result.figures,
        "matching": result.matching,
        "differences": [difference._asdict() for difference in result.differences],
        "labels": [label._asdict() for label in result.labels],
        "stale": [diagnostic_as_json(entry) for entry in result.stale],
        "diagnostics": [diagnostic_as_json(each) for each in result.diagnostics],
    }


def _report(result: Verification) -> Iterator[str]:
    if result.differences:
        yield from _table(result.differences)
        yield ""
    if labels := result.labels:
        shown = [f"{label.printed} on line {label.line}" for label in labels[:_LABELS_SHOWN]]
        if len(labels) > _LABELS_SHOWN:
            shown.append(f"and {len(labels) - _LABELS_SHOWN:,} more")
        yield f"not compared, as part of a heading or a label: {', '.join(shown)}"
    total = f"{result.matching:,} of {plural(result.figures, 'figure')} match"
    if accepted := sum(difference.reason is not None for difference in result.differences):
        total += f", with {plural(accepted, 'difference')} accepted"
    yield total


def _table(differences: list[Difference]) -> Iterator[str]:
    """Lay the differences out in the form that an --accept file takes."""
    rows = [("line", "printed", "computed", "likely cause")]
    for each in differences:
        remark = f"accepted: {each.reason}" if each.reason else each.likely_cause or ""
        rows.append((str(each.line), each.printed, each.computed or NO_FIGURE, remark))
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    for *cells, remark in rows:
        yield "  ".join([*map(str.rjust, cells, widths), remark]).rstrip()
