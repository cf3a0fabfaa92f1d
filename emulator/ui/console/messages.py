"""Puts diagnostics in the page's terms: the cause first, places by card, and no options."""

import re
from typing import Any

from emulator.cards import NO_FILE, Card, Place
from emulator.decks.statements import without_tabs
from emulator.diagnostics import Diagnostic, error, printable
from emulator.session import CompiledDeck
from emulator.ui.console.stacking import is_continuation, looks_like_statement

DECK_PATH = NO_FILE

_TYPED_PATH = "<typewriter>"
_LONGEST_MESSAGE = 600
_READ_AS_FORTRAN = "so it is read as FORTRAN, but it looks like data"
_SIGN_OF_FORTRAN = re.compile(r"[=(]|GO *TO|READ|PRINT|PUNCH|TYPE|ACCEPT|CONTINUE|STOP|PAUSE")


def in_reading_order(
    diagnostics: list[Diagnostic], deck: CompiledDeck, cards: list[Card]
) -> list[Diagnostic]:
    """Put errors first. Data cards that were compiled as FORTRAN get one error between them."""
    if deck.errors:
        diagnostics = _with_misplaced_data_explained(diagnostics, deck, cards)
    return sorted(diagnostics, key=lambda diagnostic: diagnostic.severity != "error")


def _with_misplaced_data_explained(
    diagnostics: list[Diagnostic], deck: CompiledDeck, cards: list[Card]
) -> list[Diagnostic]:
    rules = deck.language.dialect.cards
    source = [
        without_tabs(card)
        for compilation in deck.source_cards
        for card in compilation
        if not rules.is_skipped(card)
    ]
    if not any("READ" in card.text for card in source):
        return diagnostics
    # The compiler supplies an END if the deck has none, so only the user's own cards are searched.
    last_end = max((card.line for card in cards if rules.is_end(without_tabs(card))), default=0)
    statements = [card for card in source[:-1] if looks_like_statement(card)]

    if statements and statements[-1].line > last_end:
        after_program = (card for card in source[:-1] if card.line > statements[-1].line)
        if first := next((card for card in after_program if not is_continuation(card)), None):
            cause = error(
                Place(first),
                f"no END card comes before this one, {_READ_AS_FORTRAN}",
                fix="put a card with END in column 7 between the program and its data",
            )
            return [cause, *(d for d in diagnostics if (d.line or 0) < first.line)]

    referred_to = set(
        re.findall(r"(?:DO|TO|[(),]) *([0-9]+)", " ".join(c.text for c in statements))
    )
    data = [card for card in source if _looks_like_data(card, referred_to)]
    lines = {card.line for card in data}
    if not any(d.line in lines for d in diagnostics):
        return diagnostics
    cause = error(
        Place(data[0]),
        f"this card comes before END, {_READ_AS_FORTRAN}",
        fix="move the data cards to after the END card",
    )
    # Data may begin with what reads as a statement number, which makes later cards wrong too.
    return [cause, *(d for d in diagnostics if (d.line or 0) < data[0].line)]


def _looks_like_data(card: Card, statement_numbers: set[str]) -> bool:
    """Return whether a card has a digit, and no sign of being FORTRAN or a * card.

    A card that holds only one of `statement_numbers` is not taken for data.
    """
    if looks_like_statement(card) or is_continuation(card) or _SIGN_OF_FORTRAN.search(card.text):
        return False
    has_digit = re.search("[0-9]", card.text) is not None
    return (
        has_digit and not card.text.startswith("*") and card.text.strip() not in statement_numbers
    )


def for_the_page(diagnostic: Diagnostic) -> dict[str, Any]:
    """Return a diagnostic as the JSON that the page's list of messages takes."""
    fix = diagnostic.fix
    if option_fix := diagnostic.option_fix:
        fix = option_fix.otherwise or f"on the command line, {option_fix.with_option}"
    return {
        "severity": diagnostic.severity,
        "card": diagnostic.line if diagnostic.path == DECK_PATH else None,
        "typed": diagnostic.path == _TYPED_PATH,
        "column": diagnostic.column,
        "message": printable(diagnostic.message[:_LONGEST_MESSAGE]),
        "ibm": diagnostic.ibm,
        "fix": fix and printable(fix[:_LONGEST_MESSAGE]),
    }
