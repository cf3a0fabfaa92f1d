"""Parses each row of a spreadsheet table into values, converted to the thesis's US units."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pyport.common.files import check_name_length, clean_name
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ignore_option
from pyport.common.sheets.column_units import ColumnUnits
from pyport.common.sheets.grids import Row, check_cell, facts_of, without_text_marks
from pyport.common.sheets.layout import Layout
from pyport.common.sheets.numbers import NumberReader, is_figure, is_none, split_unit
from pyport.common.sheets.table import Table
from pyport.errors import InputError


class Figure(NamedTuple):
    """A number from a cell, converted to the thesis's US unit, and its precision as written."""

    value: float
    rounding: float  # the most that rounding can have changed it: half a unit in its last place
    has_decimals: bool


@dataclass(frozen=True)
class Record:
    """One spreadsheet row's parsed values, by column key. An empty cell has no entry.

    A cell that could not be parsed has its error in `unreadable` instead.
    """

    row: Row
    fault: Callable[[str, str | None], InputError]  # makes an error from a cause and a cell's key
    values: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, Figure] = field(default_factory=dict)  # for the values that are numbers
    unreadable: dict[str, InputError] = field(default_factory=dict)

    def fix_if_wordy(self) -> str | None:
        """Return advice on fixing a row that has no numbers, or None if the row has any.

        Such a row may be a subheading, or may be unfinished.
        """
        if any(map(is_figure, self.row.filled)):
            return None
        option = ignore_option(self.row.filled[0])
        return f"fill the row in; if it is a subheading or a note, pass it over with {option}"

    def agrees(self, value: float, rounding: float, key: str) -> bool:
        """Say whether a computed `value` equals this row's number for `key`, to within rounding.

        `rounding` is the computed value's own possible error, which is added to the cell's.
        """
        figure = self.figures[key]
        return abs(figure.value - value) <= (figure.rounding + rounding) * (1 + 1e-9)


class RowReader:
    """Parses a table's rows, using the whole sheet's decimal separator and each column's unit."""

    def __init__(self, table: Table, layout: Layout, units: ColumnUnits) -> None:
        self._table = table
        self._layout = layout
        self._units = units
        self._measures = layout.measures
        figures = (split_unit(c)[0] for at in self._measures for c in table.cells(at))
        self._numbers = NumberReader(figures, table.grid.delimiter)
        self._warnings: list[tuple[str, Row, int]] = []

    def record(self, row: Row, row_fault: InputError | None) -> Record:
        """Parse one row into a `Record`, which also holds the errors of its cells.

        If `row_fault` is given, it is recorded as the error of every cell except the name.
        """
        positions = self._layout.positions
        grid = self._table.grid
        record = Record(row, lambda cause, key: grid.fault(cause, row, positions.get(key or "")))
        for position, heading in self._layout.headings.items():
            key = heading.column.key
            if row_fault and key != "name":
                record.unreadable[key] = row_fault
                continue
            try:
                if position in self._layout.repeats:
                    self._check_repeat(record, position)
                else:
                    self._read_cell(record, position)
            except InputError as error:
                fault = grid.fault(error.cause, row, position).with_fix(error.fix)
                record.unreadable.setdefault(key, fault)
        return record

    def _read_cell(self, record: Record, position: int) -> None:
        key = self._layout.headings[position].column.key
        cell = record.row[position]
        check_cell(cell, key)
        if position not in self._measures:
            if name := clean_name(without_text_marks(cell)):
                check_name_length(name, key)
                record.values[key] = name
        elif figure := self._figure(record.row, position):
            record.figures[key] = figure
            record.values[key] = figure.value

    def _check_repeat(self, record: Record, position: int) -> None:
        """Raise `InputError` if a second column for the same key disagrees with the first here."""
        key = self._layout.headings[position].column.key
        header = self._table.header
        repeat = self._figure(record.row, position)
        if not repeat or key in record.unreadable:
            return
        if key in record.figures and record.agrees(repeat.value, repeat.rounding, key):
            return
        first = header[self._layout.positions[key]]
        second = header[position]
        cause = f"there are two {key} columns, {first!r} and {second!r}, and they differ here"
        fix = f"pass one over, as with {ignore_option(second)}, or make one column of the two"
        raise InputError(cause, fix=fix)

    def _figure(self, row: Row, position: int) -> Figure | None:
        column = self._layout.headings[position].column
        measure = self._measures[position]
        cell = row[position]
        if is_none(cell, column.key):
            return None
        number = self._numbers.read(split_unit(cell)[0], column.key, cell)
        unit = self._units.of_figure(row, position, number.value)
        if facts_of(cell).is_merged and number.value and not column.may_be_shared:
            cause = (
                f"one {column.key} is merged over several rows, so it could be shared or repeated"
            )
            raise InputError(cause, fix="unmerge the cells, and give each row its own figure")
        if facts_of(cell).is_scaled:
            cause = f"{column.key} is {cell}, but its format shows it in thousands or millions"
            raise InputError(cause, fix="give the cell a plain format, and the heading its unit")
        if number.warning:
            self._warnings.append((number.warning, row, position))
        rounding = measure.convert(0.5 * 10.0**-number.decimals, unit)
        return Figure(measure.convert(number.value, unit), rounding, number.decimals > 0)

    def warnings(self) -> list[InputWarning]:
        """Return one warning for all the numbers, like `1,250`, whose decimal mark was assumed."""
        if not self._warnings:
            return []
        cause, row, position = self._warnings[0]
        if others := len(self._warnings) - 1:
            verb = "is" if others == 1 else "are"
            cause += f" ({others:,} more like it {verb} read the same way)"
        return [InputWarning(self._table.grid.fault(cause, row, position))]
