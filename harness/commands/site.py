"""chipline site: the console as a static site, with the thesis's jobs among its decks."""

from pathlib import Path

import click

from emulator.ui.cli.console import decks_argument
from emulator.ui.cli.site import folder_argument, publish, pyodide_option
from emulator.ui.console.shelf import example_decks
from harness.appendix_f import AppendixF
from harness.clerk import ThesisClerk
from harness.options import program_option
from harness.rates import card_rate_option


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

    clerk = ThesisClerk(source, rates)
    publish(folder, [*clerk.thesis_decks(), *example_decks()], decks, pyodide, clerk)
