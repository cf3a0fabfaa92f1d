"""Writes warnings to standard error, and into a report too, so that a saved report keeps them."""

import os
import sys
import textwrap
from collections.abc import Iterable, Sequence

from emulator.ui.shell.terminal import say, show


def warn(
    reading_notes: Sequence[str], warnings: Sequence[str] = (), *, in_report: bool = False
) -> None:
    """Write notes on how a file was read, and warnings about the result, to standard error.

    `in_report` says that the report on standard output will include them. Nothing is then written
    if both streams go to the same place, so that the user does not see them twice.
    """
    if not (in_report and _streams_are_one()):
        say(*(*reading_notes, *(f"chipline: warning: {warning}" for warning in warnings)))


def show_warnings(reading_notes: Sequence[str], warnings: Sequence[str] = ()) -> None:
    """Write notes on how a file was read, and then warnings, to standard output after a report."""
    if reading_notes or warnings:
        show()
    for note in reading_notes:
        show(note)
    show_sentences(
        f"Warning: {warning}{'' if warning.endswith('?') else '.'}" for warning in warnings
    )


def show_sentences(sentences: Iterable[str]) -> None:
    """Write each sentence to standard output, starting a new line and wrapping at 80 columns."""
    for sentence in sentences:
        show(textwrap.fill(sentence, 80, break_on_hyphens=False, break_long_words=False))


def _streams_are_one() -> bool:
    """Say whether standard output and standard error go to the same screen, file or pipe."""
    try:
        out, error = (os.fstat(stream.fileno()) for stream in (sys.stdout, sys.stderr))
    except (OSError, ValueError, AttributeError):
        return False
    # Windows gives every pipe and device the inode number 0, so a match on 0 proves nothing.
    on_screen = sys.stdout.isatty() and sys.stderr.isatty()
    return on_screen or (out.st_ino != 0 and os.path.samestat(out, error))
