"""The command `chipline site`, which adds the thesis's decks to the static site."""

from dataclasses import replace
from pathlib import Path

import click

from emulator.ui.cli.console import material_argument
from emulator.ui.cli.site import folder_argument, publish, pyodide_option
from harness.options.columns import column_options
from harness.options.common import program_option
from harness.options.networks import sizes_option
from harness.options.rates import card_rate_option
from harness.running.appendix_f import AppendixF
from harness.running.deck_preparer import ThesisDeckPreparer
from pyport.common.sheets.choices import ColumnChoices


@click.command("site")
@folder_argument
@material_argument
@program_option
@card_rate_option
@sizes_option
@column_options
@pyodide_option
def command(
    folder: Path,
    names: tuple[str, ...],
    source: AppendixF,
    rates: dict[str, float],
    sizes: tuple[float, ...] | None,
    columns: ColumnChoices,
    pyodide: Path | None,
) -> None:
    """Write the console as a static site, with the thesis's decks.

    Any web host can serve FOLDER, and a class then needs only a browser. Each DECK is added to the
    page's list; it may be FORTRAN, a network file, or data cards for the 1967 program. A COURSE is
    a folder of lessons and exercises, such as `fortran1620 course` writes.
    """
    columns = replace(columns, must_match=len(names) <= 1)
    preparer = ThesisDeckPreparer(source, rates, sizes, columns)
    publish(folder, names, preparer.catalogue(), preparer, pyodide)
