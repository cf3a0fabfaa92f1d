"""Finds source cards whose text seems to stand in the wrong columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from emulator.cards import COLUMNS, RECORD_MARK, Card, Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, CardRules, SourceStatement
from emulator.diagnostics import Diagnostic, warning

START_IN_SEVEN = "start the statement in column 7"
_MOVE_THE_NUMBER = "move the number into columns 1 to 5, and leave column 6 blank"
_ZERO_IN_SIX = re.compile(r"(?=.{4}[0-9]0 ) +[1-9][0-9]* +[A-Z]")
_NAME = r"[A-Z][A-Z0-9]{0,5}"
_STATEMENT_STARTING_WITH_C = re.compile(
    rf"(CALL +{_NAME} *(\(.*\))?|CONTINUE|COMMON +{_NAME}( *, *{_NAME})*"
    r"|C[A-Z0-9]{0,5} *(\([^=]*\))? *=(?!.*[A-Z0-9] +[A-Z0-9])[-+*/(),.A-Z0-9 ]*[A-Z0-9.)]) *"
)
_NUMBERED_STATEMENT = (
    r" +([0-9]{1,5}) +(FORMAT *\(|CONTINUE|GO *TO|IF *\(|DO *[0-9]|CALL "
    r"|(PRINT|PUNCH|READ|TYPE) *[0-9]"
    rf"|(READ|WRITE).*TAPE|(STOP|RETURN|PAUSE)\b|{_NAME} *(\([^=]*\))? *=[^,]*(\(|$))"
)
_SEQUENCE_FIELD = re.compile(r"[A-Z0-9 ]*([-./][A-Z0-9 ]+)?")


def column_warnings(cards: Sequence[Card], rules: CardRules) -> Iterator[Diagnostic]:
    """Yield a warning for each source card whose text seems to be in the wrong columns.

    It may be a statement that starts with C in column 1, one that runs past column 72, or a
    statement number whose last 0 falls in column 6.
    """
    punched = [card for card in cards if not card.is_blank]
    labelled = sum(LAST_COLUMN < len(card.text) <= COLUMNS for card in punched)
    is_identified = labelled > max(1, len(punched) / 2)  # then columns 73-80 hold labels
    for card, following in zip_longest(cards, cards[1:]):
        if card.is_comment:
            if _STATEMENT_STARTING_WITH_C.fullmatch(card.text[:LAST_COLUMN]):
                message = "C in column 1 makes this card a comment, so it is never run"
                yield warning(Place(card), message, fix=START_IN_SEVEN)
        elif not rules.is_skipped(card) and _runs_past_last_column(card, is_identified):
            message = f"the statement runs past column {LAST_COLUMN}, and the rest is not read"
            fix = "carry it to a continuation card, marked in column 6"
            yield warning(Place(card, LAST_COLUMN + 1), message, fix=fix)
        elif _ZERO_IN_SIX.match(card.text) and not (following and rules.is_continuation(following)):
            # A 0 there is meant only on the first card of a statement that is continued.
            number = int(card.text[:MARGIN])
            message = f"the number {number} is past column 5, so it is read as {number // 10}"
            yield warning(Place(card, MARGIN), message, fix=_MOVE_THE_NUMBER)


def blamed_on_number(fault: Diagnostic, source: SourceStatement) -> Diagnostic | None:
    """Reword an error that a statement number past column 5 explains, or else return None."""
    for card in source.cards:
        numbered = re.match(_NUMBERED_STATEMENT, card.text[:LAST_COLUMN])
        is_read_as_typed = (
            numbered and card is source.cards[0] and source.number == int(numbered[1])
        )
        if numbered and numbered.end(1) >= MARGIN and not is_read_as_typed:
            message = f"the statement number {numbered[1]} is past column {MARGIN - 1}"
            place = Place(card, numbered.start(1) + 1)
            return fault._replace(
                place=place, message=message, fix=_MOVE_THE_NUMBER, option_fix=None
            )
    return None


def _runs_past_last_column(card: Card, is_identified: bool) -> bool:
    """Return whether the text past column 72 is more of the statement, and not a sequence label.

    `is_identified` says that most of the deck's cards have such a label.
    """
    text = card.text.partition(RECORD_MARK)[0]
    body, tail = text[:LAST_COLUMN], text[LAST_COLUMN:]
    if not tail.strip() or len(text) > COLUMNS:
        return bool(tail.strip())
    if is_identified or (body.endswith("   ") and not re.match(r" *[-+*/,)]", tail)):
        return False
    if not _SEQUENCE_FIELD.fullmatch(tail) or re.match(r" *[-./]", tail):
        return True
    # A sequence number stands apart from the statement, or else fills its field.
    return body[-1] != " " and tail[0] != " " and len(text) < COLUMNS
