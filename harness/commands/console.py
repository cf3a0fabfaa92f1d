"""chipline console: the 1620's console in a browser, with the thesis's jobs among its decks."""

import os
import re

import click

from emulator.ui.cli.console import decks_argument, no_browser_option, port_option, serve
from emulator.ui.cli.files import read_file
from harness.shipped_files import DECK_DEPTHS, deck_path, program_text

# The first is the one that the page opens with.
_TITLES = {
    "table-xi": "Libby, Bonners Ferry and Sandpoint to Thompson Falls",
    "table-x": "Libby and Sandpoint to Thompson Falls",
    "table-ix": "Libby to Thompson Falls",
    "table-iii": "the sample five-line network",
    "table-ii": "the sample three-line network",
    "table-i": "the sample line",
    "appendix-e": "three lines, three sizes tried for each",
}
# This combination's cost, the best so far, and the diameters of each.
_WATCHED = "XTOL XTOP D DOP"
_LINES_COLUMNS = slice(0, 8)
_NUMBERS_ALONE = re.compile(r"(?=.*\.)[-+.,0-9E\s]+")


def _job_text(name: str) -> str:
    data = deck_path(name).read_text(encoding="ascii")
    return program_text(int(float(data[_LINES_COLUMNS])), DECK_DEPTHS[name]) + data


def _holds_data_cards(name: str) -> bool:
    """A program opens with words; the cold-start card of a Monitor job has no decimal point."""
    if not os.path.isfile(name):
        return False
    opening = next((card for card in read_file(name) if not card.is_blank), None)
    return opening is not None and _NUMBERS_ALONE.fullmatch(opening.text) is not None


def _own_job_text(path: str) -> str:
    from harness.data_decks import load_deck, refuse_mixed_inserts

    deck, depth = load_deck(path)
    refuse_mixed_inserts(deck)
    data = "".join(card + "\n" for card in deck.cards)
    return program_text(deck.problems[0].line_count, depth) + data


@click.command("console")
@decks_argument
@port_option
@no_browser_option
def command(decks: tuple[str, ...], port: int | None, no_browser: bool) -> None:
    """Operate the 1620 in a browser, with the thesis's decks.

    A DECK is a name such as table-xi, a file of data cards for the 1967 program, or a FORTRAN
    deck of your own. Press START, turn on switch 3 part-way, and the program leaves its search and
    prints the best so far.
    """
    from emulator.ui.console.shelf import ShelfDeck, example_decks

    thesis = [
        ShelfDeck(name, _job_text(name), "Hoffman's thesis, 1967", title, _WATCHED)
        for name, title in _TITLES.items()
    ]
    shelf = [*thesis, *example_decks()]
    if len(decks) == 1 and _holds_data_cards(decks[0]):
        shelf.insert(
            0, ShelfDeck(os.path.basename(decks[0]), _own_job_text(decks[0]), watch=_WATCHED)
        )
        decks = ()
    serve(shelf, decks, port, no_browser)
