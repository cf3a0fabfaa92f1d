"""The command `restore`, which turns the OCR text of a listing into cards."""

import sys
import time

import click

from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import plural, rejection
from emulator.restoring.restorer import DEFAULT_SECONDS, Restoration, restore
from emulator.restoring.trials import Progress
from emulator.session import Digits
from emulator.ui.cli import options
from emulator.ui.cli.files import read_file, read_once
from emulator.ui.cli.machines import machine_name, mounting_options
from emulator.ui.cli.operator import show_diagnostics
from emulator.ui.cli.run_files import RunFiles
from emulator.ui.cli.verify import read_printed
from emulator.ui.shell.files import STANDARD_STREAM, check_outputs, read_bytes, save, shown_name
from emulator.ui.shell.terminal import say

_SECONDS_BETWEEN_REPORTS = 3


@click.command("restore")
@click.argument("scan")
@click.option("-o", "--output", metavar="DECK", required=True, help="Write the deck to this file.")
@options.data
@click.option("--printed", metavar="F", help="Settle doubtful readings by this printout.")
@click.option("--log", metavar="F", help="Write the log to this file, and do not show it.")
@options.switches
@options.typed
@options.digits
@mounting_options
@click.option(
    "--max-seconds",
    metavar="S",
    type=click.IntRange(1, 1_000_000),
    default=DEFAULT_SECONDS,
    show_default=True,
    help="Stop searching after this long, and keep what has been found.",
)
def command(
    scan: str,
    output: str,
    data: str | None,
    printed: str | None,
    log: str | None,
    switches: dict[int, int],
    typed: str | None,
    digits: Digits | None,
    max_seconds: int,
) -> None:
    """Turn the OCR text of a listing into cards.

    This puts back the columns, drops page numbers, and mends what cannot be right from a table of
    look-alikes. With --printed, it runs the doubtful readings and keeps those that reproduce more
    figures. The log gives every change and what remains in doubt: check it against the page.

    A deck that already compiles is changed only on the evidence of a printout. Exits with 1 if the
    result does not compile.
    """
    mounts = RunFiles({})
    inputs = [scan, data, printed, typed, *mounts.paths]
    read_once(inputs)
    if log is None and output != STANDARD_STREAM:
        log = STANDARD_STREAM
    check_outputs({"-o": output, "--log": log}, inputs)

    content = read_bytes(scan)
    name = shown_name(scan)
    if not content.strip():
        raise rejection(name, "the scan is empty")
    result = restore(
        read_cards(decode(content, name), name),
        None if data is None else read_file(data),
        None if printed is None else read_printed(printed),
        machine=machine_name(),
        switches=switches,
        typed=[] if typed is None else read_file(typed),
        digits=digits,
        mounted=mounts.mounted(),
        max_seconds=max_seconds,
        progress=_ProgressReport().update,
    )

    is_unchanged = result.was_sound and not result.changes
    save(output, content if is_unchanged else result.deck)
    if log is None:
        say(result.log)
    else:
        save(log, result.log)
    show_diagnostics(result.errors)
    say(*_summary(result, has_printout=printed is not None))
    sys.exit(1 if result.errors else 0)


class _ProgressReport:
    """Says every few seconds how the trial runs are going."""

    def __init__(self) -> None:
        self._last_time = time.monotonic()

    def update(self, progress: Progress) -> None:
        if time.monotonic() - self._last_time >= _SECONDS_BETWEEN_REPORTS:
            self._last_time = time.monotonic()
            say(
                f"proofreading: after {plural(progress.runs, 'run')}, the best gives"
                f" {progress.matching:,} of {plural(progress.figures, 'figure')}"
            )


def _summary(result: Restoration, has_printout: bool) -> list[str]:
    counts = (
        f"{plural(len(result.changes), 'change')}, {plural(len(result.doubts), 'place')} in doubt"
    )
    if result.errors:
        outcome = f"the deck still has {plural(len(result.errors), 'error')}"
        outcome += ", so it was not run against the printout" * has_printout
    elif result.matching is None or result.figures is None:
        outcome = "the deck compiles" + ", but has no main program to run" * has_printout
    else:
        outcome = (
            f"the deck gives {result.matching:,} of {plural(result.figures, 'printed figure')}"
        )
    lines = [f"{counts}; {outcome}"]
    if result.ran_out_of_time:
        lines.append("the search was cut short; to let it go on, raise --max-seconds")
    return lines
