"""fortran1620 list"""

import sys

import click

from emulator.decks.listing import listed_lines
from emulator.ui.cli.files import read_file
from emulator.ui.shell.outputs import OutputFile


@click.command("list")
@click.argument("cards")
def command(cards: str) -> None:
    """List a punched deck, obeying column 1.

    A + overprints the line before, 0 leaves an empty line and 1 starts a page. Column 1 itself is
    not printed. CARDS is a file, or - for standard input.
    """
    paper = OutputFile("<stdout>", sys.stdout)
    for line in listed_lines(read_file(cards)):
        paper.write(line + "\n")
    paper.close()
