"""Finds Hoffman's program, his data decks and his printed figures, wherever they are installed."""

from pathlib import Path
from typing import NamedTuple

# A wheel holds them inside the package; a checkout holds them at its top.
_PACKAGED = Path(__file__).resolve().parents[1] / "shipped"
ROOT = _PACKAGED if _PACKAGED.is_dir() else _PACKAGED.parent.parent

PRINTED_FIGURES = ROOT / "golden" / "printed-figures.csv"
SOURCE_FOLDER = ROOT / "fortran_src"


class ThesisDeck(NamedTuple):
    """One of the data decks that run by name."""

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


def deck_path(name: str) -> Path:
    """The file of one of `THESIS_DECKS`."""
    return ROOT / "cards" / "thesis" / f"{name}.deck"
