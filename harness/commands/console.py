"""chipline console: the 1620's console in a browser, with the thesis's jobs among its decks."""

import click

from emulator.ui.cli.console import decks_argument, no_browser_option, port_option, serve
from emulator.ui.console.shelf import example_decks
from harness.appendix_f import AppendixF
from harness.clerk import ThesisClerk
from harness.options import program_option
from harness.rates import card_rate_option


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

    clerk = ThesisClerk(source, rates)
    serve([*clerk.thesis_decks(), *example_decks()], decks, port, no_browser, clerk)
