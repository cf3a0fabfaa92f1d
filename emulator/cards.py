"""A punched card, a place on one, and the characters that one can hold."""

from typing import NamedTuple

COLUMNS = 80
RECORD_MARK = "|"
MONITOR_MARK = RECORD_MARK * 2

# The two digits by which core holds each character.
CHARACTER_CODES: dict[str, int] = {
    **dict(zip(" .)+$*-/,(=@", (0, 3, 4, 10, 13, 14, 20, 21, 23, 24, 33, 34), strict=True)),
    **dict(zip("ABCDEFGHI", range(41, 50), strict=True)),
    **dict(zip("JKLMNOPQR", range(51, 60), strict=True)),
    **dict(zip("STUVWXYZ", range(62, 70), strict=True)),
    **dict(zip("0123456789", range(70, 80), strict=True)),
}


class Card(NamedTuple):
    """One line of a file.

    `text` is what the machine reads, in capitals. `typed` is the same line, column for column,
    as its author wrote it.
    """

    path: str
    line: int
    text: str
    typed: str

    @property
    def is_monitor_card(self) -> bool:
        return self.text.startswith(MONITOR_MARK)

    @property
    def is_blank(self) -> bool:
        return not self.text.strip()


class Place(NamedTuple):
    """A column of a card, counted from 1."""

    card: Card
    column: int = 1
