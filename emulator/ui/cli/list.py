"""The command `list`."""

import sys

import click

from emulator.cards import Card, Place
from emulator.decks.listing import listed_lines
from emulator.decks.sequence import in_sequence
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, plural
from emulator.ui.cli.files import read_file
from emulator.ui.shell.files import STANDARD_STREAM, OutputFile, check_outputs, shown_name
from emulator.ui.shell.terminal import escaped, say


@click.command("list")
@click.argument("cards")
@click.option("--sort", is_flag=True, help="Print whole cards, in the order of columns 73-80.")
def command(cards: str, sort: bool) -> None:
    """List a punched deck, obeying column 1; or sort a dropped one.

    A + overprints the line before, 0 leaves an empty line and 1 starts a page. Column 1 itself is
    not printed. CARDS is a file, or - for standard input.
    """
    check_outputs({"the listing": STANDARD_STREAM}, [cards])
    paper = OutputFile("<stdout>", sys.stdout)
    deck = read_file(cards)
    for line in _sorted_lines(deck, shown_name(cards)) if sort else listed_lines(deck):
        paper.write(line + "\n")
    paper.close()


def _sorted_lines(deck: list[Card], name: str) -> list[str]:
    cards, taken_as_data = in_sequence(deck, name)
    if taken_as_data:
        count = plural(len(taken_as_data), "card")
        message = f"columns 73-80 look like data on {count} from here on, so those are not sorted"
        say(str(Diagnostic("note", Place(taken_as_data[0], LAST_COLUMN + 1), message)))
    # A file or a pipe gets each card as it was typed, but a terminal gets no control codes.
    return [escaped(card.typed) if sys.stdout.isatty() else card.typed for card in cards]
