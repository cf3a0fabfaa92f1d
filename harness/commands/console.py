"""The command `chipline console`, which adds the thesis's decks to the 1620's console."""

import click

from emulator.ui.cli.console import material_argument, no_browser_option, port_option, serve
from harness.options.columns import column_options
from harness.options.common import program_option
from harness.options.networks import sizes_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.deck_preparer import ThesisDeckPreparer
from pyport.common.sheets.choices import ColumnChoices


@click.command("console")
@material_argument
@program_option
@card_rate_option
@sizes_option
@column_options
@port_option
@no_browser_option
def command(
    names: tuple[str, ...],
    source: AppendixF,
    rates: dict[str, float],
    sizes: tuple[float, ...] | None,
    columns: ColumnChoices,
    port: int | None,
    no_browser: bool,
) -> None:
    """Operate the 1620 in a browser, with the thesis's decks.

    A DECK is a name such as table-xi, a network file, a file of data cards for the 1967 program,
    or a FORTRAN deck of your own. A COURSE is a folder of lessons and exercises. With a thesis deck
    running, turn on switch 3, and the program leaves its search and prints the best so far.
    """
    preparer = ThesisDeckPreparer(source, rates, sizes, columns)
    serve(names, preparer.catalogue(), preparer, port, no_browser)
