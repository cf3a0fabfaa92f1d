"""Sorting a grid's rows into the table itself, the text around it, and settings such as rates."""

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
    """A header, and the rows above and below it by their kind."""

    grid: Grid
    header: Row
    titles: list[Row]  # the rows above the header
    units: Row | None = None  # the row beneath the header, if it holds units
    rows: list[Row] = field(default_factory=list)
    prose: list[Row] = field(default_factory=list)  # footnotes and subheadings
    comments: list[Row] = field(default_factory=list)  # rows that start with #
    settings: list[Row] = field(default_factory=list)  # from the first that names one, to the end
    columns: dict[int, list[str]] = field(default_factory=dict)  # the values at each position

    def cells(self, position: int) -> list[str]:
        """Return the cells of a column that hold a value."""
        return self.columns.get(position, [])

    def unit_beneath(self, position: int) -> str:
        """Return what the row of units says under a heading."""
        unit = self.units[position] if self.units else ""
        return "" if is_none(unit) or unit == self.header[position] else unit

    def at_heading(self, cause: str, position: int | None = None) -> InputError:
        """Make an error that points at one heading, or at the whole header."""
        return self.grid.fault(cause, self.header, position)


def table_under(found: Header, form: Form, choices: ColumnChoices) -> Table:
    """Sort the rows of a grid whose header is known."""
    grid, header = found.grid, found.row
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
    """Move the footnotes and the subheadings from the table's rows to its prose.

    Words that another row has too may be an unfinished row, which other rows lead to.
    """
    wordy = [row for row in table.rows if _is_prose(row) or not _has_figure(row)]
    if not wordy:
        return
    wordy_lines = {row.line for row in wordy}
    items = [row for row in table.rows if row.line not in wordy_lines]
    in_items = {plain_name(cell) for row in items for cell in row.filled}
    below = [row for row in wordy if items and row.line > items[-1].line]
    # A row is in the footer if an empty row lies between it and the last item.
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
    """Say whether a row has figures that we cannot read, such as `~12`, or all in one cell."""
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
    first, *others = row.filled
    if _SETTINGS_HEADING.fullmatch(first):
        return not any(map(is_figure, others))
    if not form.is_setting(first.partition("=")[0].partition(":")[0]):
        return False
    # A line may be named HSA, but then it has more figures than a rate has.
    return sum(map(is_figure, others)) < 2 or "size" in first.lower()


def _awaits_units(table: Table) -> bool:
    """Say whether a row of units could come next. A subheading may stand above it."""
    return not table.units and len(table.rows) < 3 and all(map(_is_prose, table.rows))


def _holds_units(row: Row, header: Row, form: Form, choices: ColumnChoices) -> bool:
    """Say whether the row below the header has units and no figures under the known headings."""
    found = False
    for position, text in enumerate(header.cells):
        heading, cell = heading_of(text, form, choices), row[position]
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
    """Return, by line, a fault for each row of the table that its workbook hides."""
    return {row.line: hidden_row_fault(table.grid, row) for row in table.rows if row.is_hidden}


def hidden_row_fault(grid: Grid, row: Row) -> InputError:
    """Ask about a hidden row, which may be withdrawn or only put out of the way."""
    cause = f"the row of {row.filled[0]!r} is hidden, so it may not be meant to count"
    fault = grid.fault(cause, row, row.cells.index(row.filled[0]))
    return fault.with_fix("unhide the row to have it read, or delete it")


def stray_cells(table: Table) -> dict[int, InputError]:
    """Return, by line, a fault for each row that has a figure under no heading.

    Its cells may have been shifted, so none of them can be trusted.
    """
    grid, header, rows = table.grid, table.header, table.rows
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
    """Yield a fault for each figure such as `1,300` whose second half may have become a remark."""
    remarks = [at for at, text in enumerate(table.header.cells) if at and is_remark(text)]
    for row, at in product(table.rows, remarks):
        figure = f"{row[at - 1]},{row[at]}"
        if re.fullmatch(r"-?[1-9]\d?,\d{3}", figure) and not table.header[at].startswith("#"):
            cause = f"{figure!r} could be one figure, or a figure and a remark"
            fix = "take the comma out of the figure, or add a word to the remark"
            yield row.line, table.grid.fault(cause, row, at - 1).with_fix(fix)


def _is_margin_note(grid: Grid, cell: str, is_beyond: bool) -> bool:
    """Say whether a cell is words beside the table.

    When a spreadsheet saves such words as CSV, it pads the header out to reach them.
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
