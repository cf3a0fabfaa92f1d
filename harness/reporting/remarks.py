"""Warnings go to standard error, and into a report too, so that a saved report keeps them."""

import os
import sys
import textwrap
from collections.abc import Iterable, Sequence

from emulator.ui.shell.terminal import say, show


def warn(
    reading_notes: Sequence[str], doubts: Sequence[str] = (), *, in_report: bool = False
) -> None:
    """`reading_notes` name their own places. Nothing is said twice on one screen."""
    if not (in_report and _streams_are_one()):
        say(*(*reading_notes, *(f"chipline: warning: {doubt}" for doubt in doubts)))


def show_warnings(reading_notes: Sequence[str], doubts: Sequence[str] = ()) -> None:
    if reading_notes or doubts:
        show()
    for note in reading_notes:
        show(note)
    show_sentences(f"Warning: {doubt}{'' if doubt.endswith('?') else '.'}" for doubt in doubts)


def show_sentences(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        show(textwrap.fill(sentence, 80, break_on_hyphens=False, break_long_words=False))


def _streams_are_one() -> bool:
    try:
        out, error = (os.fstat(stream.fileno()) for stream in (sys.stdout, sys.stderr))
    except (OSError, ValueError, AttributeError):
        return False
    # Windows numbers every pipe and device 0.
    on_screen = sys.stdout.isatty() and sys.stderr.isatty()
    return on_screen or (out.st_ino != 0 and os.path.samestat(out, error))
