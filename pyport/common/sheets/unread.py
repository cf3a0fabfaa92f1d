"""Decides which unrecognised columns of a spreadsheet can be skipped, and which are errors.

A column is skipped only if it cannot hold anything that the result depends on.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, pairwise

from pyport.common.sheets.choices import ColumnChoices, column_option, ignore_option
from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.grids import Grid, facts_of
from pyport.common.sheets.header import MAX_TITLE_ROWS
from pyport.common.sheets.headings import Heading, hinted, misspelt
from pyport.common.sheets.layout import Layout
from pyport.common.sheets.numbers import is_figure, is_none
from pyport.common.sheets.qualifiers import Qualifiers
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import mentions
from pyport.common.sheets.units import TONNAGE, Measure
from pyport.common.sheets.unread_column import UnreadColumn
from pyport.common.wording import listed, plain_name
from pyport.errors import InputError

_MOST_NAMES_TRIED = 500


def missing_keys(table: Table, layout: Layout, form: Form) -> list[str]:
    """Return the keys of the columns that affect the result but are absent or empty."""
    return form.missing({key for key, at in layout.positions.items() if table.cells(at)})


class UnreadColumns:
    """Checks whether each non-empty column with an unrecognised heading can safely be skipped."""

    def __init__(self, table: Table, layout: Layout, form: Form) -> None:
        self._table = table
        self._layout = layout
        self._form = form
        self._columns = [UnreadColumn(table, at, form) for at in layout.unread if table.cells(at)]

    def faults(self) -> Iterator[InputError]:
        """Yield an error for each unknown column that could matter, and each required one absent.

        A column with a misspelt heading is also added to the layout under the key that was meant,
        so that errors in its cells are reported in the same run.
        """
        for unread in self._columns:
            if fault := self._misspelling(unread) or self._fault(unread):
                yield fault
        for key in self._form.required_keys:
            if key not in self._present():
                fix = f"add one, or name the column that holds it: --column HEADING={key}"
                yield self._table.at_heading(f"the header has no {key} column").with_fix(fix)

    def _present(self) -> set[str]:
        return {self._form.column(key).gives for key in self._layout.positions}

    def _misspelling(self, unread: UnreadColumn) -> InputError | None:
        meant = misspelt(unread.heading, self._form, self._present())
        if not meant or (meant.measure and not unread.has_figures):
            return None
        fault = self._ask(
            unread, f"unknown column {unread.heading!r}; did you mean {meant.key!r}?", meant
        )
        if meant.key not in self._layout.positions:
            self._layout.read_as(unread.position, Heading(meant, 0, is_chosen=True))
        return fault

    def _fault(self, unread: UnreadColumn) -> InputError | None:
        name = repr(unread.heading) if unread.heading else "a column with no heading"

        def ask(reason: str, column: Column | None = None) -> InputError:
            return self._ask(unread, f"{name} is not read, but {reason}", column)

        missing = self._missing_column_it_could_be(unread)
        suggested = self._column_it_could_give(unread)
        if missing and (missing in unread.hints or not suggested):
            return ask(f"it could be the missing {missing.gives!r} column", missing)
        if unread.measure is TONNAGE or unread.measure in self._form.measures:
            column = next((c for c in unread.hints if c.measure is unread.measure), None)
            return ask("its unit suggests that the answer depends on it", column)
        if suggested:
            return ask(f"it could give {suggested.key}", suggested)
        if unread.has_figures and re.search(self._form.setting_hints, unread.words):
            return ask("it could change the rates")
        if cell := Qualifiers(unread, self._table, self._layout, self._form).first():
            return ask(f"its cell {cell!r} could change the answer")
        return None

    def _missing_column_it_could_be(self, unread: UnreadColumn) -> Column | None:
        """Return the missing column that an unrecognised one could be, or None.

        The heading's words are tried first, and then the kind of values in the cells.
        """
        keys = missing_keys(self._table, self._layout, self._form)
        has_digits = any(re.search(r"\d", cell) for cell in unread.sample)
        for hint in () if unread.is_money else unread.hints:
            if hint.gives in keys and (has_digits or not hint.measure):
                return hint
        if unread.is_row_number or unread.has_other_figures:
            return None
        missing = [self._form.column(key) for key in keys]
        destination = next((column for column in missing if not column.measure), None)
        if destination and self._names_other_rows(unread.position):
            return destination
        if not unread.has_figures or (unread.is_identifier and not unread.has_both_signs):
            return None
        own = unread.measure
        fitting = (c for c in missing if c.measure and (not own or _is_alike(c.measure, own)))
        return next(fitting, None)

    @cached_property
    def _cells_by_name(self) -> dict[str, list[tuple[int, int]]]:
        """The row number and column of each cell that could be a row's name, by that name."""
        headings = self._layout.headings
        positions = [at for at, heading in headings.items() if not heading.column.measure]
        positions += [
            unread.position
            for unread in self._columns
            if not unread.has_other_figures and len(set(unread.sample)) == len(unread.sample)
        ]
        cells: dict[str, list[tuple[int, int]]] = {}
        for row in self._table.rows:
            for at in (at for at in positions if not is_none(row[at])):
                cells.setdefault(plain_name(row[at]), []).append((row.line, at))
        return cells

    def _names_other_rows(self, position: int) -> bool:
        """Say whether a cell in this column names another row, as a `to` column's would."""
        lines_by_cell = {row[position]: row.line for row in self._table.rows if row[position]}
        for cell, line in islice(lines_by_cell.items(), _MOST_NAMES_TRIED):
            name = plain_name(cell)
            words = [] if is_figure(cell) else name.split()[:8]
            # `into trunk` and `Troy junction` name the rows `trunk` and `Troy`.
            parts = (" ".join(words[a:b]) for b in range(len(words) + 1) for a in range(b))
            places = (
                place for part in (name, *parts) for place in self._cells_by_name.get(part, ())
            )
            if any(other_line != line and at != position for other_line, at in places):
                return True
        return False

    def _column_it_could_give(self, unread: UnreadColumn) -> Column | None:
        """Return the known numeric column that an unrecognised heading suggests, or None.

        The known column counts only if the sheet lacks it, or if a second one might have to be
        added to it, as with two columns of supplies.
        """
        if not unread.has_figures or unread.is_money or unread.is_share:
            return None
        has_other_unit = re.search(r"[(\[]\D|%", unread.heading + unread.unit_in_cells)
        for column in unread.hints:
            is_second = column.is_added and not has_other_unit and not unread.has_other_figures
            if column.measure and (column.gives not in self._present() or is_second):
                return column
        return None

    def _ask(self, unread: UnreadColumn, cause: str, column: Column | None) -> InputError:
        """Make the error for an unrecognised column, with the options that would read or skip it.

        `column` is the known column that it might be, if any.
        """
        table = self._table
        position = unread.position
        if not unread.heading:
            row = next(row for row in table.rows if row[position])
            fix = "give the column a heading; one that starts with # has it passed over"
            return table.grid.fault(cause, row, position).with_fix(fix)
        passing_over = f"pass it over with {ignore_option(unread.heading)}"
        if column and not table.cells(self._layout.positions.get(column.key, -1)):
            first, *others = self._keys_to_offer(unread, column)
            fix = f"read it with {column_option(unread.heading, first)}"
            if others:
                fix += f" (or as {listed(others).replace(' and ', ' or ')})"
            if column.meaning and first == column.key:
                fix = f"if it is {column.meaning}, {fix}"
            fix += f", or {passing_over}"
        else:
            fix = f"if it matters, change the other cells to suit it; then {passing_over}"
        return table.at_heading(cause, position).with_fix(fix)

    def _keys_to_offer(self, unread: UnreadColumn, column: Column) -> list[str]:
        units = unread.unit_beneath + unread.unit_in_cells
        kin = [other for other in self._form.columns if other.stands_for == column.key]
        in_percent = [other.key for other in kin if other.measure and other.measure.unit("%")]
        if in_percent and "%" in unread.heading + units:
            return in_percent
        if not column.measure:
            return [column.key, "from"] if column.key == "to" else [column.key]
        is_bare = not units and not any(mentions(unread.heading, [column.measure]))
        metric = [column.metric_key] if is_bare else []
        return [column.key, *metric, *(other.key for other in kin if other.key not in in_percent)]


def _is_alike(measure: Measure, other: Measure) -> bool:
    return measure.units.keys() == other.units.keys()


def other_sheet_faults(
    others: Sequence[Grid], missing: Sequence[str], form: Form, choices: ColumnChoices
) -> Iterator[InputError]:
    """Yield an error for each of a workbook's other sheets that may hold a `missing` column."""
    for grid in others if missing and choices.sheet is None else ():
        rows = list(islice(grid.rows(), MAX_TITLE_ROWS))
        headings = (
            (row, position, column.gives)
            for row, below in pairwise(rows)
            for position, text in enumerate(row.cells[:40])
            if not facts_of(text).is_number and is_figure(below[position])
            for column in hinted(text, form)
            if column.measure
        )
        if found := next((found for found in headings if found[2] in missing), None):
            row, position, key = found
            cause = f"{row[position]!r} is not read, but it could be the missing {key!r} column"
            fix = f"move it beside the {form.noun}s, or pass its sheet over with "
            yield grid.fault(cause, row, position).with_fix(fix + ignore_option(grid.title))
