"""A sweep as tables for people, as rows for a spreadsheet and as a document for programs."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from emulator.ui.shell.terminal import show, show_table
from harness.optimizing.design_report import summary
from pyport.common.wording import figure_of
from pyport.sensitivity import Sweep

_MOST_SIZES_LISTED = 12


def document(sweep: Sweep) -> dict[str, Any]:
    return {
        "quantity": sweep.quantity,
        "points": [
            {"value": point.value, **summary(point.design), "lines": point.design.lines()}
            for point in sweep.points
        ],
        "changes": [asdict(change) for change in sweep.changes],
    }


def rows(sweep: Sweep) -> list[dict[str, float]]:
    names = [f"{line.name}.diameter_inches" for line in sweep.points[0].design.network.lines]
    return [
        {
            sweep.quantity: point.value,
            **summary(point.design),
            **dict(zip(names, point.design.diameter_inches, strict=True)),
        }
        for point in sweep.points
    ]


def show_sweep(sweep: Sweep) -> None:
    lines = sweep.points[0].design.network.lines
    listed = range(len(lines) if len(lines) <= _MOST_SIZES_LISTED else 0)
    headings = [sweep.quantity, "dollars a\nton-mile", "gap", "first\ncost", "annual\nexpense"]
    headings += [f"{lines[index].name}\ninches" for index in listed]
    table = [
        [
            figure_of(point.value, 6),
            f"{point.design.cost_per_ton_mile:.5f}",
            f"{point.design.gap:.0e}",
            f"{point.design.costs.first_cost.sum():,.0f}",
            f"{point.design.costs.annual_expense.sum():,.0f}",
            *(f"{point.design.diameter_inches[index]:g}" for index in listed),
        ]
        for point in sweep.points
    ]
    show_table(headings, table, ">" * len(headings))
    show()
    if not sweep.changes:
        show("The sizes are the same at every one of these values.")
        return
    show("Sizes change at")
    changes = [
        [figure_of(change.value), change.line, f"{change.from_inches:g}", f"{change.to_inches:g}"]
        for change in sweep.changes
    ]
    show_table([sweep.quantity, "line", "from\ninches", "to\ninches"], changes, "><>>")
