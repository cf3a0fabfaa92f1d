"""A punched card, and a place on one."""

from typing import NamedTuple

COLUMNS = 80
RECORD_MARK = "|"
MONITOR_MARK = RECORD_MARK * 2
NO_FILE = "<page>"  # the path of cards that were typed in the page, and so have no file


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
    def where(self) -> str:
        """The card's file and line, as in `prog.f:12`, or `card 12` if it has no file."""
        return f"card {self.line}" if self.path == NO_FILE else f"{self.path}:{self.line}"

    @property
    def is_monitor_card(self) -> bool:
        """Whether the card begins with the two record marks of the 1620's Monitor."""
        return self.text.startswith(MONITOR_MARK)

    @property
    def is_comment(self) -> bool:
        """Whether the card has a C in column 1, which makes a comment even of CALL EXIT."""
        return self.text.startswith("C")

    @property
    def is_blank(self) -> bool:
        """Whether the card has no holes at all."""
        return not self.text.strip()


def are_cards(value: object) -> bool:
    """Say whether a value is a list of cards."""
    return isinstance(value, list) and all(isinstance(each, Card) for each in value)


class Place(NamedTuple):
    """A column of a card, counted from 1."""

    card: Card
    column: int = 1
