"""Prepares what the page's Check button needs: an exercise's open data and the output for it.

That is plain JSON. It is made from the open data alone, and does not hold the model.
"""

from decimal import Decimal
from pathlib import Path
from typing import Any

from emulator.decks.reading import read_cards
from emulator.diagnostics import Report, rejection
from emulator.marking.api import Options, assignment_of
from emulator.marking.comparison import Leniency, Tolerance
from emulator.marking.exercises import Exercise
from emulator.marking.marker import Marker
from emulator.marking.models import Expectation, Model
from emulator.marking.pages import PrintedLine
from emulator.marking.runs import Conditions, DataFile, RunLimits


def open_check(exercise: Exercise, report: Report) -> dict[str, Any]:
    """Return an exercise's settings, open data and expected output, as JSON for the page.

    The model is run on the hidden data too, so that a fault there is refused now. Its warnings go
    to `report`.
    """
    open_data = [data for data in exercise.data if not data.is_hidden]
    if exercise.data and not open_data:
        message = "this exercise has only hidden data, so students could not check their work"
        raise rejection(str(exercise.folder), message, fix="put a data file in its folder open/")
    marker = assignment_of(exercise, Options()).marker()
    for warning in marker.model.warnings:
        report(warning)
    if open_data != exercise.data:  # Even the limits would tell something of the hidden runs.
        marker = assignment_of(exercise._replace(data=open_data), Options()).marker()
    tolerance = marker.leniency.tolerance
    return {
        "machine": exercise.machine,
        "switches": list(exercise.switches),
        "tolerance": tolerance and str(tolerance.amount),
        "ignores_spacing": marker.leniency.ignores_spacing,
        "limits": list(marker.limits),
        "runs": [
            {
                "name": data and Path(data.name).name,
                "data": data and "".join(f"{card.typed}\n" for card in data.cards),
                "outputs": outputs,
            }
            for data, outputs in marker.model.expectations
        ],
    }


def marker_for(check: dict[str, Any]) -> Marker:
    """Return a `Marker` for the open data, from the JSON that `open_check` returned."""
    expectations = [
        Expectation(
            run["name"] and DataFile(run["name"], read_cards(run["data"], "data"), is_hidden=False),
            {
                device: list(map(PrintedLine._make, lines))
                for device, lines in run["outputs"].items()
            },
        )
        for run in check["runs"]
    ]
    limits = RunLimits._make(check["limits"])
    return Marker(
        Model("the model", expectations, limits),
        Conditions(check["machine"], None, dict.fromkeys(check["switches"], 0), []),
        limits,
        Leniency(
            check["tolerance"] and Tolerance(Decimal(check["tolerance"])), check["ignores_spacing"]
        ),
    )
