"""chipline console: the 1620's console in a browser, with the thesis's jobs among its decks."""

import click

from emulator.ui.cli.console import decks_argument, no_browser_option, port_option, serve
from emulator.ui.console.catalogue import example_decks
from harness.options.common import program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.deck_preparer import ThesisDeckPreparer


@click.command("console")
@decks_argument
@program_option
@card_rate_option
@port_option
@no_browser_option
def command(
    decks: tuple[str, ...],
    source: AppendixF,
    rates: dict[str, float],
    port: int | None,
    no_browser: bool,
) -> None:
    """Operate the 1620 in a browser, with the thesis's decks.

    A DECK is a name such as table-xi, a file of data cards for the 1967 program, or a FORTRAN
    deck of your own. Press START, turn on switch 3 part-way, and the program leaves its search and
    prints the best so far.
    """

    preparer = ThesisDeckPreparer(source, rates)
    serve([*preparer.thesis_decks(), *example_decks()], decks, port, no_browser, preparer)
