"""Reads the --accept file, which lists known differences between a printout and a run."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from emulator.cards import Card, Place
from emulator.diagnostics import rejection
from emulator.printouts.figures import bare

NO_FIGURE = "none"

_FIGURE = r"\S*[Ee] [0-9]{2}(?!\S)|\S+"  # the 7090 prints a blank for an exponent's plus sign
_ENTRY = re.compile(rf"\s*([0-9]{{1,9}})\s+({_FIGURE})\s+({_FIGURE})(?:\s+(\S.*))?")
_PASSED_OVER = re.compile(r"\s*(#.*|line\s+printed\s+computed\b.*|[- ]*)", re.IGNORECASE)
_FORM = "write the line's number, the printed figure, the computed one and a reason"


class Accepted(NamedTuple):
    """A printed number that is known to differ from the run's, with the user's reason.

    `place` is where the entry stands in the --accept file, and `line` is the printout's line.
    """

    place: Place
    line: int
    printed: str
    computed: str
    reason: str

    @property
    def key(self) -> tuple[int, str, str]:
        """Return the line and the two numbers by which this entry is matched to a difference."""
        return difference_key(self.line, self.printed, self.computed)


def difference_key(line: int, printed: str, computed: str | None) -> tuple[int, str, str]:
    """Return the key that matches an --accept entry to a difference, ignoring blanks and commas.

    `line` is the printout's line. `computed` is None if the run has no number in that place.
    """
    return line, bare(printed), bare(computed or NO_FIGURE)


def read_accepted(lines: Iterable[Card]) -> list[Accepted]:
    """Read an --accept file, whose entries have the form of the rows of verify's report.

    Comments, blank lines and the report's heading are skipped. Raises `DeckError` for any other
    line that is no entry, and for an entry with no reason.
    """
    entries = []
    for line in lines:
        if _PASSED_OVER.fullmatch(line.typed):
            continue
        entry = _ENTRY.fullmatch(line.typed)
        if not entry or not (entry[3] == NO_FIGURE or re.search("[0-9]", entry[3])):
            example = "14 106.7 106.4 a misprint"
            raise rejection(Place(line), "this is not a difference", fix=f"{_FORM}: {example}")
        if not entry[4]:
            place = Place(line, entry.end() + 1)
            raise rejection(place, "this difference has no reason", fix="say why you accept it")
        entries.append(Accepted(Place(line), int(entry[1]), entry[2], entry[3], entry[4]))
    return entries
