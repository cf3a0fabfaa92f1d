"""Explains the errors whose true cause lies in a card's first six columns."""

import re

from emulator.cards import Place
from emulator.decks.statements import LAST_COLUMN, MARGIN, SourceStatement
from emulator.diagnostics import Diagnostic, error
from emulator.machines.ibm1620.dialect import DIALECT
from emulator.machines.ibm1620.source_cards import USE_COLUMNS
from emulator.syntax.causes import LATE_STAR_CARD, Cause
from emulator.syntax.dialect import Form
from emulator.syntax.recovery.foreign import foreign_statement


def blamed_on_margin(fault: Diagnostic, source: SourceStatement) -> Diagnostic:
    """Reword an error that arose because a card began too far left.

    Such a card has a letter in column 6, which joins it to the statement above. The joined text
    makes no sense, but the card's position is the thing to mend.
    """
    card = next((c for c in source.cards[1:] if re.search("[A-Z]", c.text[: MARGIN - 1])), None)
    other = foreign_statement(source.text, DIALECT.machine)
    if card is None or (other and other.fix == fault.fix):
        return fault
    message = (
        "this card starts too far left, as free form would;"
        f" its column 6 joins it to the statement on line {source.cards[0].line}"
    )
    if card.text.startswith("*"):
        message = "a comment that begins with * is FORTRAN 77"
        return fault._replace(place=Place(card), message=message, fix="put a C in column 1")
    return fault._replace(place=Place(card, MARGIN), message=message, fix=USE_COLUMNS)


def stray_continuation(source: SourceStatement) -> Diagnostic:
    """Explain a continuation card that has no statement before it."""
    card = source.cards[0]
    assigns = DIALECT.form_of(source) is Form.ASSIGNMENT
    cause = Cause.BAD_LEFT_SIDE if assigns else Cause.UNKNOWN_STATEMENT
    if foreign := foreign_statement(card.text[:LAST_COLUMN].replace(" ", ""), DIALECT.machine):
        return error(Place(card), foreign.message, cause, foreign.fix)
    if card.text.startswith("*"):
        message, fix = LATE_STAR_CARD
    elif re.search(r"\S", card.text[: MARGIN - 1]):
        message = "column 6 is not blank, which marks a continuation card, and none can stand here"
        fix = USE_COLUMNS
    else:
        message = "this continuation card has no statement to continue"
        fix = "a comment or a blank card ends a statement; move it"
    return error(Place(card, MARGIN), message, cause, fix)
