"""Marks students' decks by comparing their output with a model's.

`submissions` finds the decks, `models` works out the expected output, `marker` runs and judges
each deck, and `report` and `feedback` word the marks for the teacher and for the student.
"""

from emulator.marking.api import mark
from emulator.marking.marker import Mark

__all__ = ["Mark", "mark"]
