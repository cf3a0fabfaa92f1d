"""Chapter V's chip supply: what the forests could sustain, and what the sawmills yield today."""

import os
from collections.abc import Iterable, Mapping

from pyport.common.sheets.choices import ColumnChoices
from pyport.supply.chips import (
    THESIS_AREAS,
    THESIS_DEMAND_TPD,
    Area,
    AreaSupply,
    Supply,
    Yields,
    chip_supply,
)
from pyport.supply.from_sheet import YIELD_HEADINGS, AreasFile, open_areas

__all__ = [
    "THESIS_AREAS", "THESIS_DEMAND_TPD", "YIELD_HEADINGS", "Area", "AreaSupply", "AreasFile",
    "Supply", "Yields", "chip_supply", "load_areas", "open_areas",
]  # fmt: skip


def load_areas(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | str = (),
    sheet: str | None = None,
) -> AreasFile:
    """Read the ``areas`` and ``yields`` in a CSV file or a workbook, for `chip_supply`.

    The options are those of `load_network`. Any fault raises `InputError`.
    """
    return open_areas(path, ColumnChoices.of(columns, ignore, sheet))
