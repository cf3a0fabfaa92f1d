"""The results of comparing the thesis's tables with our own. A "figure" is a table's entry."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from emulator.printouts import figures as printouts
from emulator.printouts.causes import likely_cause


@dataclass(frozen=True)
class Figure:
    """One entry of a table, as the thesis prints it and as we compute it."""

    row: str
    column: str
    printed: str
    computed: str  # empty if the run gave no such entry
    reason: str = ""  # why the two differ; empty unless that has been proved

    @property
    def matches(self) -> bool:
        """Whether the computed entry is the printed one, character for character."""
        return self.computed == self.printed

    @property
    def likely_cause(self) -> str | None:
        """A guess at why the two numbers differ, as `fortran1620 verify` would make, or None.

        Unlike `reason`, the guess is not proved.
        """
        printed, computed = _only_figure(self.printed), _only_figure(self.computed)
        return likely_cause(printed, computed) if printed and computed else None

    @property
    def explanation(self) -> str:
        """The reason for a difference, or else the word UNEXPLAINED with any likely cause."""
        hint = f" ({self.likely_cause})" if self.likely_cause else ""
        return self.reason or f"UNEXPLAINED{hint}"


@dataclass(frozen=True)
class TableCheck:
    """Every entry of one of the thesis's tables, each as printed and as we compute it."""

    table: str
    title: str
    by_hand: bool  # whether Hoffman worked the table on paper, and not on the 1620
    figures: tuple[Figure, ...]

    @property
    def differences(self) -> list[Figure]:
        """The entries that we do not reproduce character for character."""
        return [figure for figure in self.figures if not figure.matches]


class Counts(NamedTuple):
    """How many entries some tables have, and how many match or differ with or without a reason."""

    figures: int
    matching: int
    explained: int
    unexplained: int

    @classmethod
    def of(cls, tables: Iterable[TableCheck]) -> "Counts":
        """Count the entries of all these tables together."""
        figures = [figure for table in tables for figure in table.figures]
        differences = [figure for figure in figures if not figure.matches]
        explained = sum(bool(figure.reason) for figure in differences)
        matching = len(figures) - len(differences)
        return cls(len(figures), matching, explained, len(differences) - explained)


@dataclass(frozen=True)
class Move:
    """A table's entry that changed when the user edited the program or set a rate.

    `printed` is the thesis's text, `before` is what we compute without the user's changes, and
    `after` is what we compute with them.
    """

    table: str
    row: str
    column: str
    printed: str
    before: str
    after: str

    @property
    def change(self) -> Decimal | None:
        """`after` minus `before`, or None if either is not a number."""
        before, after = _number(self.before), _number(self.after)
        return None if before is None or after is None else after - before

    @property
    def share(self) -> Decimal | None:
        """`change` as a fraction of `before`, or None if that is zero or either is not a number."""
        before = _number(self.before)
        return self.change / abs(before) if before and self.change is not None else None


def _only_figure(entry: str) -> printouts.Figure | None:
    """Return the number that an entry holds, or None if it is empty or a name."""
    row = printouts.read_row("", 0, entry)
    return row.figures[0] if len(row.figures) == 1 and not row.letters else None


def _number(entry: str) -> Decimal | None:
    figure = _only_figure(entry)
    return Decimal(printouts.bare(figure.text)) if figure else None
