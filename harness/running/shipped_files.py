"""Finds the installed copies of Hoffman's program, his data decks and his tables' numbers."""

import os
from typing import NamedTuple

# The paths are strings, since pathlib is slow to import and a run has no other need of it.
_PACKAGE = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
# A wheel holds the files inside the package, and a checkout holds them beside it.
_IN_WHEEL = os.path.join(_PACKAGE, "shipped")
_ROOT = _IN_WHEEL if os.path.isdir(_IN_WHEEL) else os.path.dirname(_PACKAGE)

PRINTED_FIGURES = os.path.join(_ROOT, "golden", "printed-figures.csv")
SOURCE_FOLDER = os.path.join(_ROOT, "fortran_src")


class ThesisDeck(NamedTuple):
    """A description of one of the thesis's data decks, which commands accept by name."""

    tables: dict[str, str]  # a short title for each of the thesis's tables that the deck prints
    description: str
    depth: int = 2  # how many pipe sizes its run tried for each line


THESIS_DECKS = {
    "table-i": ThesisDeck({"I": "sample line"}, "the sample line"),
    "table-ii": ThesisDeck(
        {"II": "sample, three lines", "E-8": "Appendix E, 8 combinations"},
        "the sample three-line network",
    ),
    "table-iii": ThesisDeck({"III": "sample, five lines"}, "the sample five-line network"),
    "table-ix": ThesisDeck({"IX": "Montana, one line"}, "Libby to Thompson Falls"),
    "table-x": ThesisDeck({"X": "Montana, three lines"}, "Libby and Sandpoint to Thompson Falls"),
    "table-xi": ThesisDeck(
        {"XI": "Montana, five lines"}, "Libby, Bonners Ferry and Sandpoint to Thompson Falls"
    ),
    "appendix-e": ThesisDeck(
        {"E-27": "Appendix E, 27 combinations"}, "three lines, three sizes tried for each", depth=3
    ),
}


def deck_path(name: str) -> str:
    """Return the path of the file for a name in `THESIS_DECKS`."""
    return os.path.join(_ROOT, "cards", "thesis", f"{name}.deck")


def deck_bytes(name: str) -> bytes:
    """Return the contents of the file for a name in `THESIS_DECKS`."""
    with open(deck_path(name), "rb") as file:
        return file.read()
