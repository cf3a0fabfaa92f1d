"""Reads the file of prices and constants that ``--rates`` names."""

from collections.abc import Sequence
from itertools import islice
from pathlib import PurePath

from pyport.common.files import Source, is_workbook
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import NO_CHOICES
from pyport.common.sheets.grids import DELIMITERS, Grid, TextGrid
from pyport.common.sheets.header import MAX_TITLE_ROWS
from pyport.common.sheets.headings import read_heading
from pyport.common.sheets.reading import grids_of
from pyport.errors import InputError
from pyport.network_file.columns import FORM
from pyport.network_file.from_toml import is_toml, rates_from_toml
from pyport.network_file.rate_rows import Settings, setting_key
from pyport.network_file.rate_sheets import read_settings_sheet
from pyport.network_file.sizes import SIZES, SIZES_ARE_NO_RATES


def parse_rates(saved: bytes, name: str) -> tuple[dict[str, float], list[InputWarning]]:
    """Return the rates that a file sets, and any warnings. `name` is the file's, for messages.

    The file is TOML, CSV, a workbook, or lines of ``KEY=VALUE``. It may hold a network too.
    """
    if is_workbook(saved):
        rates, warnings = _from_grids([g for g in grids_of(saved, name) if not g.is_hidden])
    else:
        source = Source.of(saved, name)
        if PurePath(name).suffix.lower() == ".toml" or is_toml(source):
            rates = rates_from_toml(source)
            warnings = []
        else:
            grids = (TextGrid(source, delimiter) for delimiter in DELIMITERS)
            rates, warnings = _from_grids([max(grids, key=_names_in)])
    if not rates:
        fix = "give each a row with its name and its value, such as energy_per_kwh,0.09"
        raise InputError("the file sets no rates", path=name, fix=fix)
    return rates, warnings


def _names_in(grid: Grid) -> int:
    """Count the cells near the top of a grid that name rates, to choose a CSV file's delimiter."""
    try:
        rows = list(islice(grid.rows(), MAX_TITLE_ROWS))
    except InputError:  # Under the wrong delimiter, a quote may seem to be left open.
        return -1
    return sum(bool(setting_key(cell)) for row in rows for cell in row.filled if len(row.cells) > 1)


def _from_grids(grids: Sequence[Grid]) -> tuple[dict[str, float], list[InputWarning]]:
    settings = Settings(NO_CHOICES)
    networks = [grid for grid in grids if _holds_lengths(grid)]
    for grid in grids:
        read_settings_sheet(grid, settings, is_rates_file=len(grids) == 1 and not networks)
    if not networks and (fault := settings.place(InputError(SIZES_ARE_NO_RATES, field=SIZES))):
        settings.faults.append(fault)
    if settings.faults:
        # --ignore is for a network's sheet, so the faults must not offer it here.
        fix = "correct the row, or start it with # to have it passed over"
        raise InputError.of_all(
            f.with_fix(fix) if "--ignore" in (f.fix or "") else f for f in settings.faults
        )
    return settings.rates, settings.notes


def _holds_lengths(grid: Grid) -> bool:
    """Say whether a grid has a heading for lengths, and so is a table of pipelines."""
    rows = (row for row in islice(grid.rows(), MAX_TITLE_ROWS) if len(row.filled) > 2)
    headings = (read_heading(cell, FORM) for row in rows for cell in row.filled[:20])
    return any(h and h.column.key == "length_miles" and h.rank <= 2 for h in headings)
