"""Puts a statement's error down to its true cause, where that lies in how the cards were typed."""

from emulator.cards import Card
from emulator.decks.columns import blamed_on_number
from emulator.decks.h_counts import blamed_on_h_count
from emulator.decks.scans import blamed_on_scan
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Diagnostic


def true_cause(fault: Diagnostic, source: SourceStatement, following: Card | None) -> Diagnostic:
    """Return the error, reworded if a cause is plain to see. `following` is the next card."""
    return (
        blamed_on_number(fault, source)
        or blamed_on_h_count(fault, source)
        or blamed_on_scan(fault, source, following)
    )
