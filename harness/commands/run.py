"""chipline run: the 1967 program on a deck of data cards."""

import re
from collections.abc import Mapping

import click

from emulator.decks.listing import listed_lines
from emulator.decks.reading import read_cards
from emulator.diagnostics import error
from emulator.ui.cli.operator import unkept_cards
from emulator.ui.shell.files import STANDARD_STREAM, OutputFile, open_outputs
from emulator.ui.shell.terminal import say, write_error
from harness.options.common import Quantity, depth_option, program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.data_decks import data_path, is_appendix_e
from harness.running.engines import Outputs, run_in_python
from harness.running.jobs import load_job
from harness.running.on_1620 import run_on_1620
from harness.running.switch_3 import Switch3


def _tests_off(word: str) -> int:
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
    type=_tests_off,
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
    lists_cards: bool,
    source: AppendixF,
    rates: dict[str, float],
    depth: int | None,
    switch: int | None,
    pace: float,
    timed: bool,
    **paths: str | None,
) -> None:
    """Run the 1967 program on a deck of data cards.

    DATA is a file, - for standard input, or one of the thesis's decks: table-i, table-ii,
    table-iii, table-ix, table-x, table-xi, appendix-e. Its LINES picks the one-, three- or
    five-line insert. At a terminal, the key 3 flips SENSE SWITCH 3 during the run.
    """
    if engine == "python" and source.folder:
        raise click.UsageError("--program is FORTRAN for the 1620: leave out --engine python")
    if engine == "python" and (paths["trace"] or timed):
        raise click.UsageError("--trace and --time are the 1620's: leave out --engine python")
    job = load_job(data, source, rates, depth)
    deck, depth = job.deck, job.depth
    say(*job.warnings)
    if deck and depth == 3:
        from pyport.report import borrowed_size_warnings  # brings NumPy

        say(*borrowed_size_warnings(deck))
    if lists_cards:
        paths["listing"] = STANDARD_STREAM
    elif paths["printer"] is None:
        paths["printer"] = STANDARD_STREAM

    switch_3 = Switch3(switch, pace)
    with open_outputs(paths, [data_path(data), *source.paths]) as files:
        paper = _Paper(files)
        console = files["console"].write if "console" in files else write_error
        trace = files["trace"].write if "trace" in files else None
        outputs = Outputs(paper.print, paper.punch, console, say, trace, say if timed else None)
        try:
            with switch_3.on_the_keyboard():
                if engine == "1620" or not deck:
                    run_on_1620(job, switch_3, outputs)
                else:
                    run_in_python(deck, depth, switch_3, outputs)
        except KeyboardInterrupt:
            if not deck:
                raise
            card = deck.problems[max(paper.pages - 1, 0)].first_card
            words = "interrupted in the problem that starts at this card; the output so far is kept"
            raise KeyboardInterrupt(error(f"{deck.path}:{card}", words)) from None
        finally:
            paper.list_waiting_cards()
    if paths["punch"] is None and not lists_cards:
        say(unkept_cards(paper.cards))
        if deck and is_appendix_e(deck):
            say("Appendix E is a listing of those cards; to see it, add --list")


class _Paper:
    """Counts pages and cards on their way to any files, and lists the cards as they are punched."""

    def __init__(self, files: Mapping[str, OutputFile]) -> None:
        self._files, self._waiting = files, ""
        self.pages = self.cards = 0

    def print(self, text: str) -> None:
        self.pages += text.count("\f")
        if "printer" in self._files:
            self._files["printer"].write(text)

    def punch(self, card: str) -> None:
        self.cards += 1
        if "punch" in self._files:
            self._files["punch"].write(card)
        if not card.startswith("+"):  # which would overprint the cards that wait
            self.list_waiting_cards()
        self._waiting += card * ("listing" in self._files)

    def list_waiting_cards(self) -> None:
        cards, self._waiting = read_cards(self._waiting, "<punch>"), ""
        for line in listed_lines(cards):
            self._files["listing"].write(line + "\n")
