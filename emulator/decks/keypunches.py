"""Reads a deck that was listed in the characters of a commercial keypunch."""

import re

from emulator.cards import Card, Place
from emulator.decks.punches import COMMERCIAL_GLYPHS
from emulator.decks.statements import CardRules, without_tabs
from emulator.diagnostics import Diagnostic, Report

_AS_FORTRAN = str.maketrans(COMMERCIAL_GLYPHS)


def as_fortran_keypunch(cards: list[Card], rules: CardRules, report: Report) -> list[Card]:
    """Return the cards with # % < changed to = ( ), if a commercial keypunch listed them.

    That is assumed, and reported in a note, when the first program has # or % and none of = ( ).
    Such a program could not run as it stands, so no working deck is changed.
    """
    first = None
    for card in map(without_tabs, cards):
        if rules.is_skipped(card) or card.text.startswith(("*", "$", "|")):
            continue
        if re.search("[=()]", text := rules.readable(card)):
            return cards
        if not first and (glyph := re.search("[#%]", text)):
            first = Place(card, glyph.end())
        if rules.is_end(card):
            break
    if first is None:
        return cards
    words = "# % < are read as = ( ), which a FORTRAN keypunch printed for the same holes"
    report(Diagnostic("note", first, words))
    marks = _AS_FORTRAN | str.maketrans("@", rules.four_eight)
    return [card._replace(text=card.text.translate(marks)) for card in cards]
