"""Presents a CSV file, a DataFrame or a list of records as rows of cells, and locates errors."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Protocol

from pyport.common.files import Source
from pyport.common.input_warning import InputWarning
from pyport.common.missing import is_missing
from pyport.errors import InputError

DELIMITERS = ",;\t|"

# A CSV file keeps a name from being taken for a formula, a number or a date by an apostrophe
# before it. A name such as 's-Hertogenbosch has an apostrophe of its own, which stays.
_TEXT_MARK = re.compile(
    r"""^' (?= [\W\d] | (?:true|false)$ | (?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec).*\d )
    | (?<=[;\t\n]) ' (?= [\s"]* [-=+@\uff1d\uff0b\uff0d\uff20] )""",
    re.VERBOSE | re.IGNORECASE,
)


class Cell(str):
    """A cell's text, with extra facts from a workbook or DataFrame, such as its number format.

    A cell of a CSV file has no such facts, and is a plain `str`.
    """

    is_number = False  # It was saved as a number, so its point is surely a decimal point.
    shown_unit = ""  # Its number format shows these words beside the figure.
    is_uncalculated = False  # It is a formula whose value was never worked out.
    is_merged = False  # It repeats the cell above it, with which it is merged.
    is_struck_out = False
    is_scaled = False  # Its number format shows it in thousands or millions.


_NO_FACTS = Cell()


def cell_of(value: object) -> Cell:
    """Make a cell from a value in a workbook or a DataFrame."""
    if is_missing(value):
        return Cell()
    if isinstance(value, Real) and not isinstance(value, bool):
        cell = Cell(str(value).removesuffix(".0"))
        cell.is_number = True
        return cell
    return Cell(str(value).strip())


def facts_of(cell: str) -> Cell:
    """Return an object with the attributes of a `Cell`, even for a cell that is plain text."""
    return cell if isinstance(cell, Cell) else _NO_FACTS


def check_cell(cell: str, key: str) -> None:
    """Refuse a workbook's cell that has no value yet, or whose value is struck out."""
    if facts_of(cell).is_uncalculated:
        cause = f"{key} is a formula whose value was never worked out"
        raise InputError(cause, fix="open the workbook in a spreadsheet, recalculate and save")
    if facts_of(cell).is_struck_out:
        fix = "delete it, or take the line through it away"
        raise InputError(f"{cell!r} is struck out, so it may not be meant to count", fix=fix)


def without_text_marks(cell: str) -> str:
    """Remove the apostrophes that ``--csv`` adds to stop a name being taken for a formula.

    A `Cell`, such as a workbook's, never has them and is returned unchanged.
    """
    return cell if isinstance(cell, Cell) else _TEXT_MARK.sub("", cell)


@dataclass(frozen=True)
class Row:
    """The cells on one line of a sheet. A position past the last cell holds an empty one."""

    line: int
    cells: list[str]
    is_hidden: bool = False

    def __getitem__(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The row's non-empty cells, from left to right."""
        return [cell for cell in self.cells if cell]


class Grid(Protocol):
    """One way to see a file as rows: a sheet of a workbook, or a text split at one delimiter."""

    @property
    def delimiter(self) -> str:
        """The character between cells. It is empty if the cells were never text."""

    @property
    def title(self) -> str:
        """The name of a workbook's sheet. It is empty for anything else."""

    @property
    def is_hidden(self) -> bool:
        """Whether this is a sheet that its workbook does not show."""

    @property
    def comments(self) -> Sequence[Row]:
        """The comments that a workbook attaches to cells, each as a row of one cell."""

    @property
    def notes(self) -> Sequence[InputWarning]:
        """Warnings from opening the file, such as that its encoding had to be assumed."""

    def rows(self) -> Iterator[Row]:
        """Yield the rows that are not empty."""

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        """Make an error that points at a row, or at the cell in `position`, from 0."""


@dataclass(frozen=True)
class TextGrid:
    """A CSV file, split at one delimiter."""

    source: Source
    delimiter: str
    title = ""
    is_hidden = False
    comments = ()

    @property
    def notes(self) -> Sequence[InputWarning]:
        return self.source.notes

    def rows(self) -> Iterator[Row]:
        # The reader is not strict, so that spaces may follow a closing quote. A quote that is left
        # open is found by this NUL, which it swallows.
        text = self.source.text + "\n\0"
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
        """Make an error that points at the cell in `position` of a row of the CSV file.

        The error has no column if `position` is None, or if a quoted line break comes before the
        cell.
        """
        text = self.source.rows[row.line - 1]
        cell = re.compile(rf'(?: *"(?:[^"]+|"")*"?)?[^{re.escape(self.delimiter)}]*')
        offset = 0
        for _ in range(position or 0):
            found = cell.match(text, offset)
            offset = (found.end() if found else offset) + 1
            if offset > len(text):
                return self.source.fault(cause, row.line)
        return self.source.fault(cause, row.line, None if position is None else offset + 1)


class RecordGrid:
    """Presents a pandas DataFrame, or a list of mappings, Series or named tuples, as a `Grid`."""

    delimiter = ""
    title = ""
    is_hidden = False
    comments = ()
    notes = ()

    def __init__(self, rows: Iterable[object]) -> None:
        if hasattr(rows, "columns") and hasattr(rows, "to_dict"):
            rows = (rows.reset_index() if rows.index.name else rows).to_dict("records")  # type: ignore[attr-defined]
        self._records = [_as_dict(row) for row in rows]

    def rows(self) -> Iterator[Row]:
        headings = list(dict.fromkeys(key for record in self._records for key in record))
        yield Row(0, [re.sub(r"^(Unnamed: \d+|Index)$", "", str(key)) for key in headings])
        for line, record in enumerate(self._records, start=1):
            # Text stays plain text, since pandas may have read it from a CSV file of ours.
            values = (record.get(heading) for heading in headings)
            if any(cells := [v.strip() if isinstance(v, str) else cell_of(v) for v in values]):
                yield Row(line, cells)

    def fault(self, cause: str, row: Row, position: int | None = None) -> InputError:
        return InputError(cause, path="<rows>", line=row.line or None)


def _as_dict(row: object) -> dict[object, object]:
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    if hasattr(row, "items"):
        return dict(row.items())
    raise TypeError(f"a row is a mapping or a named tuple, not {type(row).__name__}")
