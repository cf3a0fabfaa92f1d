"""chipline site: the console as a static site, with the thesis's jobs among its decks."""

from pathlib import Path

import click

from emulator.ui.cli.console import decks_argument
from emulator.ui.cli.site import folder_argument, publish, pyodide_option
from emulator.ui.console.catalogue import example_decks
from harness.options.common import program_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.deck_preparer import ThesisDeckPreparer


@click.command("site")
@folder_argument
@decks_argument
@program_option
@card_rate_option
@pyodide_option
def command(
    folder: Path,
    decks: tuple[str, ...],
    source: AppendixF,
    rates: dict[str, float],
    pyodide: Path | None,
) -> None:
    """Write the console as a static site, with the thesis's decks.

    Any web host can serve FOLDER, and a class then needs only a browser. Each DECK, of FORTRAN or
    of data cards for the 1967 program, is added to the page's list.
    """

    preparer = ThesisDeckPreparer(source, rates)
    publish(folder, [*preparer.thesis_decks(), *example_decks()], decks, pyodide, preparer)
