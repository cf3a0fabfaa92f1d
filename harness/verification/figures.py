"""The outcome of checking one figure, and one table."""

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
    computed: str  # It is empty if the run gave no such figure.
    reason: str = ""  # It is given only if it has been shown to account for the difference.

    @property
    def matches(self) -> bool:
        return self.computed == self.printed

    @property
    def likely_cause(self) -> str | None:
        """The cause that `fortran1620 verify` would suggest. Unlike `reason`, it is not proved."""
        printed, computed = _only_figure(self.printed), _only_figure(self.computed)
        return likely_cause(printed, computed) if printed and computed else None

    @property
    def explanation(self) -> str:
        """The reason for a difference, or else the word UNEXPLAINED with any likely cause."""
        hint = f" ({self.likely_cause})" if self.likely_cause else ""
        return self.reason or f"UNEXPLAINED{hint}"


@dataclass(frozen=True)
class TableCheck:
    """Every entry of one of the thesis's tables."""

    table: str
    title: str
    by_hand: bool  # In a table that was worked on paper, an explained difference is an erratum.
    figures: tuple[Figure, ...]

    @property
    def differences(self) -> list[Figure]:
        return [figure for figure in self.figures if not figure.matches]


class Counts(NamedTuple):
    """How many figures some tables have, and how many match or differ with or without a reason."""

    figures: int
    matching: int
    explained: int
    unexplained: int

    @classmethod
    def of(cls, tables: Iterable[TableCheck]) -> "Counts":
        """Count the figures of these tables together."""
        figures = [figure for table in tables for figure in table.figures]
        differences = [figure for figure in figures if not figure.matches]
        explained = sum(bool(figure.reason) for figure in differences)
        matching = len(figures) - len(differences)
        return cls(len(figures), matching, explained, len(differences) - explained)


@dataclass(frozen=True)
class Move:
    """A figure that an edit or a rate has changed."""

    table: str
    row: str
    column: str
    printed: str
    before: str
    after: str

    @property
    def change(self) -> Decimal | None:
        """The new figure less the old, or None if either is not a number."""
        before, after = _number(self.before), _number(self.after)
        return None if before is None or after is None else after - before

    @property
    def share(self) -> Decimal | None:
        """The change as a share of the old figure, or None if that is zero or not a number."""
        before = _number(self.before)
        return self.change / abs(before) if before and self.change is not None else None


def _only_figure(entry: str) -> printouts.Figure | None:
    """Return the number that an entry holds, or None if it is empty or a name."""
    row = printouts.read_row("", 0, entry)
    return row.figures[0] if len(row.figures) == 1 and not row.letters else None


def _number(entry: str) -> Decimal | None:
    figure = _only_figure(entry)
    return Decimal(printouts.bare(figure.text)) if figure else None
