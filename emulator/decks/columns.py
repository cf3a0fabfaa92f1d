"""Warns of source cards that are legal but whose columns look unmeant."""

import re
from collections.abc import Iterator, Sequence

from emulator.cards import COLUMNS, RECORD_MARK, Card, Place
from emulator.decks.statements import LAST_COLUMN, CardRules
from emulator.diagnostics import Diagnostic, warning

START_IN_SEVEN = "start the statement in column 7"
_NAME = r"[A-Z][A-Z0-9]{0,5}"
_STATEMENT_STARTING_WITH_C = re.compile(
    rf"(CALL +{_NAME} *(\(.*\))?|CONTINUE|COMMON +{_NAME}( *, *{_NAME})*"
    r"|C[A-Z0-9]{0,5} *(\([^=]*\))? *=(?!.*[A-Z0-9] +[A-Z0-9])[-+*/(),.A-Z0-9 ]*[A-Z0-9.)]) *"
)
_SEQUENCE_FIELD = re.compile(r"[A-Z0-9 ]*([-./][A-Z0-9 ]+)?")


def column_warnings(cards: Sequence[Card], rules: CardRules) -> Iterator[Diagnostic]:
    punched = [card for card in cards if not card.is_blank]
    labelled = sum(LAST_COLUMN < len(card.text) <= COLUMNS for card in punched)
    is_identified = labelled > max(1, len(punched) / 2)  # then the field may hold anything
    for card in cards:
        if card.is_comment:
            if _STATEMENT_STARTING_WITH_C.fullmatch(card.text[:LAST_COLUMN]):
                message = "C in column 1 makes this card a comment, so it is never run"
                yield warning(Place(card), message, fix=START_IN_SEVEN)
        elif not rules.is_skipped(card) and _runs_past_last_column(card, is_identified):
            message = f"the statement runs past column {LAST_COLUMN}, and the rest is not read"
            fix = "carry it to a continuation card, marked in column 6"
            yield warning(Place(card, LAST_COLUMN + 1), message, fix=fix)


def _runs_past_last_column(card: Card, is_identified: bool) -> bool:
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
