"""The figures that the 1620 printed in the thesis, as they stand on its pages."""

import csv
from collections import defaultdict

from harness.running.shipped_files import PRINTED_FIGURES

TablePlace = tuple[str, str, str]
"""A figure's section, line and column in its table."""


def printed_figures() -> dict[str, dict[TablePlace, str]]:
    """Return the text of every figure, by its table and then by its place there."""
    printed: dict[str, dict[TablePlace, str]] = defaultdict(dict)
    with open(PRINTED_FIGURES, encoding="ascii", newline="") as file:
        for row in csv.DictReader(file):
            printed[row["table"]][row["section"], row["line"], row["column"]] = row["printed"]
    return dict(printed)
