"""Reads a file of known differences, each with the user's reason for accepting it."""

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
    """One entry. `place` is where it stands in its own file, and `line` is in the printout."""

    place: Place
    line: int
    printed: str
    computed: str
    reason: str

    @property
    def key(self) -> tuple[int, str, str]:
        """Return what a difference must have for this entry to accept it."""
        return difference_key(self.line, self.printed, self.computed)


def difference_key(line: int, printed: str, computed: str | None) -> tuple[int, str, str]:
    """Return what an entry and a difference must have in common."""
    return line, bare(printed), bare(computed or NO_FIGURE)


def read_accepted(lines: Iterable[Card]) -> list[Accepted]:
    """Read entries in the form of the report's own rows. Raises `DeckError` for any other line."""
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
