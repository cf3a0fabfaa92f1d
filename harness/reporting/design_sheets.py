"""Lays out a design for --csv and --xlsx. Either file can be read back as the same network."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from harness.reporting.sheet_files import AS_CSV, Rows
from pyport.common.metric import Units, metric_key
from pyport.design import Design
from pyport.network import RATE_TERMS, STANDARD_SIZES_INCHES, Network, Rates


def design_sheets(
    design: Design, summary: Mapping[str, float], notes: Sequence[str], units: Units
) -> dict[str, Rows]:
    """Return the rows of each worksheet: pipelines, totals, rates, pipe sizes and notes.

    The key `AS_CSV` holds the rows for a CSV file, which has to fit everything in one table.
    """
    network = design.network
    lines = units.converted(design.lines())
    figures = units.converted(dict(summary)).items()
    settings = _unusual_settings(network, units)
    return {
        "lines": lines,
        "network": [{"figure": key, "value": value} for key, value in figures],
        "rates": [
            {"rate": key, "value": value, "unit": RATE_TERMS[key].unit}
            for key, value in asdict(network.rates).items()
        ],
        "sizes": units.converted([{"sizes_inches": size} for size in network.sizes_inches]),
        "notes": [{"note": note} for note in notes],
        AS_CSV: [line | settings for line in lines],
    }


def _unusual_settings(network: Network, units: Units) -> dict[str, object]:
    """Return the rates and sizes that are not the defaults, as columns for a CSV file's rows."""
    defaults = asdict(Rates())
    settings = {key: v for key, v in asdict(network.rates).items() if v != defaults[key]}
    if network.sizes_inches != STANDARD_SIZES_INCHES:
        heading = metric_key("sizes_inches") if units.is_metric else "sizes_inches"
        sizes = units.value("sizes_inches", list(network.sizes_inches))
        settings[heading] = "; ".join(f"{size:.15g}" for size in sizes)
    return settings
