"""Reads our transcription of the numbers that the 1620 printed in the thesis's tables."""

import csv
from collections import defaultdict

from harness.running.shipped_files import PRINTED_FIGURES

TablePlace = tuple[str, str, str]
"""Where a number is in its table: the section, the pipeline's number and the column's name."""


def printed_figures() -> dict[str, dict[TablePlace, str]]:
    """Return the text of every number that the 1620 printed, by table and then by `TablePlace`."""
    printed: dict[str, dict[TablePlace, str]] = defaultdict(dict)
    with open(PRINTED_FIGURES, encoding="ascii", newline="") as file:
        for row in csv.DictReader(file):
            printed[row["table"]][row["section"], row["line"], row["column"]] = row["printed"]
    return dict(printed)
