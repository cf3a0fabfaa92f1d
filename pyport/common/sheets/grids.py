"""Rows of cells, from a CSV file or from Python, and the place of a fault in them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Protocol

from pyport.common.files import Source
from pyport.common.missing import is_missing
from pyport.errors import InputError

DELIMITERS = ",;\t|"


class Exact(str):
    """A number that was never text, so that its point is sure to be a decimal point."""


def cell_of(value: object) -> str:
    if is_missing(value):
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return Exact(str(value).removesuffix(".0"))
    return str(value).strip()


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def __getitem__(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


class Grid(Protocol):
    @property
    def delimiter(self) -> str:
        """Empty where the cells were never parted by a character."""

    def rows(self) -> Iterator[Row]:
        """Those that hold something."""

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError: ...
    def notes(self) -> Sequence[str]: ...


@dataclass(frozen=True)
class TextGrid:
    source: Source
    delimiter: str

    def rows(self) -> Iterator[Row]:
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
                    yield Row(line, [cell.strip() for cell in cells])
                line = reader.line_num + 1
        except csv.Error:
            raise self.source.fault("a cell is too long, or a quote is left open", line) from None
        raise self.source.fault("a quote is opened here and never closed", line)

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        """An error that points at a cell, or at the row if the cell is not on its first line."""
        text = self.source.rows[row.line - 1]
        cell = re.compile(rf'(?: *"(?:[^"]+|"")*"?)?[^{re.escape(self.delimiter)}]*')
        offset = 0
        for _ in range(position or 0):
            found = cell.match(text, offset)
            offset = (found.end() if found else offset) + 1
            if offset > len(text):
                return self.source.fault(cause, row.line)
        return self.source.fault(cause, row.line, None if position is None else offset + 1)

    def notes(self) -> Sequence[str]:
        return self.source.notes


class RecordGrid:
    """A pandas DataFrame, or rows that are mappings, Series or named tuples."""

    delimiter = ""

    def __init__(self, rows: Iterable[object]) -> None:
        if hasattr(rows, "columns") and hasattr(rows, "to_dict"):
            rows = (rows.reset_index() if rows.index.name else rows).to_dict("records")  # type: ignore[attr-defined]
        self._records = [_as_dict(row) for row in rows]

    def rows(self) -> Iterator[Row]:
        headings = list(dict.fromkeys(key for record in self._records for key in record))
        yield Row(0, [re.sub(r"^(Unnamed: \d+|Index)$", "", str(key)) for key in headings])
        for line, record in enumerate(self._records, start=1):
            if any(cells := [cell_of(record.get(heading)) for heading in headings]):
                yield Row(line, cells)

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        return InputError(cause, path="<rows>", line=row.line or None)

    def notes(self) -> Sequence[str]:
        return ()


def _as_dict(row: object) -> dict[object, object]:
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    if hasattr(row, "items"):
        return dict(row.items())
    raise TypeError(f"a row is a mapping or a named tuple, not {type(row).__name__}")
