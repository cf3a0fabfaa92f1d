"""Checks and sorts a deck by the sequence numbers in columns 73 to 80.

The numbers let a dropped deck be put back in order. A data card may have a field of its own in
those columns, which must not be taken for a sequence number.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from emulator.cards import COLUMNS, Card, Place
from emulator.decks.statements import LAST_COLUMN
from emulator.diagnostics import Diagnostic, rejection, warning

_NAME_AND_NUMBER = r"(.*?) *([0-9]+)"
# A label is like LAB 0010 or DATA1010. Data such as JAN 1965, A3 or 10,030 does not match.
_LABEL = r" *[A-Z][A-Z0-9]*[- ]*0[0-9]{2,}|[A-Z][A-Z0-9]{5}[0-9]{2}"
_STATEMENT = (
    r"[ 0-9BDFI][ 0-9]{4}[ 0] *([A-Z][A-Z0-9]* *(\(.*\))? *=|(END|STOP|RETURN|CONTINUE) *$"
    r"|(FORMAT|IF|EQUIVALENCE) *\(|(READ|PRINT|PUNCH|TYPE|ACCEPT|GO *TO|DO) *[0-9(]"
    r"|(CALL|COMMON|DIMENSION|SUBROUTINE|FUNCTION|PAUSE|STOP|REWIND|BACKSPACE|ASSIGN)\b"
    r"|(READ|WRITE).*TAPE)"
)
_CONTINUATION = r"[ BDFI] {4}[^ 0]"
# These are a comment, a continuation, and any card that has a letter where a statement begins.
_LAID_OUT_AS_SOURCE = rf"[C*]| *$|{_CONTINUATION}|[ 0-9BDFI][ 0-9]{{4}}[ 0] *[A-Z]"
_ONLY_NUMBERS = r"[-+. 0-9E]*"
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
    """Return the cards whose last eight columns surely hold a sequence number, and not data."""
    numbered = list(_numbered(cards))
    names = {entry.name for entry in numbered if _is_statement(entry.card) or _is_label(entry)}
    program = _program_with_bare_numbers([entry for entry in numbered if not entry.name])
    return [
        entry
        for entry in numbered
        if (entry.name in names if entry.name else entry in program or _has_zeros_in_front(entry))
    ]


def _program_with_bare_numbers(bare: list[_Numbered]) -> set[_Numbered]:
    """Pick out the source cards from cards whose columns 73 to 80 hold a number but no name."""
    statements = [entry for entry in bare if _is_statement(entry.card)]
    if not statements:
        return set()
    program = set(statements)
    taken = {entry.number for entry in statements}
    highest = max(taken)
    last = bare.index(statements[-1])
    for index, entry in enumerate(bare):
        text = entry.card.text[:LAST_COLUMN]
        if not re.match(_LAID_OUT_AS_SOURCE, text):
            continue
        fills_a_gap = entry.number < highest and entry.number not in taken
        if index < last or (fills_a_gap and not re.fullmatch(_ONLY_NUMBERS, text)):
            program.add(entry)
    return program


def _has_zeros_in_front(entry: _Numbered) -> bool:
    """Return whether columns 73 to 80 start with 0 after a blank, as in 00000010."""
    return entry.card.text[LAST_COLUMN - 1 :].startswith(" 0")


def _is_label(entry: _Numbered) -> bool:
    return re.fullmatch(_LABEL, entry.card.text[LAST_COLUMN:]) is not None


def sequence_warnings(cards: Sequence[Card]) -> Iterator[Diagnostic]:
    """Warn of each card whose sequence number is out of order among its neighbours."""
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
    """Group neighbouring cards that share a file and a name in their sequence labels.

    A new group also starts where the numbers begin again after an END.
    """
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
    """Return the indexes of a longest non-decreasing subsequence of the numbers."""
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
    """A sorted deck. `taken_as_data` is the cards whose columns 73 to 80 were judged to be data."""

    cards: list[Card]
    taken_as_data: list[Card]


def in_sequence(cards: Sequence[Card], path: str) -> SortedDeck:
    """Sort the cards that have sequence numbers. Every other card stays where it is."""
    numbered = list(_numbered(cards))
    sequenced = _sequenced(cards)
    if not sequenced and not any(map(_is_statement, cards)):
        # With no program in the file, only these numbers can be what the user wants sorted.
        sequenced = [entry for entry in numbered if not entry.name]
    if not sequenced:
        raise rejection(path, "no card has a sequence number in columns 73 to 80")
    _check_distinct(sequenced)

    ranks = _ranks_of_names(sequenced)
    in_order = iter(sorted(sequenced, key=lambda entry: (ranks[entry.name], entry.number)))
    moving = {entry.card for entry in sequenced}
    result = [next(in_order).card if card in moving else card for card in cards]
    _check_places_known(cards, result, moving)
    _check_none_is_left_out(numbered, sequenced)
    return SortedDeck(result, [entry.card for entry in numbered if entry.card not in moving])


def _check_distinct(sequenced: list[_Numbered]) -> None:
    seen: dict[tuple[str, int], Card] = {}
    for card, name, number in sequenced:
        if (earlier := seen.setdefault((name, number), card)) is not card:
            message = f"line {earlier.line} has the same number, so their order is not known"
            raise rejection(Place(card, LAST_COLUMN + 1), message)


def _check_none_is_left_out(numbered: list[_Numbered], sequenced: list[_Numbered]) -> None:
    """Refuse a card that may be data, or a continuation card that fills a gap in the sequence."""
    numbers = sorted(entry.number for entry in sequenced if not entry.name)
    steps = [after - before for before, after in pairwise(numbers)]
    if not steps:
        return
    missing = range(numbers[0], numbers[-1], min(steps))
    present = set(numbers)
    for card, name, number in numbered:
        is_continuation = re.match(_CONTINUATION, card.text)
        if is_continuation and not name and number in missing and number not in present:
            message = f"this card may be data, or a continuation card that is numbered {number}"
            fix = "move it among the source cards, or into a file of data"
            raise rejection(Place(card, LAST_COLUMN + 1), message, fix=fix)


def _ranks_of_names(sequenced: list[_Numbered]) -> dict[str, int]:
    """Return the position in the sorted deck of each name that the sequence labels use.

    Names keep the order in which they first appear. If their cards are shuffled together, the names
    of programs go before those of data.
    """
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
