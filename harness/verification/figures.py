"""The outcome of checking one figure, and one table."""

import re
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Figure:
    row: str
    column: str
    printed: str
    computed: str  # empty if the run gave no such figure
    reason: str = ""  # for a difference, and only once it has been shown to account for it

    @property
    def matches(self) -> bool:
        return self.computed == self.printed


@dataclass(frozen=True)
class TableCheck:
    table: str
    title: str
    by_hand: bool  # worked on paper in 1967, so that a difference with a reason is an erratum
    figures: tuple[Figure, ...]

    @property
    def differences(self) -> list[Figure]:
        return [figure for figure in self.figures if not figure.matches]

    @property
    def matching(self) -> int:
        return len(self.figures) - len(self.differences)

    @property
    def unexplained(self) -> int:
        return sum(not figure.reason for figure in self.differences)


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
        before, after = _number(self.before), _number(self.after)
        return None if before is None or after is None else after - before

    @property
    def share(self) -> Decimal | None:
        before = _number(self.before)
        return self.change / abs(before) if before and self.change is not None else None


def _number(figure: str) -> Decimal | None:
    plain = figure.replace(",", "")
    return Decimal(plain) if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", plain) else None
