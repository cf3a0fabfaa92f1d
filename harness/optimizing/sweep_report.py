"""A sweep as tables for people, as rows for a spreadsheet and as a document for programs."""

from dataclasses import asdict
from typing import Any

from emulator.ui.shell.terminal import show, show_table
from harness.optimizing.design_report import summary
from harness.reporting.remarks import show_sentences, show_warnings
from harness.reporting.sheet_files import Rows
from pyport.common.metric import Units
from pyport.common.wording import figure_of
from pyport.sensitivity import Sweep

_MOST_SIZES_LISTED = 12


def doubts(sweep: Sweep, units: Units) -> list[str]:
    """Those of the first and the last value that have any, which stand for the values between."""
    found = [(point.value, point.design.doubts(units)) for point in sweep.points]
    everywhere = [doubt for doubt in found[0][1] if all(doubt in own for _, own in found)]
    doubtful = [(value, own) for value, own in found if len(own) > len(everywhere)]
    among = f" (one of {len(doubtful)} values with such a doubt)" if len(doubtful) > 1 else ""
    return everywhere + [
        f"at {sweep.quantity}={figure_of(value, 6)}{among}, {doubt}"
        for value, own in doubtful[:1] + doubtful[1:][-1:]
        for doubt in own
        if doubt not in everywhere
    ]


def document(sweep: Sweep, basis: list[str], notes: list[str], units: Units) -> dict[str, Any]:
    points = [
        {"value": point.value, **summary(point.design), "lines": point.design.lines()}
        for point in sweep.points
    ]
    return {
        "quantity": sweep.quantity,
        "unit": sweep.unit,
        "points": units.converted(points),
        "changes": units.converted([asdict(change) for change in sweep.changes]),
        "notes": [*sweep.points[0].design.network.notes, *notes],
        "basis": basis,
    }


def sheets(sweep: Sweep, notes: list[str], units: Units) -> dict[str, Rows]:
    network = sweep.points[0].design.network
    names = [f"{line.name}.diameter_inches" for line in network.lines]
    rows = [
        {sweep.quantity: point.value}
        | units.converted(summary(point.design))
        | units.converted(dict(zip(names, point.design.diameter_inches, strict=True)))
        for point in sweep.points
    ]
    return {
        "sweep": rows,
        "changes": units.converted([asdict(change) for change in sweep.changes]),
        "notes": [{"note": note} for note in (*network.notes, *notes)],
    }


def show_sweep(sweep: Sweep, basis: list[str], notes: list[str], units: Units) -> None:
    def size(inches: float) -> str:
        return f"{units.value('_inches', inches):.4g}"

    network = sweep.points[0].design.network
    listed = range(len(network.lines) if len(network.lines) <= _MOST_SIZES_LISTED else 0)
    quantity, inches = f"{sweep.quantity}\n{sweep.unit}", units.label("_inches")
    headings = [quantity, f"dollars a\n{units.label('_per_ton_mile')}", "gap"]
    headings += ["first\ncost", "annual\nexpense"]
    headings += [f"{network.lines[index].name}\n{inches}" for index in listed]
    table = [
        [
            figure_of(point.value, 6),
            f"{units.value('_per_ton_mile', point.design.cost_per_ton_mile):.5f}",
            f"{point.design.gap:.0e}",
            f"{point.design.costs.first_cost.sum():,.0f}",
            f"{point.design.costs.annual_expense.sum():,.0f}",
            *(size(point.design.diameter_inches[index]) for index in listed),
        ]
        for point in sweep.points
    ]
    show_table(headings, table, ">" * len(headings))
    show()
    if sweep.changes:
        show("Sizes change at")
        changes = [
            [figure_of(change.value), change.line, size(change.from_inches), size(change.to_inches)]
            for change in sweep.changes
        ]
        show_table([sweep.quantity, "line", f"from\n{inches}", f"to\n{inches}"], changes, "><>>")
    else:
        show("The sizes are the same at every one of these values.")
    show()
    show_sentences(basis)
    show_warnings(network.notes, notes)
