"""Makes one deck out of the files that a user opens in the page, and chooses its machine."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from emulator.api import check
from emulator.decks.reading import decode, read_cards
from emulator.machines import MACHINE_NAMES
from emulator.ui.console.catalogue import CatalogueDeck, DeckPreparer
from emulator.ui.console.stacking import source_first

# Save names a deck as in lights.7090.deck, and a browser may then add " (1)" before the last dot.
_MACHINE_IN_NAME = re.compile(rf"\.({'|'.join(MACHINE_NAMES)})\b")


class File(NamedTuple):
    """A file that the user has chosen or dropped."""

    name: str
    content: bytes


def deck_of_files(files: Sequence[File], machine: str, preparer: DeckPreparer) -> CatalogueDeck:
    """Stack the files for this machine, with source ahead of data. Raises `DeckError`."""
    if len(files) == 1 and (deck := preparer.converted(files[0].content, files[0].name)):
        return deck
    cards = [read_cards(decode(file.content, file.name), file.name) for file in files]
    in_order = source_first(cards, machine) if len(cards) > 1 else cards
    name = next((part[0].path for part in in_order if part), files[0].name)
    return preparer.opened(in_order, name, machine)


class OpenedDeck(NamedTuple):
    """A deck that has been made of files, and what is known of its machine."""

    deck: CatalogueDeck
    names_machine: bool  # whether a file says which machine it is for
    compiles_on: str | None = None  # another machine, if the deck has errors only on its own


def opened_deck(files: Sequence[File], machine: str, preparer: DeckPreparer) -> OpenedDeck:
    """Return the files as a deck for `machine`, unless they name another.

    A file names its machine in its own name, or in the label that Hand in gives it. Errors are no
    proof of which machine a deck is for, so the page only offers the one on which it compiles.
    """
    from emulator.marking.hand_in import label_of  # Marking is slow to import on a site.

    deck = deck_of_files(files, machine, preparer)
    marks = (_MACHINE_IN_NAME.search(file.name) for file in files)
    named = next((mark[1] for mark in marks if mark), None)
    if label := label_of(read_cards(deck.text, deck.name)):
        deck = deck._replace(exercise=label.exercise)
        named = label.machine
    if named in MACHINE_NAMES:
        return OpenedDeck(deck._replace(machine=named), names_machine=True)
    if _compiles(deck.text, deck.machine):
        return OpenedDeck(deck, names_machine=False)
    others = (it for it in MACHINE_NAMES if it != deck.machine and _compiles(deck.text, it))
    return OpenedDeck(deck, names_machine=False, compiles_on=next(others, None))


def _compiles(text: str, machine: str) -> bool:
    return all(found.severity != "error" for found in check(text, machine=machine))
