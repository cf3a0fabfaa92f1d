"""Reading a sheet, from a file's bytes to each row's values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pyport.common.files import Source, check_size, is_workbook
from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ColumnChoices, is_same
from pyport.common.sheets.column_units import ColumnUnits
from pyport.common.sheets.form import Form
from pyport.common.sheets.grids import DELIMITERS, Grid, TextGrid
from pyport.common.sheets.header import find_header
from pyport.common.sheets.headings import is_remark
from pyport.common.sheets.layout import Layout, lay_out
from pyport.common.sheets.numbers import is_none
from pyport.common.sheets.records import Record, RowReader
from pyport.common.sheets.stated_units import StatedUnits
from pyport.common.sheets.table import Table, hidden_rows, stray_cells, table_under
from pyport.common.sheets.unread import UnreadColumns, missing_keys, other_sheet_faults
from pyport.common.wording import listed
from pyport.errors import InputError


@dataclass(frozen=True)
class Sheet:
    """A spreadsheet table after parsing: its rows' values, its layout, and its errors and notes."""

    table: Table
    layout: Layout
    other_sheets: list[Grid]  # the workbook's other sheets, except those named by --ignore
    records: list[Record]  # There is at least one.
    faults: list[InputError]  # A cell's own fault is in its record instead.
    notes: list[InputWarning]
    clauses: list[str]  # These say how the columns were interpreted, and are joined into one note.

    @property
    def keys(self) -> frozenset[str]:
        """The keys of the columns that are read."""
        return frozenset(self.layout.positions)

    def heading(self, key: str) -> str:
        """Return the heading of the column that gives a key, as it was typed."""
        return self.table.header[self.layout.positions[key]]

    def is_chosen(self, key: str) -> bool:
        """Say whether the user named the column for a key with --column."""
        return key in self.keys and self.layout.headings[self.layout.positions[key]].is_chosen

    def all_notes(self, more_clauses: Sequence[str] = ()) -> list[InputWarning]:
        """Return the sheet's notes for the user, led by one on how its columns were interpreted.

        `more_clauses` are added to that first note.
        """
        clauses = "; ".join([*self.clauses, *more_clauses])
        first = [InputWarning(self.table.at_heading(clauses), "note")] if clauses else []
        return [*first, *self.notes]


def grids_of(saved: bytes | str, path: str) -> Sequence[Grid]:
    """Return a `Grid` for each sheet of a workbook, or for each delimiter that a text might use."""
    if isinstance(saved, bytes) and is_workbook(saved):
        from pyport.common.sheets.workbook import sheets_of  # openpyxl is slow to import

        check_size(saved, path)
        return sheets_of(saved, path)
    source = Source.of(saved, path)
    return [TextGrid(source, delimiter) for delimiter in DELIMITERS]


def read_sheet(grids: Sequence[Grid], form: Form, choices: ColumnChoices) -> Sheet:
    """Find the table among `grids`, and parse its rows into the columns that `form` describes.

    Most errors are collected in the result. `InputError` is raised only if there is nothing to
    parse, as when there is no header or no row beneath it.
    """
    wanted = [grid for grid in grids if not (grid.title and choices.ignores(grid.title))] or grids
    header = find_header(wanted, form, choices)
    grid = header.grid
    others = [other for other in wanted if other.title and other is not grid]
    table = table_under(header, form, choices)
    layout = lay_out(table, form, choices)

    faults = [*_unmatched_choices(choices, table, grids), *layout.faults]
    faults += UnreadColumns(table, layout, form).faults()
    if not layout.is_saved_result:
        faults += other_sheet_faults(others, missing_keys(table, layout, form), form, choices)

    untrusted = stray_cells(table) | hidden_rows(table)
    rows = [
        row
        for row in table.rows
        if row.line in untrusted or not all(is_none(row[at]) for at in layout.headings)
    ]
    if not rows:
        empty = table.at_heading(f"there are no {form.noun}s below the header")
        raise InputError.of_all([*faults, empty])
    units = ColumnUnits(table, layout, form)
    reader = RowReader(table, layout, units)
    records = [reader.record(row, untrusted.get(row.line)) for row in rows]

    # The notes in a saved result speak of the units of the sheet that it was made from.
    stated = StatedUnits(table, [*layout.unread, *layout.remarks], others, form.measures)
    faults += units.faults(None if layout.is_saved_result else stated)

    notes = [*grid.notes, *_prose_note(table), *reader.warnings()]
    clauses = [*_passed_over(table, layout), *units.unit_clauses()]
    if others and not layout.is_saved_result:
        titles = listed(repr(other.title) for other in others)
        cause = f"the {form.noun}s are read from the sheet {grid.title!r}, and not {titles}"
        notes.append(InputWarning(table.at_heading(cause), "note"))
    return Sheet(table, layout, others, records, faults, notes, clauses)


def _unmatched_choices(
    choices: ColumnChoices, table: Table, grids: Sequence[Grid]
) -> Iterator[InputError]:
    headings = table.header.filled
    for option, names in (("--column", choices.keys), ("--ignore", choices.ignored)):
        for name in names if choices.must_match else ():
            known = headings if option == "--column" else _labels(table, grids)
            if not any(is_same(name, text) for text in known):
                typed = listed(map(repr, headings), 30)
                yield table.at_heading(f"{option} names {name!r}, but the headings are {typed}")


def _labels(table: Table, grids: Sequence[Grid]) -> list[str]:
    """Return what ``--ignore`` can name: headings, sheets, and first cells of non-table rows."""
    rows = [*table.titles, *table.prose, *table.settings]
    rows += [row for grid in grids if grid.title and grid is not table.grid for row in grid.rows()]
    return [*table.header.filled, *(grid.title for grid in grids), *(r.filled[0] for r in rows)]


def _prose_note(table: Table) -> list[InputWarning]:
    if not table.prose:
        return []
    texts = listed(repr(", ".join(row.filled)[:40]) for row in table.prose)
    cause = f"a row with words and no figures is passed over: {texts}"
    return [InputWarning(table.grid.fault(cause, table.prose[0]), "note")]


def _passed_over(table: Table, layout: Layout) -> list[str]:
    """Return a clause that lists the skipped columns, or nothing if they hold only comments."""
    positions = sorted([*layout.unread, *layout.ignored, *layout.remarks, *layout.repeats])
    headings = [table.header[at] for at in positions if table.header[at]]
    names = list(map(repr, headings))
    unheaded = (cell for at in positions if not table.header[at] for cell in table.cells(at))
    if not all(cell.isdigit() for cell in unheaded):
        names.append("words under no heading")
    elif all(map(is_remark, headings)):
        return []
    return [f"columns passed over: {listed(names, 30)}"]
