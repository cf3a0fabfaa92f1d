"""chipline run: the 1967 program on a deck of data cards."""

from __future__ import annotations

import re
from collections.abc import Callable

import click

from emulator.decks.listing import listed_lines
from emulator.decks.reading import read_cards
from emulator.ui.cli.operator import unkept_cards
from emulator.ui.shell.inputs import STANDARD_STREAM
from emulator.ui.shell.outputs import open_outputs
from emulator.ui.shell.terminal import say, write_error
from harness.appendix_f import AppendixF
from harness.data_decks import data_path, is_appendix_e
from harness.engines import Outputs, run_in_python
from harness.errors import CommandError
from harness.jobs import load_job
from harness.on_1620 import run_on_1620
from harness.options import Quantity, depth_option, program_option
from harness.rates import card_rate_option
from harness.switch_3 import Switch3
from pyport.datacards import Deck


def _switch_3(context: click.Context, option: click.Parameter, word: str | None) -> int | None:
    if word is None:
        return None
    if not (setting := re.fullmatch(r"3(?:@([0-9]{1,9}))?", word)):
        raise click.BadParameter(f"the program tests only switch 3: write 3 or 3@2, not {word!r}")
    return int(setting[1] or 0)


@click.command("run")
@click.argument("data")
@click.option(
    "--engine",
    type=click.Choice(["1620", "python"]),
    default="1620",
    show_default=True,
    help="Hoffman's own cards on the emulator, or the port.",
)
@click.option("--printer", metavar="F", help="Print to this file, not to standard output.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@click.option("--console", metavar="F", help="Type to this file, not to standard error.")
@click.option(
    "--list",
    "lists_cards",
    is_flag=True,
    help="Show a listing of the punched cards, as Appendix E is, in place of the printed page.",
)
@program_option
@card_rate_option
@depth_option
@click.option(
    "--switch",
    metavar="3[@TESTS]",
    callback=_switch_3,
    help="Turn SENSE SWITCH 3 on, from the start or after so many tests of it. It is tested after "
    "each combination, and ends the search with the best so far.",
)
@click.option(
    "--pace",
    type=Quantity(0, 3600, "from 0 to 3,600 seconds"),
    default=0.0,
    metavar="SECONDS",
    help="Wait after each combination, to leave time for the switch.",
)
@click.option(
    "--trace",
    metavar="[F]",
    is_flag=False,
    flag_value=STANDARD_STREAM,
    help="Write each statement run, and each value it sets; with no F, to standard output.",
)
@click.option("--time", "timed", is_flag=True, help="Say how long the real machine took.")
def command(
    data: str,
    engine: str,
    printer: str | None,
    punch: str | None,
    console: str | None,
    lists_cards: bool,
    source: AppendixF,
    rates: dict[str, float],
    depth: int | None,
    switch: int | None,
    pace: float,
    trace: str | None,
    timed: bool,
) -> None:
    """Run the 1967 program on a deck of data cards.

    DATA is a file, - for standard input, or one of the thesis's decks: table-i, table-ii,
    table-iii, table-ix, table-x, table-xi, appendix-e. Its LINES picks the one-, three- or
    five-line insert. At a terminal, the key 3 flips SENSE SWITCH 3 during the run.
    """
    if engine == "python" and source.folder:
        raise click.UsageError("--program is FORTRAN for the 1620: leave out --engine python")
    if engine == "python" and (trace or timed):
        raise click.UsageError("--trace and --time are the 1620's: leave out --engine python")
    job = load_job(data, source, rates, depth)
    deck, depth = job.deck, job.depth
    for warning in job.warnings:
        say(warning)
    if deck and depth == 3:
        from pyport.report import borrowed_size_warnings  # brings NumPy

        for warning in borrowed_size_warnings(deck):
            say(warning)
    if printer is None and not lists_cards:
        printer = STANDARD_STREAM

    switch_3 = Switch3(switch, pace)
    paths = [printer, punch, console, STANDARD_STREAM if lists_cards else None, trace]
    with open_outputs(paths, [data_path(data), *source.paths]) as files:
        to_printer, to_punch, to_console, to_listing, to_trace = (
            f.write if f else None for f in files
        )
        listing = _Listing(to_listing) if to_listing else None
        pages = _Counter("\f", to_printer)
        cards = _Counter("\n", to_punch, listing.write if listing else None)
        outputs = Outputs(
            pages.write,
            cards.write,
            to_console or write_error,
            say,
            to_trace,
            say if timed else None,
        )
        try:
            with switch_3.on_the_keyboard():
                if engine == "1620" or not deck:
                    run_on_1620(job, switch_3, outputs)
                else:
                    run_in_python(deck, depth, switch_3, outputs)
        except KeyboardInterrupt:
            if not deck:
                raise
            raise KeyboardInterrupt(_interruption(deck, problems_begun=pages.count)) from None
        finally:
            if listing:
                listing.flush()
    if punch is None and not lists_cards:
        say(unkept_cards(cards.count))
        if deck and is_appendix_e(deck):
            say("Appendix E is a listing of those cards; to see it, add --list")


class _Counter:
    """Counts one mark in a device's text, and passes the text on to whoever wants it."""

    def __init__(self, mark: str, *writes: Callable[[str], None] | None) -> None:
        self._mark, self._writes = mark, list(filter(None, writes))
        self.count = 0

    def write(self, text: str) -> None:
        self.count += text.count(self._mark)
        for write in self._writes:
            write(text)


class _Listing:
    """Lists cards as they are punched. Each waits to see whether the next overprints it."""

    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._waiting = ""

    def write(self, card: str) -> None:
        if not card.startswith("+"):
            self.flush()
        self._waiting += card

    def flush(self) -> None:
        cards, self._waiting = read_cards(self._waiting, "<punch>"), ""
        for line in listed_lines(cards):
            self._write(line + "\n")


def _interruption(deck: Deck, problems_begun: int) -> CommandError:
    problem = deck.problems[max(problems_begun - 1, 0)]
    words = "interrupted in the problem that starts at this card; the output so far is kept"
    return CommandError(words, f"{deck.path}:{problem.first_card}")
