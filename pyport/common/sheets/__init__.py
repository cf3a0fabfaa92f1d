"""Named columns from a sheet, as people type it and as spreadsheets in any country save it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from pyport.common.files import MAX_LINES, Source, check_name_length, check_size, clean_name
from pyport.common.sheets.choices import NO_CHOICES, ColumnChoices
from pyport.common.sheets.grids import DELIMITERS, Grid, Row, TextGrid
from pyport.common.sheets.header import Layout, find_header, lay_out, stray_cells, units_row
from pyport.common.sheets.headings import Form, is_remark
from pyport.common.sheets.numbers import UNCALCULATED, NumberReader, is_none, split_unit
from pyport.common.sheets.units import Measure, Unit
from pyport.common.wording import listed
from pyport.errors import InputError

_PROSE = re.compile(r"[*(].*|.*[:.]|.*: .*|(\S+\s+){3}.*", re.DOTALL)


@dataclass(frozen=True)
class Record:
    """One row's values by key, in the thesis's units. An empty cell has no entry."""

    fault: Callable[[str, str | None], InputError]  # (cause, key) -> an error at that cell
    values: dict[str, Any] = field(default_factory=dict)
    unreadable: dict[str, InputError] = field(default_factory=dict)  # by key


@dataclass(frozen=True)
class Sheet:
    records: list[Record]  # there is at least one
    keys: frozenset[str]  # of the columns that it has
    faults: list[InputError]  # of the header; a row's are in its record
    notes: list[str]  # whole diagnostics
    readings: list[str]  # how its columns were taken: clauses for one note
    at_header: Callable[[str], InputError]

    def all_notes(self, more_readings: Sequence[str] = ()) -> list[str]:
        readings = "; ".join([*self.readings, *more_readings])
        return [self.at_header(readings).remark("note"), *self.notes] if readings else self.notes


def is_workbook(saved: bytes | str) -> bool:
    return isinstance(saved, bytes) and saved.startswith(b"PK\x03\x04")


def grids_of(saved: bytes | str, path: str) -> Sequence[Grid]:
    """Each sheet of a workbook, or a text under each delimiter."""
    if isinstance(saved, bytes) and is_workbook(saved):
        from pyport.common.sheets.workbook import sheets_of  # openpyxl is slow to import

        check_size(saved, path)
        return sheets_of(saved, path)
    source = Source.of(saved, path)
    return [TextGrid(source, delimiter) for delimiter in DELIMITERS]


def read_sheet(grids: Sequence[Grid], form: Form, choices: ColumnChoices = NO_CHOICES) -> Sheet:
    """The rows below the header. Only a fault that leaves nothing to read raises `InputError`."""
    grid, header = find_header(grids, form)
    below = (row for row in grid.rows() if row.line > header.line and not _is_aside(row, header))
    rows = list(islice(below, MAX_LINES + 2))
    units = units_row(header, rows[0], form) if rows else None
    layout = lay_out(grid, header, units, form, choices)
    rows = [row for row in rows if not units or row.cells != units.cells]
    if len(rows) > MAX_LINES:
        cause = f"there are too many {form.noun}s: the limit is {MAX_LINES:,}"
        raise grid.fault(cause, rows[MAX_LINES])
    notes = list(grid.notes())
    if prose := [row for row in rows if _is_prose(row)]:
        lines = {row.line for row in prose}
        rows = [row for row in rows if row.line not in lines]
        texts = listed(repr("".join(row.cells)[:40]) for row in prose)
        cause = f"a row with words and no figures is passed over: {texts}"
        notes.append(grid.fault(cause, prose[0]).remark("note"))
    strays = stray_cells(grid, header, rows)
    read = layout.positions.values()
    kept = [row for row in rows if row.line in strays or not all(is_none(row[at]) for at in read)]
    if not kept:
        empty = grid.fault(f"there are no {form.noun}s below the header", header)
        raise InputError.of_all([*layout.faults, empty])

    reader = _RowReader(grid, form, layout, kept)
    records = [reader.record(row, strays.get(row.line)) for row in kept]
    readings = [*_passed_over(layout, header, rows), *reader.unit_readings(header)]
    at_header = partial(grid.fault, row=header)
    keys = frozenset(layout.positions)
    return Sheet(records, keys, layout.faults, notes + reader.warnings(), readings, at_header)


def _is_aside(row: Row, header: Row) -> bool:
    """A comment, or the header again where two sheets were joined."""
    return row.cells == header.cells or (row[0].startswith("#") and not any(row.cells[1:]))


def _is_prose(row: Row) -> bool:
    """A footnote or a subheading. A short name by itself is more likely a row left unfinished."""
    filled = [cell for cell in row.cells if cell]
    return len(filled) == 1 and bool(_PROSE.fullmatch(filled[0][:500]))


def _passed_over(layout: Layout, header: Row, rows: list[Row]) -> list[str]:
    names = list(map(repr, layout.passed_over))
    if any(c and not header[at] and not c.isdigit() for r in rows for at, c in enumerate(r.cells)):
        names.append("words under no heading")
    elif all(map(is_remark, layout.passed_over)):
        return []
    return [f"columns passed over: {listed(names, 30)}"]


class _RowReader:
    """Reads cells in the light of the whole sheet: its decimal mark, and whether it is metric."""

    def __init__(self, grid: Grid, form: Form, layout: Layout, rows: list[Row]) -> None:
        self._grid, self._form, self._layout = grid, form, layout
        self._measures = {
            column.key: column.measure
            for column in form.columns
            if column.measure and column.key in layout.positions
        }
        cells = {
            key: [split_unit(row[layout.positions[key]]) for row in rows] for key in self._measures
        }
        figures = (figure for column in cells.values() for figure, _ in column)
        self._numbers = NumberReader(figures, grid.delimiter)
        self._written = {key: self._column_unit(key, cells[key]) for key in cells}
        stated = (m.unit(self._written[k]) for k, m in self._measures.items() if self._written[k])
        self._is_metric = next((unit.is_metric for unit in stated if unit), False)
        self._known: dict[tuple[str, str], Unit | None] = {}
        self._used: dict[str, dict[Unit, None]] = {key: {} for key in cells}
        self._guesses: list[tuple[str, Row, int]] = []

    def _column_unit(self, key: str, cells: list[tuple[str, str]]) -> str:
        """The heading's, or else the first that a cell names."""
        in_cells = (unit for _, unit in cells if unit and self._measures[key].unit(unit))
        return self._layout.headings[key].unit or next(in_cells, "")

    def record(self, row: Row, stray: InputError | None) -> Record:
        positions = self._layout.positions
        record = Record(lambda cause, key: self._grid.fault(cause, row, positions.get(key or "")))
        for key, position in positions.items():
            cell, measure = row[position], self._measures.get(key)
            try:
                if stray and key != self._form.columns[0].key:
                    record.unreadable[key] = stray
                elif cell == UNCALCULATED:
                    raise InputError(
                        f"{key} is a formula whose value was never worked out; open the workbook "
                        "in a spreadsheet, and save it"
                    )
                elif measure and not is_none(cell, key):
                    record.values[key] = self._number(row, key, measure)
                elif cell and not measure:
                    check_name_length(clean_name(cell), key)
                    record.values[key] = clean_name(cell)
            except InputError as error:
                record.unreadable[key] = record.fault(error.cause, key)
        return record

    def _number(self, row: Row, key: str, measure: Measure) -> float:
        position = self._layout.positions[key]
        figure, written = split_unit(row[position])
        number, guess = self._numbers.read(figure, key, row[position])
        unit, of_column = (
            self._unit(key, written or self._written[key]),
            self._unit(key, self._written[key]),
        )
        if unit is None or of_column is None:
            raise InputError(
                f"{key} must be a number, with a unit that fits it, not {row[position]!r}"
            )
        unit = replace(unit, period=unit.period or of_column.period)
        self._used[key][unit] = None
        if guess:
            self._guesses.append((guess, row, position))
        return measure.convert(number, unit)

    def _unit(self, key: str, written: str) -> Unit | None:
        if (key, written) not in self._known:
            self._known[key, written] = self._measures[key].unit(written, self._is_metric)
        return self._known[key, written]

    def unit_readings(self, header: Row) -> list[str]:
        """A clause for each column whose unit was converted, or had to be assumed."""
        clauses = []
        for key, measure in self._measures.items():
            units = self._used[key]
            is_key = self._layout.headings[key].rank == 0 and not self._is_metric
            if any(measure.convert(1, u) != 1 or not (u.is_sure or is_key) for u in units):
                names = listed(dict.fromkeys(map(measure.name, units)))
                clauses.append(f"{header[self._layout.positions[key]]!r} is read in {names}")
        return clauses

    def warnings(self) -> list[str]:
        if not self._guesses:
            return []
        (cause, row, position), others = self._guesses[0], len(self._guesses) - 1
        if others:
            cause += (
                f" ({others:,} more like it {'is' if others == 1 else 'are'} read the same way)"
            )
        return [self._grid.fault(cause, row, position).remark("warning")]
