"""Lays the statements and the other lines of a scan out as cards."""

from collections.abc import Iterator, Mapping, Sequence

from emulator.cards import Card
from emulator.decks.reading import as_punched
from emulator.decks.statements import MARGIN
from emulator.restoring.formats import is_format
from emulator.restoring.parsing import WIDTH, split_number
from emulator.restoring.readings import Item, Kept, Reading, Statement


def deck_of(
    items: Sequence[Item], readings: Mapping[Statement, Reading] | None = None
) -> list[Card]:
    """Return the restored deck's cards, each with the number of its line in the scan.

    A statement that is in `readings` is laid out with that reading in place of its preferred one.
    """
    cards = []
    for item in items:
        if isinstance(item, Kept):
            cards.append(_card(item.source, item.card))
        elif isinstance(item, Statement):
            texts = cards_for(item, (readings or {}).get(item, item.reading))
            last = len(item.lines) - 1
            cards += [_card(item.lines[min(n, last)], text) for n, text in enumerate(texts)]
    return cards


def _card(source: Card, text: str) -> Card:
    return source._replace(text=as_punched(text), typed=text)


def cards_for(statement: Statement, reading: Reading) -> list[str]:
    """Return the text of each card of a statement.

    An uncorrected statement that is already in its columns is kept as typed. Otherwise all its
    cards are laid out afresh.
    """
    if statement.is_in_columns and is_as_scanned(statement, reading):
        return [line.typed for line in statement.lines]
    digits, start = split_number(reading.text)
    if len(digits) + len(statement.column_one) >= MARGIN or start == len(reading.text):
        digits = ""
        start = 0
    margin = statement.column_one + digits.rjust(MARGIN - 1 - len(statement.column_one)) + " "
    cards = []
    for number, text in enumerate(_pieces(reading.text[start:], is_format(reading.text))):
        continuation = str((number - 1) % 9 + 1).rjust(MARGIN)
        cards.append(((continuation if number else margin) + text).rstrip())
    return cards


def is_as_scanned(statement: Statement, reading: Reading) -> bool:
    """Return whether a reading changes nothing but the columns and blanks that have no meaning."""
    is_padded = reading.padding_cost and reading.text.count(" ") > statement.scanned.count(" ")
    return not (reading.edits or reading.guesses or is_padded)


def _pieces(text: str, is_a_format: bool) -> Iterator[str]:
    """Yield columns 7 to 72 of each card, breaking where the scan does and where a card is full."""
    for line in filter(str.strip, text.split("\n")):
        if len(line) > WIDTH and not is_a_format and not _has_text_constant(line):
            line = line.replace(" ", "")
        yield from (line[start : start + WIDTH] for start in range(0, len(line), WIDTH))


def _has_text_constant(line: str) -> bool:
    return any(f"{digit}H" in line for digit in "0123456789")
