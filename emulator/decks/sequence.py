"""Columns 73 to 80 as a sequence, by which a dropped deck could be put together again."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby

from emulator.cards import COLUMNS, Card, Place
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, rejection, warning

_FIELD = re.compile(r"(.*?) *([0-9]+)")
_SHORTEST_RUN = 3


def _field(card: Card) -> tuple[str, int] | None:
    """The deck's name, and the card's number in it."""
    parts = _FIELD.fullmatch(card.text[LAST_COLUMN:]) if len(card.text) <= COLUMNS else None
    return (parts[1].strip(), int(parts[2])) if parts else None


def sequence_warnings(cards: Sequence[Card]) -> Iterator[Diagnostic]:
    """Of each card that is out of order in a run that is mostly in order."""
    long_cards = (card for card in cards if len(card.text) > LAST_COLUMN)
    numbered = [(card, *field) for card in long_cards if (field := _field(card))]
    for run in _runs(numbered):
        numbers = [number for _, _, number in run]
        in_order = _longest_rise(numbers)
        is_sequence = len(set(numbers)) > 0.9 * len(run) and len(run) >= _SHORTEST_RUN
        # A data field that reaches these columns has no name before it, and seldom rises.
        if is_sequence and (run[0][1].strip(".-+0123456789") or len(in_order) >= 0.75 * len(run)):
            for index in sorted(set(range(len(run))) - in_order):
                card = run[index][0]
                label = card.text[LAST_COLUMN:].strip()
                message = f"{label} is out of sequence; the cards are taken as they lie"
                fix = "if the deck was dropped, the command `list --sort` puts it in order"
                yield warning(Place(card, LAST_COLUMN + 1), message, fix=fix)


def _runs(numbered: list[tuple[Card, str, int]]) -> Iterator[list[tuple[Card, str, int]]]:
    """The cards of each name in a file. A number that comes again after an END begins anew."""
    for _, group in groupby(numbered, lambda entry: (entry[0].path, entry[1])):
        run: list[tuple[Card, str, int]] = []
        for entry in group:
            if run and run[-1][0].text[:LAST_COLUMN].strip() == "END" and entry[2] <= run[0][2]:
                yield run
                run = []
            run.append(entry)
        yield run


def _longest_rise(numbers: Sequence[int]) -> set[int]:
    """The indexes of the most numbers that can stay where they are."""
    ends: list[int] = []  # for each length, the index that ends the lowest rise of that length
    before: list[int] = []
    for index, number in enumerate(numbers):
        length = bisect_right(ends, number, key=numbers.__getitem__)
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    kept, index = set(), ends[-1]
    while index >= 0:
        kept.add(index)
        index = before[index]
    return kept


def in_sequence(cards: Sequence[Card]) -> list[Card]:
    """Sorted by number within each name, the names in the order of their first cards.

    Cards with no number may stand before and after the others, as control cards and data do.
    """
    fields = {card: field for card in cards if (field := _field(card))}
    if not fields:
        path = cards[0].path if cards else "<deck>"
        raise rejection(path, "no card has a sequence number in columns 73 to 80")
    first, last = (cards.index(card) for card in (next(iter(fields)), next(reversed(fields))))
    seen: dict[tuple[str, int], Card] = {}
    for card in (card for card in cards[first : last + 1] if not card.is_blank):
        place = Place(card, LAST_COLUMN + 1)
        if card not in fields:
            raise rejection(place, "this card has no sequence number, so its place is not known")
        if (twin := seen.setdefault(fields[card], card)) is not card:
            message = f"line {twin.line} has the same number, so their order is not known"
            raise rejection(place, message)
    names = {name: n for n, name in enumerate(dict.fromkeys(name for name, _ in seen))}
    middle = [seen[field] for field in sorted(seen, key=lambda field: (names[field[0]], field[1]))]
    return [*cards[:first], *middle, *cards[last + 1 :]]
