"""Presents a sweep as terminal text, as a web page, as spreadsheets and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from harness.optimizing.design_report import warning_blocks
from harness.reporting.assumptions import MODEL_ASSUMPTIONS, rates_table
from harness.reporting.documents import Block, Heading, Picture, StyledParagraph, show_blocks
from harness.reporting.remarks import show_sentences, show_warnings
from harness.reporting.sheet_files import Rows
from pyport.common.display import Table
from pyport.common.metric import Units
from pyport.common.wording import figure_of
from pyport.design import Design, terms
from pyport.network import Network
from pyport.sensitivity import Sweep


def warnings_over(
    quantity: str, designs: Sequence[tuple[float, Design]], units: Units
) -> list[str]:
    """Summarise the warnings about a sweep's designs, each paired with its value of `quantity`.

    A warning that holds at every value is given once. Further warnings are given only for the first
    and the last value that has any.
    """
    found = [(value, design.doubts(units)) for value, design in designs]
    everywhere = [warning for warning in found[0][1] if all(warning in own for _, own in found)]
    warned = [(value, own) for value, own in found if len(own) > len(everywhere)]
    among = f" (one of {len(warned)} values with such a warning)" if len(warned) > 1 else ""
    return everywhere + [
        f"at {quantity}={figure_of(value, 6)}{among}, {warning}"
        for value, own in warned[:1] + warned[1:][-1:]
        for warning in own
        if warning not in everywhere
    ]


@dataclass(frozen=True)
class SweepReport:
    """A network's cheapest designs as one quantity varies, with warnings and units of measure."""

    network: Network
    sweep: Sweep
    warnings: tuple[str, ...]
    units: Units

    @property
    def _basis(self) -> list[str]:
        """Sentences that state the pipe sizes and the rates that were assumed."""
        return [
            *terms(self.network, self.units),
            f"Only {self.sweep.quantity} is varied from that.",
        ]

    @property
    def _changes(self) -> Rows:
        """A row for each change of a pipe's size during the sweep."""
        rows: Rows = self.units.converted([asdict(change) for change in self.sweep.changes])
        return rows

    def document(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        points = [
            {"value": point.value, **point.design.summary(), "lines": point.design.lines()}
            for point in self.sweep.points
        ]
        return {
            "quantity": self.sweep.quantity,
            "unit": self.sweep.unit,
            "points": self.units.converted(points),
            "changes": self._changes,
            "notes": [*self.network.notes, *self.warnings],
            "basis": self._basis,
        }

    def sheets(self) -> dict[str, Rows]:
        """Return what `--csv` and `--xlsx` save."""
        notes = (*self.network.notes, *self._basis, *self.warnings)
        return {
            "sweep": self.sweep.rows(self.units),
            "changes": self._changes,
            "notes": [{"note": note} for note in notes],
        }

    def show(self) -> None:
        """Write the report to standard output."""
        show_blocks([self.sweep.table(self.units), self.sweep.changes_table(self.units)])
        show_sentences(self._basis)
        show_warnings(self.network.notes, self.warnings)

    def page_blocks(self, picture: Picture) -> Iterator[Block]:
        """Yield the blocks of the page that `--report` saves."""
        sweep = self.sweep
        ends = sweep.points[0], sweep.points[-1]
        values = [figure_of(point.value, 6) for point in ends]
        costs = [self.units.value("_per_ton_mile", p.design.cost_per_ton_mile) for p in ends]
        headline = (
            f"As {sweep.quantity} goes from {values[0]} to {values[1]}, the least cost goes from "
            f"${costs[0]:.5f} to ${costs[1]:.5f} a {self.units.label('_per_ton_mile')}."
        )
        yield StyledParagraph(headline, "emphasis")
        yield from warning_blocks(ends[0].design, self.warnings)
        yield picture
        yield Heading("The cheapest design at each value")
        yield sweep.table(self.units)
        yield sweep.changes_table(self.units)
        yield Heading("What was assumed")
        yield self._lines_table()
        yield from self._basis
        yield from MODEL_ASSUMPTIONS
        yield rates_table(self.network.rates, varied=sweep.quantity)

    def _lines_table(self) -> Table:
        keys = {"length": "length_miles", "rise": "rise_feet", "supply": "supply_tpd"}
        headings = [f"{word}, {self.units.label(key)}" for word, key in keys.items()]
        rows = [
            [
                line.name,
                line.to or self.network.plant or "the plant",
                *(figure_of(self.units.value(key, getattr(line, key))) for key in keys.values()),
            ]
            for line in self.network.lines
        ]
        return Table(
            ["line", "feeds", *headings], rows, "<<>>>", "The network, before it is varied"
        )
