"""Finds the file that a command's DATA names, and checks data cards once for both engines."""

import os
from collections.abc import Container, Mapping

from emulator.cards import Card
from emulator.decks.mistyped_data import Span, find_mistyped_fields
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError, rejection
from emulator.ui.shell.files import STANDARD_STREAM, read_bytes, shown_name
from harness.options.rates import CDEV
from harness.running.shipped_files import THESIS_DECKS, deck_bytes, deck_path
from pyport.common.files import MAX_FILE_BYTES
from pyport.datacards import FIELD_COLUMNS, Deck, parse_deck, repunch_problem

# These kinds of typing mistake are refused with the message that fortran1620 gives as a warning.
# Other kinds are left to the port's parser, whose message can name the variable.
_MISTYPINGS = ("tab", "comma", "straddle", "letter")


def data_path(name: str) -> str:
    """Return the path for a command's DATA, which is a path or the name of a thesis deck.

    A file takes precedence over a thesis deck of the same name.
    """
    if name.lower() in THESIS_DECKS and not os.path.isfile(name):
        return deck_path(name.lower())
    return name


def read_data(name: str) -> tuple[bytes, str]:
    """Read a command's DATA: a path, - or a thesis deck. Return its bytes and a name to show."""
    path = data_path(name)
    if path != STANDARD_STREAM and not os.path.lexists(path):
        import difflib  # Only this error needs it.

        if difflib.get_close_matches(name.lower(), THESIS_DECKS, cutoff=0.4):
            fix = f"the decks that run by name are {', '.join(THESIS_DECKS)}"
            raise rejection(name, "there is no such file", fix=fix)
    return read_bytes(path, MAX_FILE_BYTES), shown_name(name)


def checked_deck(
    saved: bytes, path: str, rates: Mapping[str, float], own_inserts: Container[int] = ()
) -> Deck:
    """Parse and check the bytes of a file of data cards, and punch any `rates` into the cards.

    `own_inserts` holds the counts of pipelines for which the user wrote an insert. Raises
    `DeckError`, or the port's `InputError`.
    """

    def check_card(text: str, line: int, fields: int) -> None:
        _refuse_mistyping(Card(path, line, text.upper(), text), fields)

    deck = parse_deck(saved, path, own_inserts=own_inserts, check_card=check_card)
    if not rates:
        return deck
    prices = {key: value for key, value in rates.items() if key != CDEV}
    cards = [
        f"{card}\n"
        for problem in deck.problems
        for card in repunch_problem(problem, prices, rates.get(CDEV))
    ]
    # Cards after the last problem are kept, so that the second parse still warns of them.
    rest = read_cards(decode(saved, path), path)[len(cards) :]
    text = "".join(cards) + "".join(f"{card.typed}\n" for card in rest)
    return parse_deck(text, path, own_inserts=own_inserts)


def search_depth(deck: Deck, depth: int | None) -> int:
    """Return how many sizes to try for each pipeline: `depth`, or else 2 (3 for Appendix E).

    Raises `InputError` if that is 3 and a problem is not Hoffman's three-line network.
    """
    depth = depth or (THESIS_DECKS["appendix-e"].depth if is_appendix_e(deck) else 2)
    for problem in deck.problems if depth == 3 else ():
        if problem.line_count != 3:
            cause = "--depth 3 is for three lines only, as in the 1967 program"
            raise deck.fault(problem, f"{cause}, and LINES is {problem.line_count}")
        if problem.has_tree_cards:
            cause = "--depth 3 is for Hoffman's three-line insert only, and this tree needs another"
            raise deck.fault(problem, cause)
    return depth


def is_appendix_e(deck: Deck) -> bool:
    """Say whether a deck is Appendix E's, by its cards and its file name.

    The cards alone cannot settle it, since they are the same as Table II's.
    """
    name = "appendix-e"
    is_named = os.path.splitext(os.path.basename(deck.path))[0].lower() == name
    return is_named and deck.cards == parse_deck(deck_bytes(name)).cards


def _refuse_mistyping(card: Card, fields: int) -> None:
    """Raise `DeckError` if a card's first `fields` numbers have one of `_MISTYPINGS`."""
    spans = [Span(number * FIELD_COLUMNS, FIELD_COLUMNS, "F") for number in range(fields)]
    for mistyped in find_mistyped_fields(card, spans):
        if mistyped.cause in _MISTYPINGS:
            raise DeckError(mistyped.diagnostic._replace(severity="error"))
