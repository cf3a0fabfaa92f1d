"""Named columns from a CSV file, as spreadsheets in any country save it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

from pyport.common.files import (
    MAX_LINES,
    Source,
    check_name_length,
    clean_name,
)
from pyport.common.sheets.numbers import decimal_mark_of, read_number
from pyport.common.wording import nearest_key, unknown_key
from pyport.errors import InputError

_DELIMITERS = ",;\t|"
_MAX_TITLE_ROWS = 50
_MAX_COLUMNS = 20_000  # a little over a whole sheet's width
_REMARK_HEADING = re.compile(r"#.*|notes?|comments?|remarks?|description", re.DOTALL)
_SPLIT_NUMBER = re.compile(r"(^|,)-?\d+,\d+,")
_SPLIT_THOUSANDS = re.compile(r"(^|,)-?[1-9]\d{0,2},\d{3}[.,]")


@dataclass(frozen=True)
class Form:
    """The columns that a sheet may have. Those that are not text are numbers."""

    noun: str  # what a row describes
    keys: tuple[str, ...]
    text_keys: tuple[str, ...]
    required_keys: tuple[str, ...]


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]

    def __getitem__(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True)
class _Sheet:
    source: Source
    form: Form
    delimiter: str

    def rows(self) -> Iterator[_Row]:
        """The rows that hold something, each with the line on which it starts."""
        # Not strict, so that spaces may follow a closing quote.
        text = self.source.text + "\n\0"  # the mark vanishes into a cell if a quote is left open
        reader = csv.reader(io.StringIO(text), delimiter=self.delimiter, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if cells == ["\0"]:
                    return
                if cells and cells[-1].endswith("\0"):
                    break
                if "".join(cells).strip():
                    yield _Row(line, [cell.strip() for cell in cells])
                line = reader.line_num + 1
        except csv.Error:
            raise self.source.fault("a cell is too long, or a quote is left open", line) from None
        raise self.source.fault("a quote is opened here and never closed", line)

    def fault(self, cause: str, row: _Row, position: int | None = None) -> InputError:
        """An error that points at a cell, or at the row if the cell is not on its first line."""
        text = self.source.text.split("\n")[row.line - 1]
        cell = re.compile(rf'(?: *"(?:[^"]+|"")*"?)?[^{re.escape(self.delimiter)}]*')
        offset = 0
        for _ in range(position or 0):
            found = cell.match(text, offset)
            offset = (found.end() if found else offset) + 1
            if offset > len(text):
                return self.source.fault(cause, row.line)
        return self.source.fault(cause, row.line, None if position is None else offset + 1)


@dataclass(frozen=True)
class Record:
    """One row's values by key. An empty cell has no entry."""

    values: dict[str, Any]
    fault: Callable[[str, str | None], InputError]  # (cause, key) -> an error at that cell


def read_sheet(source: Source, form: Form) -> list[Record]:
    """The rows below the header; there is at least one. Any fault raises a placed `InputError`."""
    sheet, header = _find_header(source, form)
    below = (row for row in sheet.rows() if row.line > header.line and not _is_aside(row, header))
    rows = list(islice(below, MAX_LINES + 1))
    if len(rows) > MAX_LINES:
        raise sheet.fault(f"there are too many {form.noun}s: the limit is {MAX_LINES:,}", rows[-1])
    columns = _columns(sheet, header, rows)
    if not rows:
        raise sheet.fault(f"there are no {form.noun}s below the header", header)
    numeric = [position for key, position in columns.items() if key not in form.text_keys]
    mark = decimal_mark_of((row[at] for row in rows for at in numeric), sheet.delimiter)

    def fault(row: _Row, cause: str, key: str | None) -> InputError:
        return sheet.fault(cause, row, columns.get(key or ""))

    return [Record(_values(sheet, row, columns, mark), partial(fault, row)) for row in rows]


def _key(heading: str, form: Form) -> str:
    """``Length (miles)``, ``lengthMiles`` and ``LENGTH_MILES`` are all ``length_miles``."""
    letters = re.sub(r"[\W_]", "", heading.lower())
    known = [key for key in form.keys if key.replace("_", "") == letters]
    return known[0] if known else heading.lower()


def _find_header(source: Source, form: Form) -> tuple[_Sheet, _Row]:
    """The row, under whichever delimiter, that names the most keys. Titles may stand above it."""
    best: tuple[_Sheet, _Row] | None = None
    most = 0.0
    faults = []
    for delimiter in _DELIMITERS:
        sheet = _Sheet(source, form, delimiter)
        try:
            for row in islice(sheet.rows(), _MAX_TITLE_ROWS + 1):
                keys = [_key(cell, form) for cell in row.cells if cell][: 4 * len(form.keys)]
                score = len(set(keys).intersection(form.keys)) + 0.0
                if score:  # a misspelt header is still the header
                    near = {nearest_key(key, form.keys) for key in keys} - {None, *keys}
                    score += len(near) / 2
                if score > most:
                    best, most = (sheet, row), score
        except InputError as fault:
            faults.append(fault)
    if best:
        return best
    if len(faults) == len(_DELIMITERS):
        raise faults[0]
    raise source.fault(f"no header row was found: one row must read {','.join(form.keys)}", 1)


def _is_aside(row: _Row, header: _Row) -> bool:
    """A comment, or the header again where two sheets were joined."""
    return row.cells == header.cells or (row[0].startswith("#") and not any(row.cells[1:]))


def _columns(sheet: _Sheet, header: _Row, rows: list[_Row]) -> dict[str, int]:
    """The position of each key. No other column is passed over unless it says it is a remark."""
    if len(header.cells) > _MAX_COLUMNS:
        raise sheet.fault(f"there are too many columns: the limit is {_MAX_COLUMNS:,}", header)
    form = sheet.form
    columns: dict[str, int] = {}
    for position, heading in enumerate(header.cells):
        key = _key(heading, form)
        if key in columns:
            raise sheet.fault(f"there are two {key} columns", header, position)
        if key in form.keys:
            columns[key] = position
        elif heading and not _REMARK_HEADING.fullmatch(key):
            cause = unknown_key(heading, form.keys, "column")
            if not nearest_key(heading, form.keys):
                cause += " (start a heading with # to have its column passed over)"
            raise sheet.fault(cause, header, position)
    for key in form.required_keys:
        if key not in columns:
            raise sheet.fault(f"the header has no {key} column", header)
    # pandas and R write row numbers under an empty first heading.
    numbered = not header[0] and all(row[0].isdigit() for row in rows)
    for row in rows:
        for position, cell in enumerate(row.cells):
            if cell and not header[position] and not (numbered and position == 0):
                cause = f"{cell!r} is in a column with no heading"
                if sheet.delimiter == "," and position >= len(header.cells):
                    cause += "; a name or number that holds a comma must be in quotes"
                raise sheet.fault(cause, row, position)
    _check_row_widths(sheet, header, rows)
    return columns


def _check_row_widths(sheet: _Sheet, header: _Row, rows: list[_Row]) -> None:
    """A bare comma inside a value shifts the rest of its row, perhaps only into an empty cell."""
    if sheet.delimiter != ",":
        return
    if len({len(row.cells) for row in rows}) == 1:
        # Either every row ends in a spare comma, or every row has a number that a comma splits.
        texts = [",".join(row.cells) for row in rows]
        pointed = any(re.search(r"\d\.\d", text) for text in texts)
        if not all(map((_SPLIT_THOUSANDS if pointed else _SPLIT_NUMBER).search, texts)):
            return
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise sheet.fault(
                f"this row has {len(row.cells)} cells and the header has {len(header.cells)}; "
                "a name or number that holds a comma must be in quotes, and a spare comma removed",
                row,
            )


def _values(sheet: _Sheet, row: _Row, columns: dict[str, int], mark: str | None) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, position in columns.items():
        cell = row[position]
        try:
            if cell and key in sheet.form.text_keys:
                values[key] = clean_name(cell)
                check_name_length(values[key], key)
            elif cell:
                values[key] = read_number(cell, key, mark)
            elif key in sheet.form.required_keys:
                raise InputError(f"this {sheet.form.noun} has no {key}")
        except InputError as error:
            raise sheet.fault(error.cause, row, position) from None
    return values
