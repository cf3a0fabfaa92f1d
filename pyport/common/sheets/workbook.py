"""The sheets of an .xlsx workbook, as grids of the values that a reader of it sees."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import coordinate_to_tuple, get_column_letter, range_boundaries

from pyport.common.files import MAX_LINES
from pyport.common.sheets.grids import Exact, Row, cell_of
from pyport.common.sheets.numbers import UNCALCULATED
from pyport.common.wording import listed
from pyport.errors import InputError

_MAX_UNPACKED_BYTES = 50_000_000
_SAVE_AGAIN = "save the sheet as CSV or .xlsx"
_MAX_CELLS = 2_000_000
_UNIT_IN_FORMAT = re.compile(r'[0#][ \\]*"( ?[A-Za-z][^"]*)"')  # as in 0.0" km"

_Cells = dict[int, dict[int, str]]  # by row and column, both from 1


@dataclass(frozen=True)
class SheetGrid:
    path: str
    title: str
    other_titles: list[str]
    filled_rows: list[Row]
    hidden_rows: list[int]
    delimiter = ""

    def rows(self) -> Iterator[Row]:
        return iter(self.filled_rows)

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        if position is None:
            return InputError(cause, path=self.path, line=row.line)
        cause = f"{cause} (cell {get_column_letter(position + 1)}{row.line})"
        return InputError(cause, path=self.path, line=row.line, column=position + 1)

    def notes(self) -> Sequence[str]:
        causes = []
        if self.other_titles:
            others = listed(map(repr, self.other_titles))
            causes.append(f"the sheet {self.title!r} is read, and not {others}")
        if self.hidden_rows:
            causes.append(f"hidden rows are read too: {listed(map(str, self.hidden_rows))}")
        return [InputError(cause, path=self.path).remark("note") for cause in causes]


def sheets_of(saved: bytes, path: str) -> list[SheetGrid]:
    """Those that show and hold something, and first the one that was open."""
    try:
        with zipfile.ZipFile(io.BytesIO(saved)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
                limit = f"{_MAX_UNPACKED_BYTES // 1_000_000} MB"
                raise InputError(f"the workbook is too large: the limit is {limit} unpacked")
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(f"this is an archive, or another kind of workbook; {_SAVE_AGAIN}")
        with warnings.catch_warnings(action="ignore"):  # of styles and charts, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(saved), read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            shown.sort(key=lambda sheet: sheet is not book.active)
            read = {sheet.title: _read(sheet) for sheet in shown}
    except InputError as error:
        raise error.at(path) from None
    except Exception:  # openpyxl lets through whatever its parsers raise
        cause = f"the workbook is damaged; {_SAVE_AGAIN}"
        raise InputError(cause, path=path) from None
    titles = [title for title, (rows, _) in read.items() if rows]
    if not titles:
        raise InputError("the workbook is empty", path=path)
    return [SheetGrid(path, t, [o for o in titles if o != t], *read[t]) for t in titles]


def _read(sheet: Any) -> tuple[list[Row], list[int]]:
    """The rows that hold something, and which of them are hidden."""
    cells = _values(sheet)
    hidden = []
    # openpyxl's fast reader tells nothing of merged cells, hidden rows or formulas without values.
    with sheet._get_source() as xml:
        for _, element in ElementTree.iterparse(xml):
            tag, place = element.tag.rpartition("}")[2], element.get("r")
            if tag == "c" and place and _is_uncalculated(element):
                line, column = coordinate_to_tuple(place)
                cells.setdefault(line, {})[column] = UNCALCULATED
            elif tag == "row":
                if place and element.get("hidden") in ("1", "true") and int(place) in cells:
                    hidden.append(int(place))
                element.clear()
            elif tag == "mergeCell":
                _fill_down(cells, element.attrib["ref"])
    rows = [
        Row(line, [row.get(column, "") for column in range(1, max(row) + 1)])
        for line, row in sorted(cells.items())
    ]
    return rows, hidden


def _values(sheet: Any) -> _Cells:
    cells: _Cells = {}
    count = 0
    sheet.reset_dimensions()  # some programs state them wrongly
    for row in sheet.iter_rows():
        if (count := count + len(row)) > _MAX_CELLS:
            raise InputError(
                f"sheet {sheet.title!r} is too large: the limit is {_MAX_CELLS:,} cells"
            )
        for cell in row:
            if text := cell_of(cell.value):
                if isinstance(text, Exact) and (unit := _UNIT_IN_FORMAT.search(cell.number_format)):
                    text = Exact(f"{text} {unit[1].strip()}")
                cells.setdefault(cell.row, {})[cell.column] = text
    return cells


def _is_uncalculated(cell: ElementTree.Element) -> bool:
    has_formula = cell.find("{*}f") is not None
    return has_formula and not cell.findtext("{*}v") and cell.get("t") != "str"


def _fill_down(cells: _Cells, merged: str) -> None:
    """Text merged down several rows, such as their common outlet, belongs to each of them."""
    column, top, _, bottom = (bound or 1 for bound in range_boundaries(merged))
    text = cells.get(top, {}).get(column, "")
    for line in range(top + 1, min(bottom, top + MAX_LINES) + 1):
        if text and line in cells:
            cells[line][column] = text
