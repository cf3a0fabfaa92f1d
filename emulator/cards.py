"""A punched card, and a place on one."""

from typing import NamedTuple

COLUMNS = 80
RECORD_MARK = "|"
MONITOR_MARK = RECORD_MARK * 2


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
        return f"{self.path}:{self.line}"

    @property
    def is_monitor_card(self) -> bool:
        return self.text.startswith(MONITOR_MARK)

    @property
    def is_comment(self) -> bool:
        return self.text.startswith("C")  # whatever follows, even CALL EXIT

    @property
    def is_blank(self) -> bool:
        return not self.text.strip()


def are_cards(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(each, Card) for each in value)


class Place(NamedTuple):
    """A column of a card, counted from 1."""

    card: Card
    column: int = 1
