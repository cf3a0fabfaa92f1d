"""The columns that we cannot read: which are harmless, and which have to be asked about.

A column is harmless only if it cannot stand for something that the answer needs.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from pyport.common.sheets.choices import ColumnChoices, column_option, ignore_option
from pyport.common.sheets.form import Column, Form
from pyport.common.sheets.grids import Grid, as_cell
from pyport.common.sheets.header import MAX_TITLE_ROWS
from pyport.common.sheets.headings import Heading, hinted, misspelt
from pyport.common.sheets.layout import Layout
from pyport.common.sheets.numbers import is_figure, split_unit
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import mentions
from pyport.common.sheets.units import DISTANCE, TONNAGE, Measure, is_mt, is_wet, words_of
from pyport.common.wording import plain_name
from pyport.errors import InputError

# A heading with one of these words is about something else, whatever other words it has.
_OF_SOMETHING_ELSE = re.compile(
    r"[$€£]|\b(share|of total|costs?|prices?|usd|cad|eur|dollars|budget|capex|opex|date|owner)\b"
)
# These words make a heading harmless unless another word of it suggests a column of ours.
_KNOWN_TO_BE_HARMLESS = re.compile(
    r"\b(years?|yr|built|commissioned|installed|opened|age|id|no|number|ref|code|index|row|item"
    r"|priority|phase|stage|rank|order|risk|score|zip|postcode|phone|lat|latitude|lon|lng|longitude"
    r"|easting|northing|population|crew|staff|employees|jobs|count|crossings|stations|pumps|permit"
    r"|acres?|ha|hectares?|gpm|psi|bar|kpa|hp|kw|temp|temperature|moisture|county|state|country"
    r"|region|district|operator|supplier|contractor|contact|species|material|status|rev|version)\b"
)
# Cells like these change what the figures beside them mean.
_QUALIFIER = re.compile(r"up(hill)?|down(hill)?|rise|fall|climb|drop|ascent|descent|green|wet")
_CELLS_SAMPLED = 500


def unread_faults(table: Table, layout: Layout, form: Form) -> Iterator[InputError]:
    """Yield a fault for each unread column that could matter, and for each key that is required.

    A misspelt heading is added to the layout as what was meant, so that the faults of its cells
    come in the same run.
    """
    for position in list(layout.unread):
        text, cells = table.header[position], table.cells(position)
        if not cells or (
            _OF_SOMETHING_ELSE.search(words_of(text)) and not _hints_setting(text, form)
        ):
            continue
        present = _present(layout, form)
        meant = misspelt(text, form, present)
        if meant and (not meant.measure or _are_figures(cells)):
            cause = f"unknown column {text!r}; did you mean {meant.key!r}?"
            yield _question(table, position, cause, meant)
            if meant.key not in layout.positions:
                layout.read_as(position, Heading(meant, 0, is_chosen=True))
        elif fault := _UnreadColumn(table, layout, form, position).fault():
            yield fault
    for key in form.required_keys:
        if key not in _present(layout, form):
            fix = f"add one, or name the column that holds it: --column HEADING={key}"
            yield table.at_heading(f"the header has no {key} column").with_fix(fix)


def missing_keys(table: Table, layout: Layout, form: Form) -> list[str]:
    """Return the keys that the answer depends on, and for which no column has a value."""
    return form.missing({key for key, at in layout.positions.items() if table.cells(at)})


def _present(layout: Layout, form: Form) -> set[str]:
    return {form.column(key).stands_for or key for key in layout.positions}


def _hints_setting(text: str, form: Form) -> bool:
    return bool(re.search(form.setting_hints, words_of(text)))


def _are_figures(cells: Sequence[str]) -> bool:
    """Say whether at least half of some cells are figures, allowing a word such as `up` before."""
    sample = cells[:_CELLS_SAMPLED]
    lead = r"(?i)^([~≈<>±↑↓]|(about|approx\.?|ca?\.|up|down|rise|fall|climb|drop) )\s*"
    count = sum(is_figure(cell) or is_figure(re.sub(lead, "", cell)) for cell in sample)
    return 2 * count >= len(sample)


class _UnreadColumn:
    """One column that has values, under a heading that we cannot read."""

    def __init__(self, table: Table, layout: Layout, form: Form, position: int) -> None:
        self._table = table
        self._layout = layout
        self._form = form
        self._position = position
        self._text = table.header[position]
        self._cells = table.cells(position)
        self._missing = [form.column(key) for key in missing_keys(table, layout, form)]
        self._hinted = hinted(self._text, form)
        self._is_harmless = bool(_KNOWN_TO_BE_HARMLESS.search(words_of(self._text)))

    def fault(self) -> InputError | None:
        """Return the question to ask about the column, or None if it may be passed over."""
        name = repr(self._text) if self._text else "a column with no heading"
        if column := self._missing_column_it_could_be():
            key = column.stands_for or column.key
            cause = f"{name} is not read, but it could give the {key} that the sheet lacks"
            return self._ask(cause, column)
        if _are_figures(self._cells):
            measure = self._measure()
            if measure is TONNAGE or measure in self._form.measures:
                column = next((c for c in self._hinted if c.measure is measure), None)
                cause = f"{name} is not read, but its unit suggests that the answer depends on it"
                return self._ask(cause, column)
            if column := self._column_it_could_add_to():
                return self._ask(f"{name} is not read, but it could give {column.key}", column)
            if _hints_setting(self._text, self._form):
                return self._ask(f"{name} is not read, but it could change the rates", None)
        elif cell := next(filter(self._changes_other_columns, self._cells[:_CELLS_SAMPLED]), None):
            cause = f"{name} is not read, but its cell {cell!r} could change what the figures mean"
            return self._ask(cause, None)
        return None

    def _ask(self, cause: str, column: Column | None) -> InputError:
        return _question(self._table, self._position, cause, column)

    def _missing_column_it_could_be(self) -> Column | None:
        has_digits = any(re.search(r"\d", cell) for cell in self._cells)
        missing = {column.key for column in self._missing}
        for hint in self._hinted:
            if (hint.stands_for or hint.key) in missing and (has_digits or not hint.measure):
                return hint
        if self._is_harmless or (not self._text and self._position == 0):
            return None
        if any(not column.measure for column in self._missing) and self._names_other_rows():
            return next(column for column in self._missing if not column.measure)
        if not _are_figures(self._cells):
            return None
        own = self._measure()
        fitting = (c for c in self._missing if c.measure and (not own or _is_alike(c.measure, own)))
        return next(fitting, None)

    def _names_other_rows(self) -> bool:
        """Say whether some cell names another row, as a destination would."""
        table, layout = self._table, self._layout
        texts = [at for at in layout.positions.values() if not layout.headings[at].column.measure]
        texts += [at for at in layout.unread if not _are_figures(table.cells(at) or ["0"])]
        lines_by_name: dict[str, set[int]] = {}
        for row in table.rows:
            for at in texts:
                if at != self._position and row[at]:
                    lines_by_name.setdefault(plain_name(row[at]), set()).add(row.line)
        for row in table.rows:
            cell = plain_name(row[self._position])
            words = cell.split()[:8] if not is_figure(cell) else []
            # `into trunk` and `Troy junction` name the rows `trunk` and `Troy`.
            parts = (" ".join(words[a:b]) for b in range(len(words) + 1) for a in range(b))
            if any(lines_by_name.get(part, set()) - {row.line} for part in (cell, *parts)):
                return True
        return False

    def _measure(self) -> Measure | None:
        """Return the kind of figure that the unit in its heading or its cells is for, if any."""
        measures = [m for m in (*self._form.measures, DISTANCE, TONNAGE) if not m.unit("%")]
        heading = f"{self._text} ({self._table.unit_beneath(self._position)})"
        if "%" in heading:
            return None
        last_word = words_of(self._text).rpartition(" ")[2]
        in_cells = {split_unit(cell)[1] for cell in self._cells[:_CELLS_SAMPLED]}
        phrases = [found.phrase for found in mentions(heading, measures)]
        phrases += [last_word] * (" " in words_of(self._text)) + sorted(in_cells)
        if is_mt(heading) or any(map(is_mt, in_cells)):
            return TONNAGE
        if re.search(r"(?i)(/|\bper\b) ?\w+\W*$", self._text):
            phrases = [phrase for phrase in phrases if phrase != last_word]
        preferred = [column.measure for column in (*self._hinted, *self._missing) if column.measure]
        for measure in (m for m in (*preferred, *measures) if m in measures):
            if any((unit := measure.unit(phrase)) and not unit.is_bare for phrase in phrases):
                return measure
        return None

    def _column_it_could_add_to(self) -> Column | None:
        """Return a column that the heading suggests, if the sheet lacks it or may have two."""
        has_other_unit = re.search(r"[(\[]\D|%", self._text) or "%" in split_unit(self._cells[0])[1]
        present = _present(self._layout, self._form)
        for column in self._hinted:
            is_absent = (column.stands_for or column.key) not in present
            if column.measure and (is_absent or (column.is_added and not has_other_unit)):
                return column
        return None

    def _changes_other_columns(self, cell: str) -> bool:
        words = words_of(cell)
        if self._form.is_setting(cell) or (_QUALIFIER.fullmatch(words) and self._qualifies(words)):
            return True
        units = (measure.unit(cell) for measure in self._form.measures)
        is_unit = any(
            unit and (not unit.is_bare or (len(words) > 2 and unit.period)) for unit in units
        )
        return is_unit and not self._is_harmless and bool(words) and not words.isdigit()

    def _qualifies(self, word: str) -> bool:
        """Say whether a word such as `down` or `green` could apply to a column that is read."""
        for position, heading in self._layout.headings.items():
            if is_wet(word) and heading.column.measure is TONNAGE:
                return not re.search(r"colou?r|status|rag|ground|terrain", self._text.lower())
            if heading.column.sign and not is_wet(word):
                return not any(re.match(r"[-(\u2212]", c) for c in self._table.cells(position))
        return False


def _is_alike(measure: Measure, other: Measure) -> bool:
    return measure.units.keys() == other.units.keys()


def _question(table: Table, position: int, cause: str, column: Column | None) -> InputError:
    text = table.header[position]
    if not text:
        row = next(row for row in table.rows if row[position])
        fix = "give the column a heading; one that starts with # has it passed over"
        return table.grid.fault(cause, row, position).with_fix(fix)
    key = column.key if column else "KEY"
    units = [table.unit_beneath(position), *(split_unit(c)[1] for c in table.cells(position)[:1])]
    if column and column.sign and "%" in f"{text}{units}":
        key = "grade_percent"
    reading = column_option(text, key)
    is_bare = column and column.measure and not any((*units, *mentions(text, [column.measure])))
    if column and is_bare and key == column.key:
        reading += f" (or {column.metric_key})"
    fix = f"read it with {reading}, or pass it over with {ignore_option(text)}"
    return table.at_heading(cause, position).with_fix(fix)


def other_sheet_faults(
    others: Sequence[Grid], missing: Sequence[str], form: Form, choices: ColumnChoices
) -> Iterator[InputError]:
    """Yield a fault for each other sheet of a workbook that may hold a column that is missing."""
    for grid in others if missing and choices.sheet is None else ():
        rows = list(islice(grid.rows(), MAX_TITLE_ROWS))
        headings = (
            (row, position, column.stands_for or column.key)
            for row, below in pairwise(rows)
            for position, text in enumerate(row.cells[:40])
            if not as_cell(text).is_number and is_figure(below[position])
            for column in hinted(text, form)
            if column.measure
        )
        if found := next((found for found in headings if found[2] in missing), None):
            row, position, key = found
            cause = f"{row[position]!r} is not read, but it could give the {key} that is missing"
            fix = f"move it beside the {form.noun}s, or pass its sheet over with "
            yield grid.fault(cause, row, position).with_fix(fix + ignore_option(grid.title))
