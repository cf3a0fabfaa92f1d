"""A deck of data cards, from a file or by name, vetted once for both engines."""

import difflib
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from emulator.cards import Card
from emulator.decks.reading import decode, read_cards
from emulator.diagnostics import DeckError
from emulator.machine.slips import Span, find_slips
from emulator.ui.shell.inputs import STANDARD_STREAM, read_bytes, shown_name
from harness.errors import CommandError
from harness.shipped_files import DECK_DEPTHS, deck_path
from pyport.datacards import (
    FIELD_COLUMNS,
    FIELDS_A_CARD,
    MOST_BYTES,
    MOST_SIZES,
    Deck,
    parse_deck,
    read_deck,
)
from pyport.errors import InputError

# Of the slips that fortran1620 warns of, these are refused in its words. The port's reader words
# the others better, since it can name the variable.
_MISTYPINGS = ("tab", "comma", "straddle", "letter")


def data_path(name: str) -> str:
    """The file that DATA stands for. A file goes before a shipped deck of the same name."""
    if name.lower() in DECK_DEPTHS and not os.path.isfile(name):
        return str(deck_path(name.lower()))
    return name


def load_deck(name: str, depth: int | None = None) -> tuple[Deck, int]:
    """The deck, and the sizes to try for each line: `depth`, or else as many as it expects."""
    path = shown_name(name)
    saved = _read(name)
    try:
        deck = parse_deck(saved, path)
    except InputError as fault:
        if name.lower().endswith(".toml"):
            raise CommandError(
                "this is a network file; chipline deck punches its data cards, and "
                "chipline optimize takes it as it is",
                name,
            ) from None
        if fault.line:
            _refuse_mistyping(saved, path, fault.line)
        raise
    _refuse_mistyping(saved, path, sys.maxsize)

    depth = depth or (DECK_DEPTHS["appendix-e"] if is_appendix_e(deck) else 2)
    for problem in deck.problems:
        if depth == 3 and problem.line_count != 3:
            raise CommandError(
                "--depth 3 is for three lines only, as in the 1967 program, "
                f"and LINES is {problem.line_count}",
                f"{path}:{problem.first_card}",
            )
    return deck, depth


def is_appendix_e(deck: Deck) -> bool:
    """Its cards are Table II's, so only the name tells the two apart."""
    name = "appendix-e"
    return Path(deck.path).stem.lower() == name and deck.cards == read_deck(deck_path(name)).cards


def refuse_mixed_inserts(deck: Deck) -> None:
    first = deck.problems[0]
    for problem in deck.problems:
        if problem.line_count != first.line_count:
            raise CommandError(
                f"this problem has LINES = {problem.line_count} and the first has "
                f"{first.line_count}, so they need different inserts; the program holds one "
                "insert at a time: run them as separate decks",
                f"{deck.path}:{problem.first_card}",
            )


def _read(name: str) -> bytes:
    path = data_path(name)
    is_missing = path != STANDARD_STREAM and not os.path.lexists(path)
    if is_missing and difflib.get_close_matches(name.lower(), DECK_DEPTHS, cutoff=0.4):
        names = ", ".join(DECK_DEPTHS)
        raise CommandError(f"there is no such file; the decks that run by name are {names}", name)
    return read_bytes(path, MOST_BYTES)


def _refuse_mistyping(saved: bytes, path: str, last_line: int) -> None:
    cards = read_cards(decode(saved, path), path)
    for card, fields in zip(cards, _fields_on_each_card(cards), strict=False):
        if card.line > last_line or card.is_monitor_card:
            return
        spans = [Span(number * FIELD_COLUMNS, FIELD_COLUMNS, "F") for number in range(fields)]
        for slip in find_slips(card, spans):
            if slip.cause in _MISTYPINGS:
                raise DeckError(slip.diagnostic._replace(severity="error"))


def _fields_on_each_card(cards: Sequence[Card]) -> Iterator[int]:
    """How many numbers the program reads from each card, as far as the headings can be read."""
    start = 0
    while start < len(cards):
        yield 4
        heading = cards[start].text
        try:
            lines, sizes = (int(float(heading[at : at + FIELD_COLUMNS])) for at in (0, 8))
        except (ValueError, OverflowError):
            return
        if not (1 <= lines <= FIELDS_A_CARD and 1 <= sizes <= MOST_SIZES):
            return
        size_cards = [min(left, FIELDS_A_CARD) for left in range(sizes, 0, -FIELDS_A_CARD)]
        rest = [*size_cards, 7, 6, *[lines] * 6]
        yield from rest
        start += 1 + len(rest)
