"""Rewords a statement's error when the real cause is how its cards were typed or scanned."""

from emulator.cards import Card
from emulator.decks.columns import blamed_on_number
from emulator.decks.h_counts import blamed_on_h_count
from emulator.decks.scans import blamed_on_scan
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import Diagnostic


def true_cause(fault: Diagnostic, source: SourceStatement, following: Card | None) -> Diagnostic:
    """Reword an error that a misplaced number, a wrong H count or an OCR mistake explains.

    Any other error is returned unchanged. `following` is the next statement's first card.
    """
    return (
        blamed_on_number(fault, source)
        or blamed_on_h_count(fault, source)
        or blamed_on_scan(fault, source, following)
    )
