"""The columns that we cannot read: which are harmless, and which have to be asked about.

A column is harmless only if it cannot stand for something that the answer needs.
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
from pyport.common.sheets.numbers import is_figure, is_none, split_unit
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import mentions
from pyport.common.sheets.units import BORE, DISTANCE, TONNAGE, Measure, is_mt, words_of
from pyport.common.wording import listed, plain_name
from pyport.errors import InputError

_CURRENCY = r"[$€£]|\b(usd|cad|eur|dollars)\b"
# A heading with one of these words is about something else, whatever other words it has.
_OF_SOMETHING_ELSE = re.compile(
    rf"{_CURRENCY}|(%|\bpercent\w*|\bpct|\bfraction) of\b"
    r"|\b(share|of total|costs?|prices?|budget|capex|opex|date|owner)\b"
)
# These words make a heading harmless unless another word of it suggests a column of ours.
_KNOWN_TO_BE_HARMLESS = re.compile(
    r"\b(years?|yr|built|commissioned|installed|opened|age|priority|phase|stage|rank|order|risk"
    r"|score|zip|postcode|phone|lat|latitude|lon|lng|longitude|easting|northing|population|crew"
    r"|staff|employees|jobs|count|number of|no of|crossings|stations|pumps|permit|acres?|ha"
    r"|hectares?|gpm|psi|bar|kpa|hp|kw|temp|temperature|moisture|county|state|country|region"
    r"|district|operator|supplier|contractor|contact|species|material|status|rev|version"
    r"|chip size|trucks|households|(saw)?mills|valves|workers)\b"
)
# Such a column holds no measurements, but it may hold the numbers of other rows.
_IDENTIFIER = re.compile(r"|(\w+ )*(id|no|number|ref|code|index|row|item)")
_BEFORE_A_FIGURE = re.compile(
    r"(?i)^([~≈<>±↑↓]|(about|approx\.?|ca?\.|up|down|rise|fall|drop) )\s*"
)

# Cells that change what the figures beside them mean.
_DOWN = re.compile(r"down(hill)?|fall|drop|descent", re.IGNORECASE)
_DIRECTION = re.compile(rf"{_DOWN.pattern}|up(hill)?|rise|climb|ascent|level|flat", re.IGNORECASE)
_WET = re.compile(r"green|wet")
_NOT_OF_CHIPS = re.compile(r"colou?r|status|rag|ground|terrain|crossing")
_NOT_BUILT = re.compile(r"new|proposed|planned|future")
_LEFT_OUT = re.compile(r"cancell?ed|abandoned|dropped|deleted|excluded?|rejected|not used")
_SELECTOR = re.compile(r"(include|exclude|active|enabled|selected|used?|build)d?( in \w+)?")
_OF_SETTINGS = re.compile(r"(rate|parameter|symbol|assumption)s?")  # a list beside the table
_CELLS_SAMPLED = 500


def missing_keys(table: Table, layout: Layout, form: Form) -> list[str]:
    """Return the keys that the answer depends on, and for which no column has a value."""
    return form.missing({key for key, at in layout.positions.items() if table.cells(at)})


class UnreadColumns:
    """Judges the columns that have values under a heading that we cannot read."""

    def __init__(self, table: Table, layout: Layout, form: Form) -> None:
        self._table = table
        self._layout = layout
        self._form = form

    def faults(self) -> Iterator[InputError]:
        """Yield a fault for each column that could matter, and for each required key not found.

        A misspelt heading is added to the layout as what was meant, so that the faults of its
        cells come in the same run.
        """
        for position in filter(self._table.cells, self._layout.unread):
            if fault := self._misspelling(position) or self._fault(position):
                yield fault
        for key in self._form.required_keys:
            if key not in self._present():
                fix = f"add one, or name the column that holds it: --column HEADING={key}"
                yield self._table.at_heading(f"the header has no {key} column").with_fix(fix)

    def _present(self) -> set[str]:
        return {self._form.column(key).stands_for or key for key in self._layout.positions}

    def _words(self, position: int) -> str:
        return words_of(self._table.header[position])

    def _is_harmless(self, position: int) -> bool:
        heading = re.sub(r"(?i)(/|\bper |\ba )(year|yr)\b", "", self._table.header[position])
        return bool(_KNOWN_TO_BE_HARMLESS.search(words_of(heading)))

    def _sample(self, position: int) -> list[str]:
        return self._table.cells(position)[:_CELLS_SAMPLED]

    def _has_figures(self, position: int) -> bool:
        """Say whether at least half of a column's cells are figures, such as `12` or `up 120`."""
        cells = self._sample(position)
        count = sum(is_figure(cell) or is_figure(_BEFORE_A_FIGURE.sub("", cell)) for cell in cells)
        return 2 * count >= len(cells)

    def _misspelling(self, position: int) -> InputError | None:
        text = self._table.header[position]
        meant = misspelt(text, self._form, self._present())
        if not meant or (meant.measure and not self._has_figures(position)):
            return None
        if meant.key not in self._layout.positions:
            self._layout.read_as(position, Heading(meant, 0, is_chosen=True))
        return self._ask(position, f"unknown column {text!r}; did you mean {meant.key!r}?", meant)

    def _fault(self, position: int) -> InputError | None:
        text, words = self._table.header[position], self._words(position)
        unread = f"{repr(text) if text else 'a column with no heading'} is not read, but"
        has_figures = self._has_figures(position)
        measure = self._measure(position) if has_figures else None
        is_other = _OF_SOMETHING_ELSE.search(words)

        if not is_other and (column := self._missing_column_it_could_be(position, measure)):
            cause = f"{unread} it could be the missing {column.stands_for or column.key!r} column"
            return self._ask(position, cause, column)
        if measure is TONNAGE or measure in self._form.measures:
            column = next((c for c in hinted(text, self._form) if c.measure is measure), None)
            cause = f"{unread} its unit suggests that the answer depends on it"
            return self._ask(position, cause, column)
        if has_figures and not is_other and (column := self._column_it_could_add_to(position)):
            return self._ask(position, f"{unread} it could give {column.key}", column)
        if has_figures and re.search(self._form.setting_hints, words):
            return self._ask(position, f"{unread} it could change the rates", None)
        if not is_other and (cell := self._cell_that_changes_others(position)):
            cause = f"{unread} its cell {cell!r} could change the answer"
            return self._ask(position, cause, None)
        return None

    def _missing_column_it_could_be(self, position: int, own: Measure | None) -> Column | None:
        """Return the missing column that this could be. `own` is the measure that its unit has."""
        keys = missing_keys(self._table, self._layout, self._form)
        has_digits = any(re.search(r"\d", cell) for cell in self._sample(position))
        for hint in hinted(self._table.header[position], self._form):
            if (hint.stands_for or hint.key) in keys and (has_digits or not hint.measure):
                return hint
        is_row_number = position == 0 and _IDENTIFIER.fullmatch(self._words(position))
        if is_row_number or self._is_harmless(position):
            return None
        missing = [self._form.column(key) for key in keys]
        destination = next((column for column in missing if not column.measure), None)
        if destination and self._names_other_rows(position):
            return destination
        # A figure under no heading is refused anyway, as a sign of shifted cells.
        if _IDENTIFIER.fullmatch(self._words(position)) or not self._has_figures(position):
            return None
        fitting = (c for c in missing if c.measure and (not own or _is_alike(c.measure, own)))
        return next(fitting, None)

    @cached_property
    def _cells_by_name(self) -> dict[str, list[tuple[int, int]]]:
        """The line and the position of each cell that could name a row, by its plain text."""
        headings = self._layout.headings
        positions = [
            at for at in self._layout.positions.values() if not headings[at].column.measure
        ]
        positions += [
            at
            for at in filter(self._table.cells, self._layout.unread)
            if not self._is_harmless(at)
            and len(set(self._table.cells(at))) == len(self._table.cells(at))
            and not _OF_SOMETHING_ELSE.search(self._words(at))
        ]
        cells: dict[str, list[tuple[int, int]]] = {}
        for row in self._table.rows:
            for at in (at for at in positions if not is_none(row[at])):
                cells.setdefault(plain_name(row[at]), []).append((row.line, at))
        return cells

    def _names_other_rows(self, position: int) -> bool:
        """Say whether some cell names another row, as a destination would."""
        lines_by_cell = {row[position]: row.line for row in self._table.rows if row[position]}
        for cell, line in islice(lines_by_cell.items(), _CELLS_SAMPLED):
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

    def _measure(self, position: int) -> Measure | None:
        """Return the kind of figure that the unit in a column's heading or cells is for, if any."""
        text, words = self._table.header[position], self._words(position)
        heading = f"{text} ({self._table.unit_beneath(position)})"
        if re.search(f"%|{_CURRENCY}", words_of(heading)):
            return None
        in_cells = sorted({split_unit(cell)[1] for cell in self._sample(position)})
        if any(map(is_mt, (heading, *in_cells))):
            return TONNAGE
        measures = [m for m in (*self._form.measures, DISTANCE, TONNAGE) if not m.unit("%")]
        phrases = [*(found.phrase for found in mentions(heading, measures)), *in_cells]
        if " " in words and not re.search(r"(?i)(/|\bper\b) ?\w+\W*$", text):
            phrases.append(words.rpartition(" ")[2])  # as the `m` of `Summit m` is
        suggested = [column.measure for column in hinted(text, self._form)]
        for measure in sorted(measures, key=lambda measure: measure not in suggested):
            if any((unit := measure.unit(phrase)) and not unit.is_bare for phrase in phrases):
                return measure
        return None

    def _column_it_could_add_to(self, position: int) -> Column | None:
        """Return a column that the heading suggests, if the sheet lacks it or may have two."""
        text = self._table.header[position]
        has_other_unit = re.search(r"[(\[]\D|%", text + split_unit(self._sample(position)[0])[1])
        for column in hinted(text, self._form):
            is_absent = (column.stands_for or column.key) not in self._present()
            is_second = column.is_added and not has_other_unit and not self._is_harmless(position)
            if column.measure and (is_absent or is_second):
                return column
        return None

    def _cell_that_changes_others(self, position: int) -> str | None:
        """Return a cell, such as `km`, `down` or `cancelled`, that bears on the rest of its row."""
        heading, cells = self._words(position), dict.fromkeys(self._sample(position))
        if _OF_SETTINGS.fullmatch(heading) and not self._has_figures(position):
            return next(iter(cells))
        if _SELECTOR.fullmatch(heading):
            every_row = {row[position].casefold() for row in self._table.rows}
            return next(iter(cells)) if len(every_row) > 1 else None
        downs = [cell for cell in cells if _DOWN.fullmatch(cell)]
        if downs and all(map(_DIRECTION.fullmatch, cells)) and self._lacks_signs():
            return downs[0]
        units = [cell for cell in cells if self._is_unit(cell)]
        if units and (len(units) == len(cells) or not heading) and not self._is_harmless(position):
            return units[0]
        return next((cell for cell in cells if self._changes_others(position, cell)), None)

    def _lacks_signs(self) -> bool:
        """Say whether the rises are in one column with no negative figure in it."""
        signed = [at for at, heading in self._layout.headings.items() if heading.column.sign]
        figures = (figure for at in signed for figure in self._table.cells(at))
        return len(signed) == 1 and not any(re.match(r"[-(\u2212]", figure) for figure in figures)

    def _is_unit(self, cell: str) -> bool:
        units = filter(None, (measure.unit(cell[:100]) for measure in self._form.measures))
        return not is_figure(cell) and any(not u.is_bare or (u.period and cell[2:]) for u in units)

    def _changes_others(self, position: int, cell: str) -> bool:
        words, headings = words_of(cell[:100]), self._layout.headings
        if _WET.fullmatch(words):
            has_tons = any(heading.column.measure is TONNAGE for heading in headings.values())
            return has_tons and not _NOT_OF_CHIPS.search(self._words(position))
        if _NOT_BUILT.fullmatch(words):  # A size beside it could be a proposal, and no pipe.
            sizes = [at for at, heading in headings.items() if heading.column.measure is BORE]
            rows = (row for row in self._table.rows if row[position] == cell)
            has_size = any(is_figure(row[at]) for row in rows for at in sizes)
            return has_size and "existing" not in self._layout.positions
        return bool(_LEFT_OUT.fullmatch(words)) or self._form.is_setting(cell)

    def _ask(self, position: int, cause: str, column: Column | None) -> InputError:
        """Make the fault, with the options that settle it. `column` is what it could be."""
        table, text = self._table, self._table.header[position]
        if not text:
            row = next(row for row in table.rows if row[position])
            fix = "give the column a heading; one that starts with # has it passed over"
            return table.grid.fault(cause, row, position).with_fix(fix)
        keys = self._keys_to_offer(position, column) if column else ["KEY"]
        others = f" (or as {listed(keys[1:]).replace(' and ', ' or ')})" if keys[1:] else ""
        reading = column_option(text, keys[0]) + others
        fix = f"read it with {reading}, or pass it over with {ignore_option(text)}"
        return table.at_heading(cause, position).with_fix(fix)

    def _keys_to_offer(self, position: int, column: Column) -> list[str]:
        text = self._table.header[position]
        units = self._table.unit_beneath(position) + split_unit(self._sample(position)[0])[1]
        kin = [other for other in self._form.columns if other.stands_for == column.key]
        in_percent = [other.key for other in kin if other.measure and other.measure.unit("%")]
        if in_percent and "%" in text + units:
            return in_percent
        if not column.measure:
            return [column.key, "from"] if column.key == "to" else [column.key]
        is_bare = not units and not any(mentions(text, [column.measure]))
        metric = [column.metric_key] if is_bare else []
        return [column.key, *metric, *(other.key for other in kin if other.key not in in_percent)]


def _is_alike(measure: Measure, other: Measure) -> bool:
    return measure.units.keys() == other.units.keys()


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
            if not facts_of(text).is_number and is_figure(below[position])
            for column in hinted(text, form)
            if column.measure
        )
        if found := next((found for found in headings if found[2] in missing), None):
            row, position, key = found
            cause = f"{row[position]!r} is not read, but it could be the missing {key!r} column"
            fix = f"move it beside the {form.noun}s, or pass its sheet over with "
            yield grid.fault(cause, row, position).with_fix(fix + ignore_option(grid.title))
