"""Finding the rates and sizes that a workbook or a CSV file holds."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, pairwise, takewhile

from pyport.common.files import MAX_LINES
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ColumnChoices, column_option, ignore_option
from pyport.common.sheets.grids import Grid, Row
from pyport.common.sheets.header import MAX_TITLE_ROWS
from pyport.common.sheets.reading import Sheet
from pyport.common.sheets.table import Table
from pyport.common.sheets.units import BORE, words_of
from pyport.common.wording import abridged, listed
from pyport.errors import InputError
from pyport.network import CDEV
from pyport.network_file.rate_rows import (
    RATE_HINTS,
    Settings,
    is_setting,
    is_value,
    setting_key,
    split_at_equals,
)
from pyport.network_file.sizes import SIZES, sizes_unit

_RATES_TITLE = re.compile(r"\b(rates?|prices?)\b")
_LIKELY_RATES_TITLE = re.compile(
    r"\b(assumptions|param\w*|costs?|economics|inputs|settings|constants)\b"
)
_PRICE = re.compile(r"[$€£] ?[\d.]|\d ?(%|¢|cents?\b)|\b0[.,]\d")
_SIZE_HEADING = re.compile(r"((pipe|nominal) )*(size|diameters?)( (?P<unit>.+))?")
# A workbook saved by release 93f5408 has its sizes only in this sentence, among its notes.
_SIZES_NOTE = re.compile(r"The sizes on offer were (?P<sizes>.+) (?P<unit>inches|mm)\.")


def settings_beside(sheet: Sheet, lines: Sequence[Row], choices: ColumnChoices) -> Settings:
    """Read the rates and pipe sizes around a table of pipelines, and on the other sheets.

    `lines` are the pipelines' rows. Errors are returned in the result's `faults`.
    """
    settings = Settings(choices)
    table = sheet.table
    grid = table.grid
    settings.read_rows(grid, table.titles, is_strict=False)
    settings.read_rows(grid, table.settings, is_strict=True)
    for position in sheet.layout.settings:
        if fault := _sizes_of_each_line(table, position, lines):
            settings.faults.append(fault)
        else:
            settings.read_column(grid, table.header, position, lines)
    for other in sheet.other_sheets:
        if other.is_hidden:
            settings.faults += _hidden_settings(other, choices)
        else:
            read_settings_sheet(other, settings)
    settings.faults += _rates_among_words(table, choices)
    if sheet.layout.is_saved_result and not settings.sizes:
        _read_sizes_note(sheet.other_sheets, settings)

    settings.rates.pop(CDEV, None)  # It belongs to the 1967 program's cards, not to a network.
    read = [*settings.rates, *([SIZES] if settings.sizes else [])]
    if read and not sheet.layout.is_saved_result:
        cause = f"the file also gives {listed(read)}"
        settings.notes.insert(0, InputWarning(table.at_heading(cause), "note"))
    return settings


def _hidden_settings(grid: Grid, choices: ColumnChoices) -> Iterator[InputError]:
    """Yield an error if a hidden sheet sets rates or sizes, which may not be meant to apply."""
    hidden = Settings(choices)
    read_settings_sheet(grid, hidden)
    for key in [*hidden.rates, *([SIZES] if hidden.sizes else [])][:1]:
        fix = f"unhide the sheet to have it read, or pass it over with {ignore_option(grid.title)}"
        if fault := hidden.place(InputError(f"a hidden sheet gives {key}", field=key)):
            yield fault.with_fix(fix)


def _rates_among_words(table: Table, choices: ColumnChoices) -> Iterator[InputError]:
    """Yield an error for each rate given where it cannot be read: in prose or the header row."""
    sentences = (row for row in (*table.titles, *table.prose) if len(row.filled) == 1)
    places = [
        (row, row.cells.index(row.filled[0]))
        for row in sentences
        if _PRICE.search(row.filled[0]) and re.search(RATE_HINTS, words_of(row.filled[0]))
        if split_at_equals(row) is row
    ]
    places += [
        (table.header, position)
        for position, (label, value) in enumerate(pairwise(table.header.cells))
        if is_value(value) and not table.cells(position)
        if setting_key(label) or re.search(RATE_HINTS, words_of(label))
    ]
    for row, position in places:
        if not choices.ignores(label := row[position]):
            cause = f"{abridged(label, 80)!r} seems to give a rate, in a place where none is read"
            fix = f"give any rate with --rate, and pass this over with {ignore_option(label)}"
            yield table.grid.fault(cause, row, position).with_fix(fix)


def _sizes_of_each_line(table: Table, position: int, rows: Sequence[Row]) -> InputError | None:
    """Return an error if a column headed `Sizes` varies from row to row, or else None.

    Such a column is ambiguous: it could list the sizes on offer, or each existing pipe's diameter.
    """
    text = table.header[position]
    if setting_key(text) != SIZES or len({row[position] for row in rows}) < 2:
        return None
    cause = f"{text!r} could hold the sizes on offer, or those of pipes that exist"
    fix = f"say {column_option(text, 'diameter')}, or move the sizes on offer to a row of their own"
    return table.at_heading(cause, position).with_fix(fix)


def read_settings_sheet(grid: Grid, settings: Settings, *, is_rates_file: bool = False) -> None:
    """Add a worksheet's rates and pipe sizes to `settings`, if it seems to list any.

    Errors go in `settings.faults`. With `is_rates_file`, the sheet is known to be a list of rates.
    """
    rows = list(islice(grid.rows(), MAX_LINES))
    columns = _columns_of_settings(grid, rows, is_rates_file or _is_titled_rates(grid.title))
    for index, position in columns:
        below = _figures_below(rows[index + 1 :], position)
        header = rows[index]
        if not settings.choices.ignores(header[position]):
            settings.read_column(grid, _with_sizes_label(header, position), position, below)
    if any(setting_key(rows[index][at]) not in (None, SIZES) for index, at in columns):
        return  # The rates run across the sheet, so its rows are no list of them.

    if is_rates_file or _lists_rates(grid.title, rows):
        earlier = len(settings.faults)
        settings.read_rows(grid, rows, is_strict=True)
        if grid.title and not is_rates_file:
            whole = f"{ignore_option(grid.title)} passes the whole sheet over"
            faults = settings.faults[earlier:]
            settings.faults[earlier:] = [
                f.with_fix(f"{f.fix or 'correct it'}; {whole}") for f in faults
            ]


def _figures_below(rows: Sequence[Row], position: int) -> list[Row]:
    return list(takewhile(lambda row: _has_values(row[position]), rows))


def _has_values(cell: str) -> bool:
    """Say whether a cell holds a value, or a list of them such as `6; 8; 10`."""
    return is_value(cell) or bool(re.match(r"['\[]?\d", cell))


def _columns_of_settings(
    grid: Grid, rows: Sequence[Row], is_of_rates: bool
) -> list[tuple[int, int]]:
    """Return (row index, column position) for each rate or `Sizes` label with its value beneath.

    `is_of_rates` says that the sheet is known to list rates, so that a bare symbol such as `E`
    counts.
    """
    is_sizes_sheet = sizes_unit(grid.title) is not None
    found = []
    for index, (row, below) in enumerate(pairwise(rows[:MAX_TITLE_ROWS])):
        has_sure_name = any(map(is_setting, row.filled))
        for position, cell in enumerate(row.cells):
            if not cell or not _has_values(below[position]) or _has_values(row[position + 1]):
                continue
            is_size_heading = is_sizes_sheet and _size_unit(cell) is not None
            is_listed = setting_key(cell) and (has_sure_name or is_of_rates)
            if is_size_heading or is_listed:
                found.append((index, position))
    return found


def _size_unit(heading: str) -> str | None:
    found = _SIZE_HEADING.fullmatch(words_of(heading))
    return (found["unit"] or "") if found and BORE.unit(found["unit"] or "") else None


def _with_sizes_label(header: Row, position: int) -> Row:
    """Reword a heading such as `Diameter (mm)`, on a sheet of sizes, as `sizes mm`."""
    unit = _size_unit(header[position])
    return header if unit is None else Row(header.line, [""] * position + [f"sizes {unit}"])


def _is_titled_rates(title: str) -> bool:
    return bool(_RATES_TITLE.search(words_of(title)))


def _lists_rates(title: str, rows: Sequence[Row]) -> bool:
    """Say whether a sheet's name or its labels suggest that it is a list of rates."""
    split = (split_at_equals(row) for row in rows[:1000])
    with_figures = [row for row in split if any(map(_has_values, row.filled))]
    labels = {cell for row in with_figures for cell in row.filled[:4] if not is_value(cell)}
    symbols = [label for label in labels if setting_key(label)]
    # Our own keys for results, such as fixed_wages_per_ton_mile, are no hint of a rate.
    hints = [
        label for label in labels if "_" not in label and re.search(RATE_HINTS, words_of(label))
    ]
    is_likely = _LIKELY_RATES_TITLE.search(words_of(title)) or all(
        len(row.filled) <= 3 for row in with_figures
    )
    return bool(
        _is_titled_rates(title) or hints or any(map(is_setting, symbols)) or (symbols and is_likely)
    )


def _read_sizes_note(grids: Sequence[Grid], settings: Settings) -> None:
    """Add to `settings` the pipe sizes listed in a sentence on a saved workbook's `notes` sheet."""
    for grid in grids:
        for row in grid.rows() if grid.title == "notes" else ():
            if found := _SIZES_NOTE.fullmatch(row[0]):
                label = f"sizes {found['unit']}"
                settings.add_sizes(label, [found["sizes"]], partial(grid.fault, row=row))
