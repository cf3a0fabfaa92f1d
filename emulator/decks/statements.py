"""Joins source cards into statements, keeping the card and column of every character."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emulator.cards import RECORD_MARK, Card, Place

LAST_COLUMN = 72
MARGIN = 6  # the statement number's five columns, and the continuation mark
CONTINUATION_CARDS = 4

_NUMBER = re.compile(r" *([0-9]+)")
_TAB_IN_MARGIN = re.compile(r"([0-9 ]{0,5}| {5}\S| {6})\t")
_NUMBERED_STATEMENT = re.compile(
    r"[0-9]+ +(CALL|CONTINUE|DO|END|FORMAT|GO|IF|PAUSE|PRINT|PUNCH|READ|RETURN|STOP|TYPE|ACCEPT"
    r"|[A-Z][A-Z0-9]* *(\([^=]*\))? *=[^,]*(\(|$))"
)


class SourceStatement(NamedTuple):
    """A statement's characters after its number.

    `spaced` keeps the blanks, out to column 72 of each card, because H fields count them.
    `text` has none, and `offsets` gives each of its characters' index in `spaced`.
    """

    cards: tuple[Card, ...]
    number: int | None
    spaced: str
    text: str
    offsets: tuple[int, ...]
    card_starts: tuple[tuple[int, int], ...]  # each card's first index in `spaced`, and its column

    def place(self, index: int = 0) -> Place:
        """Where a character of `text` stands; past the end, the column after the last one."""
        if index < len(self.offsets):
            return self.spaced_place(self.offsets[index])
        card, column = self.spaced_place(self.offsets[-1] if self.offsets else 0)
        return Place(card, column + bool(self.offsets))

    def spaced_place(self, index: int) -> Place:
        n = len(self.cards) - 1
        while self.card_starts[n][0] > index:
            n -= 1
        start, column = self.card_starts[n]
        return Place(self.cards[n], column + index - start)

    @property
    def number_place(self) -> Place:
        first = self.cards[0]
        return Place(first, len(first.text) - len(first.text.lstrip()) + 1)

    def __str__(self) -> str:
        """The statement on one line, for a person to read."""
        number = "" if self.number is None else f"{self.number} "
        return number + " ".join(self.spaced.split())


def outside_parentheses(text: str) -> str:
    """The text with all that is inside parentheses blanked, and the outermost ones kept."""
    depth, kept = 0, []
    for character in text:
        depth -= character == ")"
        kept.append(character if depth <= 0 else " ")
        depth += character == "("
    return "".join(kept)


def without_tabs(card: Card) -> Card:
    """A source card whose leading tab reaches column 7, or column 6 before a continuation digit."""
    if "\t" not in card.text:
        return card
    text, typed = card.text, card.typed
    if margin := _TAB_IN_MARGIN.match(text):
        rest = text[margin.end() :].replace("\t", " ")
        continues = (
            not margin[1].strip()
            and re.match("[1-9]", rest) is not None
            and not _NUMBERED_STATEMENT.match(rest)
        )
        lead = " " * (MARGIN - 1) if continues else margin[1].ljust(MARGIN)
        text, typed = lead + rest, lead + typed[margin.end() :]
    return card._replace(text=text.replace("\t", " "), typed=typed.replace("\t", " "))


def is_comment(card: Card) -> bool:
    return card.text.startswith("C")  # 1620: whatever follows, even CALL EXIT


def is_skipped(card: Card) -> bool:
    return is_comment(card) or not _readable(card).strip()


def is_continuation(card: Card) -> bool:
    # 1620: only the second digit of the character's code is looked at, so + and - count as blank.
    return _readable(card)[MARGIN - 1 : MARGIN] not in ("", " ", "0", "+", "-")


def _readable(card: Card) -> str:
    return card.text[:LAST_COLUMN].partition(RECORD_MARK)[0]  # 1620: a record mark ends the card


def is_end(card: Card) -> bool:
    """Whether the source stops here. No continuation is looked for: the next card may be data."""
    if "D" not in card.text or is_skipped(card) or is_continuation(card):
        return False
    text = join([card]).text
    return text.startswith("END") and "=" not in text and text.count("(") == text.count(")")


def join(cards: Sequence[Card]) -> SourceStatement:
    """The statement that a first card and its continuation cards hold."""
    pieces, length, number = [], 0, None
    card_starts: list[tuple[int, int]] = []
    for card in cards:
        columns = _readable(card)
        if RECORD_MARK not in card.text[:LAST_COLUMN]:
            columns = columns.ljust(LAST_COLUMN)
        skipped = MARGIN
        if not card_starts:
            # 1620: all of a first card is text but column 6, so a number or a statement may
            # start anywhere.
            if not is_continuation(card):
                columns = f"{columns[: MARGIN - 1]} {columns[MARGIN:]}"
            digits = _NUMBER.match(columns)
            number, skipped = (int(digits[1]), digits.end()) if digits else (None, 0)
        card_starts.append((length, skipped + 1))
        pieces.append(columns[skipped:])
        length += len(pieces[-1])
    spaced = "".join(pieces)
    offsets = tuple([n for n, character in enumerate(spaced.rstrip(" ")) if character != " "])
    return SourceStatement(
        tuple(cards), number, spaced, spaced.replace(" ", ""), offsets, tuple(card_starts)
    )


def statements(cards: Sequence[Card]) -> Iterator[SourceStatement]:
    """Each statement in turn. One that starts with a continuation card is left to the checker."""
    group: list[Card] = []
    for card in cards:
        # 1620: a comment or blank card ends the statement before it.
        if group and (is_skipped(card) or not is_continuation(card)):
            yield join(group)
            group = []
        if not is_skipped(card):
            group.append(card)
    if group:
        yield join(group)
