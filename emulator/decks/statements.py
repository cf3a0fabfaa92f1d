"""Joins source cards into statements, keeping the card and column of every character."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from emulator.cards import Card, Place
from emulator.diagnostics import Diagnostic

LAST_COLUMN = 72
MARGIN = 6  # the statement number's five columns, and the continuation mark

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

    @classmethod
    def joined(
        cls, cards: Sequence[Card], number: int | None, pieces: Sequence[tuple[int, str]]
    ) -> Self:
        """Build a statement from its cards.

        `pieces` has a pair for each card: the column where its part starts, and that part's text.
        """
        spaced = ""
        starts = []
        for column, text in pieces:
            starts.append((len(spaced), column))
            spaced += text
        offsets = tuple([n for n, character in enumerate(spaced.rstrip(" ")) if character != " "])
        return cls(tuple(cards), number, spaced, spaced.replace(" ", ""), offsets, tuple(starts))

    def place(self, index: int = 0) -> Place:
        """Return the card and column of a character of `text`, or the column after the last."""
        if index < len(self.offsets):
            return self.spaced_place(self.offsets[index])
        card, column = self.spaced_place(self.offsets[-1] if self.offsets else 0)
        return Place(card, column + bool(self.offsets))

    def spaced_place(self, index: int) -> Place:
        """Return the card and column of the character at `index` in `spaced`."""
        n = len(self.cards) - 1
        while self.card_starts[n][0] > index:
            n -= 1
        start, column = self.card_starts[n]
        return Place(self.cards[n], column + index - start)

    @property
    def start(self) -> tuple[str, int]:
        """The path and line of the statement's first card, by which a breakpoint names it."""
        return self.cards[0].path, self.cards[0].line

    @property
    def number_place(self) -> Place:
        """The place of the statement's number."""
        first = self.cards[0]
        return Place(first, len(first.text) - len(first.text.lstrip()) + 1)

    def __str__(self) -> str:
        """Return the statement on one line, for a person to read."""
        number = "" if self.number is None else f"{self.number} "
        return number + " ".join(self.spaced.split())


def outside_parentheses(text: str) -> str:
    """Blank all that is inside parentheses, and keep the outermost parentheses themselves."""
    depth = 0
    kept = []
    for character in text:
        depth -= character == ")"
        kept.append(character if depth <= 0 else " ")
        depth += character == "("
    return "".join(kept)


def without_tabs(card: Card) -> Card:
    """Expand a source card's tabs.

    A leading tab reaches column 7, or column 6 if a continuation digit follows it.
    """
    if "\t" not in card.text:
        return card
    text, typed = card.text, card.typed
    if margin := _TAB_IN_MARGIN.match(text):
        rest = text[margin.end() :].replace("\t", " ")
        is_marked = not margin[1].strip() and re.match("[1-9]", rest)
        continues = is_marked and not _NUMBERED_STATEMENT.match(rest)
        lead = " " * (MARGIN - 1) if continues else margin[1].ljust(MARGIN)
        text, typed = lead + rest, lead + typed[margin.end() :]
    return card._replace(text=text.replace("\t", " "), typed=typed.replace("\t", " "))


class CardRules(ABC):
    """One compiler's rules for source cards: comments, continuations, numbers and END."""

    continuation_cards: int  # the most that one statement may have
    comments_end_statements: bool
    four_eight: str  # the character that is punched in rows 4 and 8

    @abstractmethod
    def join(self, cards: Sequence[Card]) -> SourceStatement:
        """Return the statement that a first card and its continuation cards hold."""

    def warnings(self, cards: Sequence[Card]) -> Iterable[Diagnostic]:
        """Warn of cards that are legal, but whose first six columns were probably mistyped."""
        return ()

    def readable(self, card: Card) -> str:
        """Return the part of a card that the compiler reads."""
        return card.text[:LAST_COLUMN]

    def is_skipped(self, card: Card) -> bool:
        """Return whether a card is a comment or blank."""
        return card.is_comment or not self.readable(card).strip()

    def is_continuation(self, card: Card) -> bool:
        """Return whether a card continues the statement before it."""
        return self.readable(card)[MARGIN - 1 : MARGIN] not in ("", " ", "0")

    def is_end(self, card: Card) -> bool:
        """Test for the END card. It is judged alone, since the next card may be data."""
        if "D" not in card.text or self.is_skipped(card) or self.is_continuation(card):
            return False
        text = self.join([card]).text
        return text.startswith("END") and "=" not in text and text.count("(") == text.count(")")

    def statements(self, cards: Sequence[Card]) -> Iterator[SourceStatement]:
        """Yield each statement. The checker reports one that starts with a continuation card."""
        group: list[Card] = []
        for card in cards:
            skipped = self.is_skipped(card)
            ends = self.comments_end_statements if skipped else not self.is_continuation(card)
            if group and ends:
                yield self.join(group)
                group = []
            if not skipped:
                group.append(card)
        if group:
            yield self.join(group)
