"""Tables IV to VI and XII, which Hoffman worked by hand, recomputed by the port.

hand-tables.csv holds what he printed. Where that is a misprint, the file also holds the right value
and the reason. The difference counts as explained only if the port gives exactly that value.
"""

import csv
from dataclasses import asdict
from pathlib import Path

from harness.verification.claims import Thesis
from harness.verification.figures import Figure, TableCheck
from pyport.comparison import THESIS_RAIL_ROUTES, THESIS_TRUCK_ROUTES, compare_modes
from pyport.supply import chip_supply

_PRINTED = Path(__file__).with_name("hand-tables.csv")
_TITLES = {
    "IV": "timber and chips",
    "V": "sawmills",
    "VI": "throughput",
    "XII": "rail, truck, pipeline",
}

_Cells = dict[str, dict[str, str]]  # by row, then by column


def check_hand_tables(thesis: Thesis) -> list[TableCheck]:
    """Compare each entry of Tables IV, V, VI and XII with the value that the port computes."""
    cells = _supply_cells() | _comparison_cells(thesis)
    figures: dict[str, list[Figure]] = {table: [] for table in _TITLES}
    with _PRINTED.open(encoding="ascii", newline="") as file:
        for entry in csv.DictReader(file):
            row = entry["row"]
            column = entry["column"]
            computed = cells.get(row, {}).get(column, "")
            reason = entry["reason"] if computed == entry["corrected"] else ""
            figures[entry["table"]].append(Figure(row, column, entry["printed"], computed, reason))
    return [TableCheck(name, title, True, tuple(figures[name])) for name, title in _TITLES.items()]


def _supply_cells() -> _Cells:
    """Compute the entries of Tables IV to VI, written as the thesis writes them."""
    supply = chip_supply()
    return {
        area.name: {key: f"{value:,}" for key, value in asdict(area).items() if key != "name"}
        for area in (*supply.areas, supply.total)
    }


def _comparison_cells(thesis: Thesis) -> _Cells:
    """Compute the entries of Table XII, written as the thesis writes them."""
    cells: _Cells = {}
    for name in THESIS_RAIL_ROUTES:
        comparison = compare_modes(
            thesis.designs[name],
            rail_routes=THESIS_RAIL_ROUTES[name],
            truck_routes=THESIS_TRUCK_ROUTES[name],
            rounded=True,
        )
        for mode in comparison.modes:
            cells[f"{name} {mode.name}"] = {"total": f"{mode.cost_per_day:,.0f}"}
            for number, haul in enumerate(mode.hauls, start=1):
                cells[f"{name} {mode.name} {number}"] = {
                    "route": haul.route.name,
                    "miles": f"{haul.route.miles:.1f}",
                    "tons_per_day": f"{haul.route.tons_per_day:,.0f}",
                    "rate": f"{haul.rate:.3f}",
                    "cost_per_day": f"{haul.cost_per_day:,.0f}",
                }
    return cells
