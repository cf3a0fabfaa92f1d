"""How the 1620's compiler read the columns of a source card."""

import re
from collections.abc import Iterator, Sequence

from emulator.cards import RECORD_MARK, Card, Place
from emulator.decks.columns import START_IN_SEVEN
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, SourceStatement
from emulator.diagnostics import Diagnostic, warning

USE_COLUMNS = "the 1620 has no free form: put numbers in columns 1-5, and statements in 7-72"
_CONTINUES = "column 6 is not blank, so this card continues the last and columns 1 to 6 are lost"
_MOST_WARNED_SINGLY = 2  # with more such cards, the whole deck is taken to be free form
# A card with a blank margin needs no warning, and a misread Monitor card gets its own error.
_NEEDS_NO_WARNING = re.compile(r" {6}|ZZ[JFX][0O]")
_MODES_OF_THE_7090 = {"D": "double-precision", "I": "complex", "B": "Boolean"}
_NUMBER = re.compile(r" *([0-9]+)")


class CardRules1620(CardRules):
    """The 1620's rules, under which a statement may start in almost any column."""

    continuation_cards = 4
    four_eight = "@"
    comments_end_statements = True  # 1620: and so does a blank card

    def readable(self, card: Card) -> str:
        return card.text[:LAST_COLUMN].partition(RECORD_MARK)[0]  # 1620: a record mark ends a card

    def is_continuation(self, card: Card) -> bool:
        # 1620: only the second digit of the character's code is looked at, so + and - are blank.
        return self.readable(card)[MARGIN - 1 : MARGIN] not in ("", " ", "0", "+", "-")

    def join(self, cards: Sequence[Card]) -> SourceStatement:
        pieces: list[tuple[int, str]] = []
        number = None
        for card in cards:
            columns = self.readable(card)
            if RECORD_MARK not in card.text[:LAST_COLUMN]:
                columns = columns.ljust(LAST_COLUMN)
            skipped = MARGIN
            if not pieces:
                # 1620: all of a first card is text but column 6, so a number or a statement may
                # start anywhere.
                if not self.is_continuation(card):
                    columns = f"{columns[: MARGIN - 1]} {columns[MARGIN:]}"
                digits = _NUMBER.match(columns)
                number, skipped = (int(digits[1]), digits.end()) if digits else (None, 0)
            pieces.append((skipped + 1, columns[skipped:]))
        return SourceStatement.joined(cards, number, pieces)

    def warnings(self, cards: Sequence[Card]) -> Iterator[Diagnostic]:
        cards = [c for c in cards if not c.is_comment and not _NEEDS_NO_WARNING.match(c.text)]
        overlapping = list(filter(self._has_text_in_column_six, cards))
        if is_free_form := len(overlapping) > _MOST_WARNED_SINGLY:
            message = (
                f"{len(overlapping)} cards from here on have text in column 6, as free-form Fortran"
                " does; to the 1620 that column marks a continuation card"
            )
            yield warning(Place(overlapping[0], MARGIN), message, fix=USE_COLUMNS)
        early_start_mentioned = is_free_form
        for card in cards:
            text = self.readable(card)
            sixth = Place(card, MARGIN)
            if self._has_text_in_column_six(card):
                lost = f"a {text[MARGIN - 1]} in column 6 counts as a blank, so it is lost"
                message = _CONTINUES if self.is_continuation(card) else lost
                if not is_free_form:
                    yield warning(sixth, message, fix=USE_COLUMNS)
            elif text[MARGIN - 1 : MARGIN] in ("+", "-"):
                mark = card.typed[MARGIN - 1]  # perhaps the & of later FORTRANs
                message = f"this {mark} in column 6 counts as a blank, and continues nothing"
                yield warning(sixth, message, fix="mark a continuation card with 1 to 9")
            elif re.match("[DIB][ 0-9]{4} *[A-Z]", text):
                message = (
                    f"on a 7090, {text[0]} in column 1 marked a {_MODES_OF_THE_7090[text[0]]} card;"
                    " the 1620 takes it for the statement's first letter"
                )
                yield warning(Place(card), message, fix="blank column 1")
            elif not early_start_mentioned and (letter := re.search("[A-Z]", text[: MARGIN - 1])):
                early_start_mentioned = True
                message = (
                    f"this statement starts in column {letter.end()}; that works only while"
                    " column 1 holds no C and column 6 is blank"
                )
                yield warning(Place(card, letter.end()), message, fix=START_IN_SEVEN)

    def _has_text_in_column_six(self, card: Card) -> bool:
        """Return whether column 6 holds part of a statement, and not a continuation mark."""
        margin = self.readable(card)[:MARGIN].ljust(MARGIN)
        if margin[-1] == " " or margin[:-1].isspace():
            return False
        return self.is_continuation(card) or re.search("[A-Z]", margin) is not None


CARD_RULES = CardRules1620()
