"""Classifies a spreadsheet's rows as table data, surrounding text, or settings such as rates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, product, takewhile

from pyport.common.files import MAX_LINES
from pyport.common.sheets.choices import ColumnChoices
from pyport.common.sheets.form import Form
from pyport.common.sheets.grids import Grid, Row
from pyport.common.sheets.header import Header, heading_of
from pyport.common.sheets.headings import is_remark
from pyport.common.sheets.numbers import is_figure, is_none
from pyport.common.wording import plain_name
from pyport.errors import InputError

_MAX_COLUMNS = 20_000  # a little over a whole sheet's width
_MAX_HEADINGS = 200
_TOO_WIDE = f"there are too many columns: the limit is {_MAX_HEADINGS}"
_MAX_OTHER_ROWS = 1000
_PROSE = re.compile(r"[*(`].*|.*[:.]|.*: .*|(\S+\s+){3}.*|all .*|.* in \S+", re.DOTALL | re.I)
_FOOTNOTE = re.compile(r"(\*|(notes?|sources?|n\.?b\.?|units?)\b ?\d*(:|$)).*", re.DOTALL | re.I)
_FIGURES_IN_ONE_CELL = re.compile(r"[;\t|] *-?\d.*[;\t|]|\s-?[\d.]+\s+-?[\d.]+$")
_SETTINGS_HEADING = re.compile(r"rates?:?", re.IGNORECASE)
_SPLIT_NUMBER = re.compile(r"(^|,)-?\d+,\d+,")
_SPLIT_THOUSANDS = re.compile(r"(^|,)-?[1-9]\d{0,2},\d{3}[.,]")


@dataclass
class Table:
    """A spreadsheet's header row, with the rest sorted into titles, data, notes or settings."""

    grid: Grid
    header: Row
    titles: list[Row]  # the rows above the header
    units: Row | None = None  # the row beneath the header, if it holds units
    rows: list[Row] = field(default_factory=list)
    prose: list[Row] = field(default_factory=list)  # footnotes and subheadings
    comments: list[Row] = field(default_factory=list)  # rows that start with #
    settings: list[Row] = field(default_factory=list)  # all rows from the first rate onwards
    columns: dict[int, list[str]] = field(default_factory=dict)  # the values at each position

    def cells(self, position: int) -> list[str]:
        """Return a column's cells in the data rows, without blanks or placeholders like `n/a`."""
        return self.columns.get(position, [])

    def unit_beneath(self, position: int) -> str:
        """Return a column's entry in the row of units under the header, or ``""`` if none."""
        unit = self.units[position] if self.units else ""
        return "" if is_none(unit) or unit == self.header[position] else unit

    def at_heading(self, cause: str, position: int | None = None) -> InputError:
        """Make an error that points at one heading, or at the whole header."""
        return self.grid.fault(cause, self.header, position)


def table_under(found: Header, form: Form, choices: ColumnChoices) -> Table:
    """Classify the rows above and below the header `found`, and return them as a `Table`.

    Raises `InputError` if the table is too large, or if a delimiter has split a heading.
    """
    grid = found.grid
    header = found.row
    if len(header.cells) > _MAX_COLUMNS or len(header.filled) > _MAX_HEADINGS:
        raise grid.fault(_TOO_WIDE, header)
    _refuse_split_heading(grid, header)
    titles = list(takewhile(lambda row: row.line < found.first_line, grid.rows()))
    table = Table(grid, header, titles)
    too_many = f"there are too many {form.noun}s: the limit is {MAX_LINES:,}"
    below = (row for row in grid.rows() if row.line > header.line and row.cells != header.cells)
    for count, row in enumerate(islice(below, MAX_LINES + _MAX_OTHER_ROWS + 1)):
        if count == MAX_LINES + _MAX_OTHER_ROWS:
            raise grid.fault(too_many, row)
        if table.settings or _starts_settings(row, form):
            table.settings.append(row)
        elif row.filled[0].startswith("#") and not _has_figure(row):
            table.comments.append(row)
        elif _awaits_units(table) and _holds_units(row, header, form, choices):
            table.units = row
        elif not table.units or row.cells != table.units.cells:
            table.rows.append(row)
    _take_out_prose(table, choices)
    if len(table.rows) > MAX_LINES:
        raise grid.fault(too_many, table.rows[MAX_LINES])
    for row in table.rows:
        _add_to_columns(table, row)
    return table


def _take_out_prose(table: Table, choices: ColumnChoices) -> None:
    """Move footnotes and subheadings from `table.rows` to `table.prose`.

    A row whose text also appears in a data row stays, since it may be an unfinished data row that
    the other row refers to. A row named by ``--ignore`` is moved in any case.
    """
    wordy = [row for row in table.rows if _is_prose(row) or not _has_figure(row)]
    if not wordy:
        return
    wordy_lines = {row.line for row in wordy}
    items = [row for row in table.rows if row.line not in wordy_lines]
    in_items = {plain_name(cell) for row in items for cell in row.filled}
    below = [row for row in wordy if items and row.line > items[-1].line]
    # A row is in the footer if an empty row lies between it and the last data row.
    footer = {row.line for count, row in enumerate(below, 1) if row.line > items[-1].line + count}
    for row in wordy:
        names = [plain_name(cell) for cell in row.filled]
        is_footer = row.line in footer and in_items.isdisjoint(names) and not _hides_figures(row)
        is_prose = _is_prose(row) and names[0] not in in_items
        if is_footer or is_prose or choices.ignores(row.filled[0]):
            table.prose.append(row)
    prose_lines = {row.line for row in table.prose}
    table.rows = [row for row in table.rows if row.line not in prose_lines]


def _has_figure(row: Row) -> bool:
    return any(map(is_figure, row.filled))


def _hides_figures(row: Row) -> bool:
    """Say whether a row has numbers that cannot be parsed, such as `~12`, or many in one cell."""
    first, *others = row.filled
    return bool(_FIGURES_IN_ONE_CELL.search(first[:500]) or re.search(r"\d", "".join(others)))


def _add_to_columns(table: Table, row: Row) -> None:
    for position, cell in enumerate(row.cells):
        if cell and not is_none(cell):
            table.columns.setdefault(position, []).append(cell)
    if len(table.columns) > _MAX_HEADINGS:
        raise table.grid.fault(_TOO_WIDE, row)


def _refuse_split_heading(grid: Grid, header: Row) -> None:
    """Refuse a heading such as `Supply (t, annual)` that was typed without quotes."""
    for position, text in enumerate(header.cells[:_MAX_HEADINGS]):
        rest = "".join(header.cells[position + 1 : position + 4])
        if grid.delimiter and text.count("(") > text.count(")") and re.match(r"[^(]*\)", rest):
            cause = f"{grid.delimiter!r} splits the heading that starts {text!r} in two"
            raise grid.fault(cause, header, position).with_fix("put the heading in quotes")


def _starts_settings(row: Row, form: Form) -> bool:
    """Say whether a row begins a list of rates or other settings beneath the table."""
    first, *others = row.filled
    if _SETTINGS_HEADING.fullmatch(first):
        return not any(map(is_figure, others))
    if not form.is_setting(first.partition("=")[0].partition(":")[0]):
        return False
    # A pipeline could have a rate's name, such as HSA, but its row would have several numbers.
    return sum(map(is_figure, others)) < 2 or "size" in first.lower()


def _awaits_units(table: Table) -> bool:
    """Say whether the next row could be a row of units, since only subheadings have come so far."""
    return not table.units and len(table.rows) < 3 and all(map(_is_prose, table.rows))


def _holds_units(row: Row, header: Row, form: Form, choices: ColumnChoices) -> bool:
    """Say whether a row holds units such as `km`, and no numbers, under the numeric headings."""
    found = False
    for position, text in enumerate(header.cells):
        heading = heading_of(text, form, choices)
        cell = row[position]
        if heading and heading.column.measure and not is_none(cell) and cell != text:
            is_unit = heading.column.measure.unit(cell) is not None
            if not is_unit and re.match(r"[-+(.\s]*\d", cell):
                return False
            found = found or is_unit
    return found


def _is_prose(row: Row) -> bool:
    """Say whether a row is a footnote or a subheading.

    A short name by itself is more likely a row left unfinished, and so is not prose.
    """
    first, *others = row.filled
    if others:  # The commas of a footnote that was typed without quotes split it.
        return bool(_FOOTNOTE.fullmatch(first)) and not any(map(is_figure, others))
    is_a_row_in_one_cell = _FIGURES_IN_ONE_CELL.search(first[:500])
    is_a_figure = is_figure(first) and first.count(" ") < 2
    return bool(_PROSE.fullmatch(first[:500])) and not (is_a_row_in_one_cell or is_a_figure)


def hidden_rows(table: Table) -> dict[int, InputError]:
    """Return an error for each data row that is hidden in the workbook, keyed by its row number."""
    return {row.line: hidden_row_fault(table.grid, row) for row in table.rows if row.is_hidden}


def hidden_row_fault(grid: Grid, row: Row) -> InputError:
    """Make the error for a hidden row, which is ambiguous: it may or may not be meant to count."""
    cause = f"the row of {row.filled[0]!r} is hidden, so it may not be meant to count"
    fault = grid.fault(cause, row, row.cells.index(row.filled[0]))
    return fault.with_fix("unhide the row to have it read, or delete it")


def stray_cells(table: Table) -> dict[int, InputError]:
    """Return an error, keyed by row number, for each row whose cells may have been shifted.

    The usual sign is a number under no heading, as an unquoted comma in a CSV file leaves.
    """
    grid = table.grid
    header = table.header
    rows = table.rows
    # pandas and R write row numbers under an empty first heading.
    is_numbered = not header[0] and all(row[0].isdigit() or not row[0] for row in rows)
    faults = {}
    for row in rows:
        for position, cell in enumerate(row.cells):
            if cell and not header[position] and not (is_numbered and position == 0):
                is_beyond = position >= len(header.cells)
                if _is_margin_note(grid, cell, is_beyond):
                    continue
                cause = f"{cell!r} is in a column with no heading"
                if grid.delimiter == "," and is_beyond:
                    cause += "; a name or number that holds a comma must be in quotes"
                faults[row.line] = grid.fault(cause, row, position)
                break
    if grid.delimiter == ",":
        faults = dict(_thousands_under_remarks(table)) | faults
    if grid.delimiter == "," and _may_be_shifted(rows):
        for row in rows:
            if len(row.cells) > len(header.cells) and row.line not in faults:
                faults[row.line] = grid.fault(
                    f"this row has {len(row.cells)} cells and the header has {len(header.cells)}; "
                    "a name or number that holds a comma must be in quotes, and a spare comma "
                    "removed",
                    row,
                )
    return faults


def _thousands_under_remarks(table: Table) -> Iterator[tuple[int, InputError]]:
    """Yield a row number and an error where `1,300` may have spilt into a column of notes.

    In a CSV file an unquoted comma would split that number into `1` and a note of `300`.
    """
    remarks = [at for at, text in enumerate(table.header.cells) if at and is_remark(text)]
    for row, at in product(table.rows, remarks):
        figure = f"{row[at - 1]},{row[at]}"
        if re.fullmatch(r"-?[1-9]\d?,\d{3}", figure) and not table.header[at].startswith("#"):
            cause = f"{figure!r} could be one figure, or a figure and a remark"
            fix = "take the comma out of the figure, or add a word to the remark"
            yield row.line, table.grid.fault(cause, row, at - 1).with_fix(fix)


def _is_margin_note(grid: Grid, cell: str, is_beyond: bool) -> bool:
    """Say whether a cell under no heading is a harmless note beside the table.

    `is_beyond` says that the cell lies past the end of the header row. In a CSV file that suggests
    a stray comma, since a spreadsheet pads the header out to reach a real note.
    """
    return bool(re.search(r"[^\W\d_]{2}", cell)) and not (grid.delimiter and is_beyond)


def _may_be_shifted(rows: list[Row]) -> bool:
    """Say whether a bare comma inside a value may have shifted the rest of its row."""
    if len({len(row.cells) for row in rows}) != 1:
        return True
    # Either every row ends in a spare comma, or every row has a number that a comma splits.
    texts = [",".join(row.cells) for row in rows]
    has_points = any(re.search(r"\d\.\d", text) for text in texts)
    return all(map((_SPLIT_THOUSANDS if has_points else _SPLIT_NUMBER).search, texts))
