"""The command `list`."""

import sys

import click

from emulator.decks.listing import listed_lines
from emulator.decks.sequence import in_sequence
from emulator.ui.cli.files import read_file
from emulator.ui.shell.files import OutputFile


@click.command("list")
@click.argument("cards")
@click.option("--sort", is_flag=True, help="Give the cards whole, in the order of columns 73-80.")
def command(cards: str, sort: bool) -> None:
    """List a punched deck, obeying column 1; or sort a dropped one.

    A + overprints the line before, 0 leaves an empty line and 1 starts a page. Column 1 itself is
    not printed. CARDS is a file, or - for standard input.
    """
    paper = OutputFile("<stdout>", sys.stdout)
    deck = read_file(cards)
    for line in (card.typed for card in in_sequence(deck)) if sort else listed_lines(deck):
        paper.write(line + "\n")
    paper.close()
