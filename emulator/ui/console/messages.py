"""Diagnostics as the page tells them: the cause first, by card, and with no command-line option."""

import re
from typing import Any

from emulator.cards import Card, Place
from emulator.decks.statements import without_tabs
from emulator.diagnostics import Diagnostic, error, printable
from emulator.session import CompiledDeck
from emulator.ui.console.catalogue import looks_like_statement

DECK_PATH = "deck"

_TYPED_PATH = "<typewriter>"
_LONGEST_MESSAGE = 600
_OPTION = re.compile(r"(?<!\S)`?--[a-z]")
_CLAUSE_WITH_AN_OPTION = re.compile(r"(;|,? or) ((?!;| or ).)*--[a-z][^;]*")


def in_reading_order(
    diagnostics: list[Diagnostic], deck: CompiledDeck, cards: list[Card]
) -> list[Diagnostic]:
    """Errors first. Data that was compiled for want of an END is one error, not one a card."""
    if deck.errors and (data := _data_taken_as_source(deck, cards)):
        cause = error(
            Place(data),
            "no END card comes before this one, so it is read as FORTRAN, but it looks like data",
            fix="put a card with END in column 7 between the program and its data",
        )
        diagnostics = [cause, *(d for d in diagnostics if (d.line or 0) < data.line)]
    return sorted(diagnostics, key=lambda diagnostic: diagnostic.severity != "error")


def _data_taken_as_source(deck: CompiledDeck, cards: list[Card]) -> Card | None:
    *source, end = deck.source_cards[-1] if deck.source_cards else [None]
    was_supplied = end and not any(c.line == end.line and not c.is_monitor_card for c in cards)
    rules = deck.language.dialect.cards
    punched = [without_tabs(card) for card in source if card and not rules.is_skipped(card)]
    if not was_supplied or not any("READ" in card.text for card in punched):
        return None
    last = max((n for n, card in enumerate(punched) if looks_like_statement(card)), default=None)
    if last is None:
        return None
    return next((card for card in punched[last + 1 :] if not _continues(card)), None)


def _continues(card: Card) -> bool:
    return card.text[5:6] not in " 0" and not card.text[:5].strip()


def for_the_page(diagnostic: Diagnostic) -> dict[str, Any]:
    return {
        "severity": diagnostic.severity,
        "card": diagnostic.line if diagnostic.path == DECK_PATH else None,
        "typed": diagnostic.path == _TYPED_PATH,
        "column": diagnostic.column,
        "message": _by_card(diagnostic.message),
        "ibm": diagnostic.ibm,
        "fix": diagnostic.fix and _by_card(_without_options(diagnostic.fix)),
    }


def _by_card(words: str) -> str:
    """The page's deck has no file name, so a place in it is just a card."""
    return printable(re.sub(rf"\b{DECK_PATH}:(?=[0-9])", "card ", words[:_LONGEST_MESSAGE]))


def _without_options(fix: str) -> str:
    """The page has no options, so it offers the other ways, or says where that way is."""
    fix = _CLAUSE_WITH_AN_OPTION.sub("", fix)
    return f"on the command line, {fix}" if _OPTION.search(fix) else fix
