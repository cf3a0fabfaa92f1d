"""How the 7090's compiler read the columns of a source card."""

import re
from collections.abc import Sequence

from emulator.cards import Card
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, SourceStatement

# In column 1, these letters mark Boolean, double precision, functions as arguments, and complex.
MARKS = "BDFI"
STATEMENT_NUMBERS = 1 << 15  # 7090: a larger statement number loses its high bits
_TEXT_COUNT = re.compile(r"[=(,+\-*/] *([0-9][0-9 ]*)H")


class CardRules7090(CardRules):
    """The 7090's rules, under which the number and the statement keep strictly to their columns."""

    continuation_cards = 9
    four_eight = "'"
    comments_end_statements = False

    def is_skipped(self, card: Card) -> bool:
        return super().is_skipped(card) or card.text.startswith("*")

    def is_end(self, card: Card) -> bool:
        if "D" not in card.text or self.is_skipped(card) or self.is_continuation(card):
            return False
        statement = card.text[MARGIN:LAST_COLUMN].replace(" ", "")
        return re.fullmatch(r"END(\([^=]*)?", statement) is not None

    def join(self, cards: Sequence[Card]) -> SourceStatement:
        digits = number_field(cards[0])
        number = int(digits) % STATEMENT_NUMBERS if re.fullmatch("[0-9]+", digits) else None
        pieces = [(MARGIN + 1, self.readable(card).ljust(LAST_COLUMN)[MARGIN:]) for card in cards]
        source = SourceStatement.joined(cards, number or None, pieces)
        has_text = "H" in source.text and not source.text.startswith("FORMAT(")
        return _without_hollerith_text(source) if has_text else source


def number_field(card: Card) -> str:
    """Return the text of columns 1 to 5, without blanks or a B, D, F or I in column 1."""
    start = 1 if card.text[:1] in MARKS else 0
    return card.text[start : MARGIN - 1].replace(" ", "")


def mark_of(source: SourceStatement) -> str:
    """Return column 1 of a statement's first card, which may hold one of `MARKS`."""
    return source.cards[0].text[0]


def _without_hollerith_text(source: SourceStatement) -> SourceStatement:
    """Hide the characters after each nH from the parser, since they may be anything."""
    hidden: set[int] = set()
    end = 0
    while count := _TEXT_COUNT.search(source.spaced, end):
        end = min(count.end() + int(count[1].replace(" ", "")), len(source.spaced))
        hidden.update(range(count.end(), end))
    offsets = tuple(offset for offset in source.offsets if offset not in hidden)
    return source._replace(text="".join(source.spaced[n] for n in offsets), offsets=offsets)


CARD_RULES = CardRules7090()
