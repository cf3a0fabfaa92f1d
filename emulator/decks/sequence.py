"""Reads columns 73 to 80 as a sequence, by which a dropped deck could be put together again.

A data card may have a field of its own in those columns, which must not be taken for a sequence.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from emulator.cards import COLUMNS, Card, Place
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, rejection, warning

_NAME_AND_NUMBER = r"(.*?) *([0-9]+)"
_PART_OF_A_NUMBER = r"[-+. 0-9]*([.0-9] *E[-+ ]*)?"
_PLAIN_LABEL = r".*([^ 0-9]| 0)[0-9]+"  # as in DATA0010 or LAB 0010, but not JAN 1965
_STATEMENT = (
    r"[ 0-9BDFI][ 0-9]{4}[ 0] *([A-Z][A-Z0-9]* *(\(.*\))? *=|(END|STOP|RETURN|CONTINUE) *$"
    r"|(FORMAT|IF|EQUIVALENCE) *\(|(READ|PRINT|PUNCH|TYPE|ACCEPT|GO *TO|DO) *[0-9(]"
    r"|(CALL|COMMON|DIMENSION|SUBROUTINE|FUNCTION|PAUSE|STOP|REWIND|BACKSPACE|ASSIGN)\b"
    r"|(READ|WRITE).*TAPE)"
)
_COMMENT_OR_CONTINUATION = r"[C*]| *$| {5}[^ 0].*[A-Z(),*/=]"
_SHORTEST_RUN = 3


class _Numbered(NamedTuple):
    """A card, with the deck's name and the card's number from its last eight columns."""

    card: Card
    name: str
    number: int


def _numbered(cards: Sequence[Card]) -> Iterator[_Numbered]:
    """Yield each card whose last eight columns end in digits, whatever those digits mean."""
    for card in cards:
        is_labelled = LAST_COLUMN < len(card.text) <= COLUMNS
        if is_labelled and (field := re.fullmatch(_NAME_AND_NUMBER, card.text[LAST_COLUMN:])):
            yield _Numbered(card, field[1].strip(), int(field[2]))


def _is_statement(card: Card) -> bool:
    return re.match(_STATEMENT, card.text[:LAST_COLUMN]) is not None


def _sequenced(cards: Sequence[Card]) -> list[_Numbered]:
    """Return the cards whose last eight columns are surely a sequence, and no field of data."""
    numbered = list(_numbered(cards))
    statements = [n for n, entry in enumerate(numbered) if _is_statement(entry.card)]
    names = {numbered[n].name for n in statements}
    names |= {entry.name for entry in numbered if _is_label(entry)}
    chosen = []
    for index, entry in enumerate(numbered):
        text = entry.card.text
        if entry.name:
            is_sequenced = entry.name in names
        else:
            is_among_source = bool(statements) and index < statements[-1]
            is_sequenced = (
                _is_statement(entry.card)
                or (
                    is_among_source and bool(re.match(_COMMENT_OR_CONTINUATION, text[:LAST_COLUMN]))
                )
                or text[LAST_COLUMN - 1 :].startswith(" 0")  # zeros in front, and set apart
            )
        if is_sequenced:
            chosen.append(entry)
    return chosen


def _is_label(entry: _Numbered) -> bool:
    is_plain = re.fullmatch(_PLAIN_LABEL, entry.card.text[LAST_COLUMN:])
    return bool(is_plain) and not re.fullmatch(_PART_OF_A_NUMBER, entry.name)


def sequence_warnings(cards: Sequence[Card]) -> Iterator[Diagnostic]:
    """Warn of each card that is out of order in a run of numbered cards."""
    for run in _runs(_sequenced(cards)):
        numbers = [entry.number for entry in run]
        in_order = _longest_rise(numbers)
        is_sequence = len(set(numbers)) > 0.9 * len(run) and len(run) >= _SHORTEST_RUN
        if is_sequence and (run[0].name or len(in_order) >= 0.75 * len(run)):
            for index in sorted(set(range(len(run))) - in_order):
                card = run[index].card
                label = card.text[LAST_COLUMN:].strip()
                message = f"{label} is out of sequence; the cards are taken as they lie"
                fix = "if the deck was dropped, the command `list --sort` puts it in order"
                yield warning(Place(card, LAST_COLUMN + 1), message, fix=fix)


def _runs(numbered: list[_Numbered]) -> Iterator[list[_Numbered]]:
    """Group neighbouring cards of one name and file. After an END, the numbers may start again."""
    for _, group in groupby(numbered, lambda entry: (entry.card.path, entry.name)):
        run: list[_Numbered] = []
        for entry in group:
            follows_end = run and run[-1].card.text[:LAST_COLUMN].strip() == "END"
            if follows_end and entry.number <= run[0].number:
                yield run
                run = []
            run.append(entry)
        yield run


def _longest_rise(numbers: Sequence[int]) -> set[int]:
    """Return the indexes of a longest subsequence that never falls. Those cards need not move."""
    ends: list[int] = []  # for each length, the index that ends the lowest rise of that length
    before: list[int] = []
    for index, number in enumerate(numbers):
        length = bisect_right(ends, number, key=numbers.__getitem__)
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    kept = set()
    index = ends[-1]
    while index >= 0:
        kept.add(index)
        index = before[index]
    return kept


class SortedDeck(NamedTuple):
    """A deck in order, and those of its cards whose last columns were taken as data."""

    cards: list[Card]
    taken_as_data: list[Card]


def in_sequence(cards: Sequence[Card]) -> SortedDeck:
    """Sort the cards that have sequence numbers. Every other card stays where it is."""
    numbered = list(_numbered(cards))
    sequenced = _sequenced(cards)
    if not sequenced and not any(map(_is_statement, cards)):
        # With no program in the file, only these numbers can be what the user wants sorted.
        sequenced = [entry for entry in numbered if not entry.name]
    if not sequenced:
        path = cards[0].path if cards else "<deck>"
        raise rejection(path, "no card has a sequence number in columns 73 to 80")
    _check_distinct(sequenced)

    ranks = _ranks_of_names(sequenced)
    in_order = iter(sorted(sequenced, key=lambda entry: (ranks[entry.name], entry.number)))
    moving = {entry.card for entry in sequenced}
    result = [next(in_order).card if card in moving else card for card in cards]
    _check_places_known(cards, result, moving)
    return SortedDeck(result, [entry.card for entry in numbered if entry.card not in moving])


def _check_distinct(sequenced: list[_Numbered]) -> None:
    seen: dict[tuple[str, int], Card] = {}
    for card, name, number in sequenced:
        if (earlier := seen.setdefault((name, number), card)) is not card:
            message = f"line {earlier.line} has the same number, so their order is not known"
            raise rejection(Place(card, LAST_COLUMN + 1), message)


def _ranks_of_names(sequenced: list[_Numbered]) -> dict[str, int]:
    """Order the names as their first cards lie. If they are mixed, programs go before data."""
    names = list(dict.fromkeys(entry.name for entry in sequenced))
    if len(list(groupby(entry.name for entry in sequenced))) > len(names):
        programs = {entry.name for entry in sequenced if _is_statement(entry.card)}
        names.sort(key=lambda name: name not in programs)
    return {name: rank for rank, name in enumerate(names)}


def _check_places_known(before: Sequence[Card], after: Sequence[Card], moving: set[Card]) -> None:
    """Refuse a punched card with no number if sorting would carry other cards past it."""
    furthest = 0  # the last line of the file that has been placed so far
    for old, new in zip(before, after, strict=True):
        if old not in moving and not old.is_blank and furthest > old.line:
            message = "this card has no sequence number, so its place among the others is not known"
            fix = "give it a number, or move it before or after the numbered cards"
            raise rejection(Place(old, LAST_COLUMN + 1), message, fix=fix)
        furthest = max(furthest, new.line)
