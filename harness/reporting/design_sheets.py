"""A design as the sheets that --csv and --xlsx save."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from harness.reporting.sheet_files import Rows
from pyport.common.metric import Units
from pyport.design import Design
from pyport.network import RATE_TERMS


def design_sheets(
    design: Design, summary: Mapping[str, float], notes: Sequence[str], units: Units
) -> dict[str, Rows]:
    """Lay out a design's lines, its totals, the rates and the notes, each as a sheet."""
    figures = units.converted(dict(summary)).items()
    return {
        "lines": units.converted(design.lines()),
        "network": [{"figure": key, "value": value} for key, value in figures],
        "rates": [
            {"rate": key, "value": value, "unit": RATE_TERMS[key].unit}
            for key, value in asdict(design.network.rates).items()
        ],
        "notes": [{"note": note} for note in notes],
    }
