"""Warns of source cards that are legal but whose columns look unmeant."""

import re
from collections.abc import Iterator, Sequence

from emulator.cards import COLUMNS, RECORD_MARK, Card, Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, is_comment, is_continuation
from emulator.diagnostics import Diagnostic, warning

_START_IN_SEVEN = "start the statement in column 7"
USE_COLUMNS = "the 1620 has no free form: put numbers in columns 1-5, and statements in 7-72"
_SLIPS_BEFORE_FREE_FORM = 2
_NAME = r"[A-Z][A-Z0-9]{0,5}"
_STATEMENT_STARTING_WITH_C = re.compile(
    rf"(CALL +{_NAME} *(\(.*\))?|CONTINUE|COMMON +{_NAME}( *, *{_NAME})*"
    r"|C[A-Z0-9]{0,5} *(\([^=]*\))? *=(?!.*[A-Z0-9] +[A-Z0-9])[-+*/(),.A-Z0-9 ]*[A-Z0-9.)]) *"
)
_SEQUENCE_FIELD = re.compile(r"[A-Z0-9 ]*([-./][A-Z0-9 ]+)?")


def column_warnings(cards: Sequence[Card]) -> Iterator[Diagnostic]:
    overlapping = [card for card in cards if _text_covers_column_six(card)]
    if is_free_form := len(overlapping) > _SLIPS_BEFORE_FREE_FORM:
        message = (
            f"{len(overlapping)} cards from here on have text in column 6, as free-form Fortran"
            " does; to the 1620 that column marks a continuation card"
        )
        yield warning(Place(overlapping[0], MARGIN), message, fix=USE_COLUMNS)
    early_start_mentioned = is_free_form
    for card in cards:
        if is_comment(card):
            if _STATEMENT_STARTING_WITH_C.fullmatch(card.text[:LAST_COLUMN]):
                message = "C in column 1 makes this card a comment, so it is never run"
                yield warning(Place(card), message, fix=_START_IN_SEVEN)
            continue
        text = card.text.partition(RECORD_MARK)[0]
        if _text_covers_column_six(card):
            if not is_free_form:
                yield warning(Place(card, MARGIN), _column_six_effect(card), fix=USE_COLUMNS)
        elif text[MARGIN - 1 : MARGIN] in ("+", "-"):
            mark = card.typed[MARGIN - 1]  # perhaps the & of later FORTRANs
            message = f"this {mark} in column 6 counts as a blank, and continues nothing"
            yield warning(Place(card, MARGIN), message, fix="mark a continuation card with 1 to 9")
        elif not early_start_mentioned and (letter := re.search("[A-Z]", text[: MARGIN - 1])):
            early_start_mentioned = True
            message = (
                f"this statement starts in column {letter.end()}; that works only while"
                " column 1 holds no C and column 6 is blank"
            )
            yield warning(Place(card, letter.end()), message, fix=_START_IN_SEVEN)
        if _runs_past_last_column(text):
            yield warning(
                Place(card, LAST_COLUMN + 1),
                f"the statement runs past column {LAST_COLUMN}, and the rest is not read",
                fix="carry it to a continuation card, marked in column 6",
            )


def joined_by_mistake(cards: Sequence[Card]) -> Card | None:
    """The first of a statement's later cards that was meant to stand by itself."""
    return next((card for card in cards[1:] if re.search("[A-Z]", card.text[: MARGIN - 1])), None)


def _text_covers_column_six(card: Card) -> bool:
    """Whether column 6 holds part of a statement, and not a mark that stands by itself."""
    margin = card.text[:MARGIN].partition(RECORD_MARK)[0].ljust(MARGIN)
    if is_comment(card) or margin[-1] == " " or margin[:-1].isspace():
        return False
    return is_continuation(card) or re.search("[A-Z]", margin) is not None


def _column_six_effect(card: Card) -> str:
    if is_continuation(card):
        return "column 6 is not blank, so this card continues the last and columns 1 to 6 are lost"
    return f"a {card.text[MARGIN - 1]} in column 6 counts as a blank, so it is lost"


def _runs_past_last_column(text: str) -> bool:
    body, tail = text[:LAST_COLUMN], text[LAST_COLUMN:]
    if not tail.strip() or not body.strip():
        return False
    if len(text) > COLUMNS or not _SEQUENCE_FIELD.fullmatch(tail) or re.match(r" *[-./]", tail):
        return True
    # A sequence number stands apart from the statement, or else fills its field.
    return body[-1] != " " and tail[0] != " " and len(text) < COLUMNS
