"""chipline console: the 1620's console in a browser, with the thesis's jobs among its decks."""

import os
import re

import click

from emulator.ui.cli.console import decks_argument, no_browser_option, port_option, serve
from emulator.ui.cli.files import read_file
from harness.jobs import load_job, thesis_job
from harness.shipped_files import THESIS_DECKS

# The first is the one that the page opens with.
_ORDER = ("table-xi", "table-x", "table-ix", "table-iii", "table-ii", "table-i", "appendix-e")
# This combination's cost, the best so far, and the diameters of each.
_WATCHED = "XTOL XTOP D DOP"
_NUMBERS_ALONE = re.compile(r"(?=.*\.)[-+.,0-9E\s]+")


def _holds_data_cards(name: str) -> bool:
    """A program opens with words; the cold-start card of a Monitor job has no decimal point."""
    if not os.path.isfile(name):
        return False
    opening = next((card for card in read_file(name) if not card.is_blank), None)
    return opening is not None and _NUMBERS_ALONE.fullmatch(opening.text) is not None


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
        ShelfDeck(
            name,
            thesis_job(name).text,
            "Hoffman's thesis, 1967",
            THESIS_DECKS[name].description,
            _WATCHED,
        )
        for name in _ORDER
    ]
    shelf = [*thesis, *example_decks()]
    if len(decks) == 1 and _holds_data_cards(decks[0]):
        shelf.insert(
            0, ShelfDeck(os.path.basename(decks[0]), load_job(decks[0]).text, watch=_WATCHED)
        )
        decks = ()
    serve(shelf, decks, port, no_browser)
