"""Finding the sheet, the delimiter and the row that hold a table's header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from pyport.common.sheets.choices import ColumnChoices, is_same, sheet_option
from pyport.common.sheets.form import Form
from pyport.common.sheets.grids import Grid, Row
from pyport.common.sheets.headings import Heading, chosen_heading, misspelt, read_heading
from pyport.common.sheets.numbers import is_figure
from pyport.common.wording import listed
from pyport.errors import InputError

MAX_TITLE_ROWS = 50
_MAX_HEADINGS_SCORED = 40


@dataclass(frozen=True)
class Header:
    """A row that may be a table's header, with the keys of the columns that it names."""

    grid: Grid
    row: Row
    first_line: int  # It is above the row's own line if the headings take two rows.
    keys: frozenset[str]
    # The highest score wins. It counts the known columns, says whether another heading looks like
    # a misspelt one, and counts the numeric columns.
    score: tuple[int, bool, int]


def heading_of(text: str, form: Form, choices: ColumnChoices) -> Heading | None:
    """Interpret a heading as ``--column`` directs, or else by its words. None if unrecognised."""
    key = choices.key_for(text)
    return read_heading(text, form) if key is None else chosen_heading(text, key, form)


def find_header(grids: Sequence[Grid], form: Form, choices: ColumnChoices) -> Header:
    """Return the row, among all the grids, that names the most known columns.

    Titles may come above it. Raises `InputError` if there is no such row, or if two sheets of a
    workbook hold different tables.
    """
    grids = _chosen_grids(grids, choices)
    candidates: list[Header] = []
    faults = []
    for grid in grids:
        scored: list[Header] = []
        try:
            scored.extend(_candidates(grid, form, choices))
        except InputError as fault:  # The rows that were scored before the fault still count.
            faults.append(fault)
        if scored:
            candidates.append(max(scored, key=lambda found: found.score))
    shown = [found for found in candidates if not found.grid.is_hidden]
    if shown != candidates and any(_is_whole(found, form) for found in shown):
        candidates = shown  # Beside a visible table, a hidden one is old or a working copy.
    if candidates:
        best = max(candidates, key=lambda found: found.score)
        _refuse_second_table(best, candidates, form)
        return best
    if len(faults) == len(grids):
        raise faults[0]
    cause = f"no header row was found: one row must read something like {form.example}"
    fix = "rename the headings, or say what each column holds with --column HEADING=KEY"
    raise grids[0].fault(cause, Row(1, [])).with_fix(fix)


def _chosen_grids(grids: Sequence[Grid], choices: ColumnChoices) -> Sequence[Grid]:
    if choices.sheet is not None:
        if chosen := [grid for grid in grids if is_same(choices.sheet, grid.title)]:
            return chosen
        if choices.must_match:
            titles = listed(repr(grid.title) for grid in grids if grid.title)
            known = f"its sheets are {titles}" if titles else "it is not a workbook"
            cause = f"--sheet names {choices.sheet!r}, but {known}"
            raise grids[0].fault(cause, Row(0, []))
    return grids


def _candidates(grid: Grid, form: Form, choices: ColumnChoices) -> Iterator[Header]:
    """Yield each row near the top of a grid that names a known column, as a possible header.

    Each row is tried alone, and also joined to the row above as a two-row header.
    """
    above = None
    for row in islice(grid.rows(), MAX_TITLE_ROWS + 1):
        if len(row.filled) < 2:  # Under the wrong delimiter, a row is all one cell.
            continue
        readings = [_scored(grid, row, row.line, form, choices)]
        if above and _may_continue(above, row):
            readings.append(_scored(grid, _stacked(above, row), above.line, form, choices))
        yield from (found for found in readings if found.keys)
        above = row


def _may_continue(above: Row, row: Row) -> bool:
    """Say whether `row` could be the lower half of a two-row header that starts in `above`."""
    is_narrow = max(len(above.cells), len(row.cells)) <= _MAX_HEADINGS_SCORED
    return is_narrow and above.line == row.line - 1 and not any(map(is_figure, row.filled))


def _stacked(above: Row, below: Row) -> Row:
    """Join headings that take two rows, as `Elevation (m)` does over `Start` and `End`."""
    cells = []
    group = ""
    for position in range(max(len(above.cells), len(below.cells))):
        upper = above[position]
        lower = below[position]
        group = upper or (group if lower else "")  # A heading spans the blanks to its right.
        name, bracket, unit = group.partition("(")
        parts = (group,) if lower == upper else (name.strip(), lower, bracket + unit)
        cells.append(" ".join(filter(None, parts)))
    return Row(below.line, cells)


def _scored(grid: Grid, row: Row, first_line: int, form: Form, choices: ColumnChoices) -> Header:
    cells = row.filled[:_MAX_HEADINGS_SCORED]
    wordy = [c for c in cells if choices.key_for(c) or not re.match(r"[-+(.]*\d", c)]
    readings = {cell: heading_of(cell, form, choices) for cell in wordy}
    keys = frozenset(reading.column.key for reading in readings.values() if reading)
    # A header with a misspelt heading is likelier than a title that has the same known words.
    unread = (cell for cell in wordy[:12] if not readings[cell])
    has_misspelling = bool(keys) and any(misspelt(cell, form, keys) for cell in unread)
    measured = sum(bool(form.column(key).measure) for key in keys)
    return Header(grid, row, first_line, keys, (len(keys), has_misspelling, measured))


def _refuse_second_table(best: Header, candidates: list[Header], form: Form) -> None:
    """Raise `InputError` if another sheet of the workbook has a complete table unlike `best`."""
    tables = [found for found in candidates if found.grid.title and _is_whole(found, form)]
    others = [found for found in tables if _contents(found) != _contents(best)]
    if others:
        titles = [found.grid.title for found in (best, *others)]
        cause = f"the sheets {listed(map(repr, titles))} each list {form.noun}s"
        fix = f"choose one, as with {sheet_option(titles[0])}, or put all the rows on one sheet"
        raise best.grid.fault(cause, best.row).with_fix(fix)


def _is_whole(found: Header, form: Form) -> bool:
    """Say whether a header has all the required columns, a numeric one, and a row beneath it."""
    columns = [form.column(key) for key in found.keys]
    given = {column.gives for column in columns}
    has_figures = any(column.measure for column in columns)
    return has_figures and given >= set(form.required_keys) and len(_contents(found)) > 1


def _contents(found: Header) -> list[list[str]]:
    return [row.cells for row in found.grid.rows() if row.line >= found.row.line]
