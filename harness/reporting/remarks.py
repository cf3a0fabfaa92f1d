"""Warnings go to standard error, and into a report too, so that a saved report keeps them."""

import os
import sys
import textwrap
from collections.abc import Iterable, Sequence

from emulator.ui.shell.terminal import say, show


def warn(
    reading_notes: Sequence[str], warnings: Sequence[str] = (), *, in_report: bool = False
) -> None:
    """Write notes on how a file was read, and warnings about the result, to standard error.

    With `in_report`, the report will show them too, so they are left out if both go to one screen.
    """
    if not (in_report and _streams_are_one()):
        say(*(*reading_notes, *(f"chipline: warning: {warning}" for warning in warnings)))


def show_warnings(reading_notes: Sequence[str], warnings: Sequence[str] = ()) -> None:
    """Write the same notes and warnings at the foot of a report."""
    if reading_notes or warnings:
        show()
    for note in reading_notes:
        show(note)
    show_sentences(
        f"Warning: {warning}{'' if warning.endswith('?') else '.'}" for warning in warnings
    )


def show_sentences(sentences: Iterable[str]) -> None:
    """Write each sentence of a report on lines of its own, 80 columns wide."""
    for sentence in sentences:
        show(textwrap.fill(sentence, 80, break_on_hyphens=False, break_long_words=False))


def _streams_are_one() -> bool:
    """Say whether standard output and standard error go to the same screen, file or pipe."""
    try:
        out, error = (os.fstat(stream.fileno()) for stream in (sys.stdout, sys.stderr))
    except (OSError, ValueError, AttributeError):
        return False
    # Windows numbers every pipe and device 0.
    on_screen = sys.stdout.isatty() and sys.stderr.isatty()
    return on_screen or (out.st_ino != 0 and os.path.samestat(out, error))
