"""Reads the sheets of an .xlsx workbook as grids of cell values, using openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape

from pyport.common.files import MAX_LINES
from pyport.common.sheets.grids import Cell, Row, cell_of
from pyport.common.sheets.workbook_parts import WORKBOOK_PART, SheetFacts, facts_by_title
from pyport.errors import InputError

_MAX_UNPACKED_BYTES = 50_000_000
_MAX_CELLS = 2_000_000
_SAVE_AGAIN = "save the sheet as CSV or .xlsx"
# Strict Open XML differs from the usual kind, in all that we read, only by these namespaces.
_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": (
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    ),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    ),
}
_FORMAT_TOKEN = re.compile(
    r"""
    " (?P<quoted> [^"]* ) " | \\ (?P<escaped> . ) | \[\$ (?P<currency> [^]-]* ) [^]]* \]
    | \[ [^]]* \] | [_*]. | General | E[-+]
    | (?P<scaling> (?<=[0\#?]) ,+ (?![0\#?]) )
    | (?P<section> ; ) | (?P<plain> [^0\#?.,@] )
    """,
    re.VERBOSE | re.IGNORECASE,
)

_Cells = dict[int, dict[int, Cell]]  # by row and column, both from 1


@dataclass(frozen=True)
class SheetGrid:
    """One sheet of a workbook."""

    path: str
    title: str
    filled_rows: list[Row]
    facts: SheetFacts
    has_siblings: bool
    delimiter = ""
    notes = ()

    @property
    def is_hidden(self) -> bool:
        return self.facts.is_hidden

    @property
    def comments(self) -> Sequence[Row]:
        return [Row(line, [text]) for line, text in self.facts.comments]

    def rows(self) -> Iterator[Row]:
        return iter(self.filled_rows)

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        if position is None:
            return InputError(cause, path=self.path, line=row.line)
        sheet = f" of the sheet {self.title!r}" if self.has_siblings else ""
        cause = f"{cause} (cell {get_column_letter(position + 1)}{row.line}{sheet})"
        return InputError(cause, path=self.path, line=row.line, column=position + 1)


def sheets_of(saved: bytes, path: str) -> list[SheetGrid]:
    """Return a workbook's non-empty sheets, the active one first. Raises `InputError`."""
    try:
        read = _read_sheets(saved)
    except InputError as error:
        raise error.at(path) from None
    except Exception:  # openpyxl lets through whatever its parsers raise
        raise InputError(f"the workbook is damaged; {_SAVE_AGAIN}", path=path) from None
    if not read:
        raise InputError("the workbook is empty", path=path)
    return [SheetGrid(path, title, rows, facts, len(read) > 1) for title, rows, facts in read]


def _read_sheets(saved: bytes) -> list[tuple[str, list[Row], SheetFacts]]:
    with zipfile.ZipFile(io.BytesIO(saved)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            limit = f"{_MAX_UNPACKED_BYTES // 1_000_000} MB"
            raise InputError(f"the workbook is too large: the limit is {limit} unpacked")
        if WORKBOOK_PART not in archive.namelist():
            raise InputError(f"this is an archive, or another kind of workbook; {_SAVE_AGAIN}")
        if any(strict in archive.read(WORKBOOK_PART) for strict in _STRICT_NAMESPACES):
            saved = _without_strict_namespaces(archive)
        facts = facts_by_title(archive)
    with warnings.catch_warnings(action="ignore"):  # about styles and charts, which we do not read
        book = openpyxl.load_workbook(io.BytesIO(saved), read_only=True, data_only=True)
        sheets = sorted(book.worksheets, key=lambda sheet: sheet is not book.active)
        read = [(s.title, _rows(s, facts[s.title]), facts[s.title]) for s in sheets]
    return [(title, rows, sheet_facts) for title, rows, sheet_facts in read if rows]


def _without_strict_namespaces(archive: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as usual:
        for name in archive.namelist():
            content = archive.read(name)
            for strict, transitional in _STRICT_NAMESPACES.items():
                content = content.replace(strict, transitional)
            usual.writestr(name, content)
    return copy.getvalue()


def _rows(sheet: Any, facts: SheetFacts) -> list[Row]:
    cells = _values(sheet, facts)
    for line, column in facts.uncalculated:
        cells.setdefault(line, {})[column] = formula = Cell("=?")
        formula.is_uncalculated = True
    for column, top, bottom in facts.merged_down:
        _fill_down(cells, column, top, bottom)
    return [
        Row(line, [row.get(at, "") for at in range(1, max(row) + 1)], line in facts.hidden_rows)
        for line, row in sorted(cells.items())
    ]


def _values(sheet: Any, facts: SheetFacts) -> _Cells:
    """Return a sheet's non-empty cells by row and column, skipping those only formatted."""
    cells: _Cells = {}
    if not facts.filled_rows:
        return cells
    if len(facts.filled_rows) * facts.width > _MAX_CELLS:
        raise InputError(f"sheet {sheet.title!r} is too large: the limit is {_MAX_CELLS:,} cells")
    rows = sheet.iter_rows(min_row=1, max_row=max(facts.filled_rows), max_col=facts.width)
    for line, row in enumerate(rows, start=1):
        for saved in row if line in facts.filled_rows else ():
            if saved.value is not None and (cell := _cell(saved)):
                cells.setdefault(line, {})[saved.column] = cell
    return cells


def _cell(saved: Any) -> Cell:
    value = saved.value
    cell = cell_of(unescape(value) if isinstance(value, str) else value)
    cell.is_struck_out = bool(saved.font.strike)
    if cell.is_number and saved.number_format != "General":
        shown, cell.is_scaled = _shown_beside(saved.number_format, is_negative=value < 0)
        if "%" in shown:
            is_multiplied = "%" in re.sub(r'"[^"]*"|\\.', "", saved.number_format)
            cell = cell_of(float(f"{value * 100:.15g}") if is_multiplied else value)
        cell.shown_unit = shown
    return cell


def _shown_beside(number_format: str, is_negative: bool) -> tuple[str, bool]:
    """Return the text that an Excel number format adds to a number, such as `km`, and a flag.

    The flag is true if the format displays the number in thousands or millions.
    """
    sections = [""]
    is_scaled = False
    for token in _FORMAT_TOKEN.finditer(number_format):
        if token["section"]:
            sections.append("")
        is_scaled = is_scaled or bool(token["scaling"])
        sections[-1] += "".join(filter(None, token.group("quoted", "escaped", "currency", "plain")))
    shown = sections[1] if is_negative and len(sections) > 1 else sections[0]
    return shown.strip(" ()+-/\xa0\u2212"), is_scaled


def _fill_down(cells: _Cells, column: int, top: int, bottom: int) -> None:
    """Copy a vertically merged cell into each non-empty row that it spans, flagged `is_merged`."""
    first = cells.get(top, {}).get(column)
    if first is None:
        return
    repeat = Cell(first)
    vars(repeat).update(vars(first), is_merged=True)
    for line in range(top + 1, min(bottom, top + MAX_LINES) + 1):
        if line in cells:
            cells[line][column] = repeat
