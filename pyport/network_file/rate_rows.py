"""Rates and pipe sizes in the cells of a sheet: a name, with a value beside it or beneath it."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from pyport.common.input_warning import InputWarning
from pyport.common.sheets.choices import ColumnChoices, ignore_option
from pyport.common.sheets.grids import Grid, Row, check_cell, facts_of, without_text_marks
from pyport.common.sheets.numbers import NumberReader, is_figure, is_none, split_unit
from pyport.common.sheets.table import hidden_row_fault
from pyport.common.sheets.units import words_of
from pyport.common.wording import unknown_key
from pyport.errors import MOST_FAULTS, InputError
from pyport.network import CDEV, RATE_KEYS, checked_rate, rate_key, read_step
from pyport.network_file.sizes import SIZES, check_bare_sizes, read_sizes, sizes_unit

RATE_HINTS = (
    r"\b([km]wh|efficiency|inch mile|per inch|per hp|capital recovery|wages?|friction factor"
    r"|specific gravity|(max|maximum) concentration|electricity|(energy|power) (price|cost|rate))\b"
)
"""A pattern for words that suggest a rate, in a label that we cannot read."""

_ALSO_A_NAME = re.compile(r"[efg]|[ru]\d|cm", re.IGNORECASE)  # symbols that a line may be called
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LIKE_A_UNIT = re.compile(
    r"(?i)[/$%¢€£]|\b(per|cents?|thousands?|millions?|000|m|k|ft|feet|km|metres|meters|psi|bar|kpa"
    r"|percent|[km]wh?|month|monthly|hour|hourly|tonnes|eur|cad|gbp)\b"
)
_LONGEST_UNIT = 30
_NO_RATE = re.compile(r"#.*|(?:\w+ )?(year|date|version|rev|revision)\b.*", re.IGNORECASE)

_Fault = Callable[[str], InputError]  # makes an error at some cell


def setting_key(label: str) -> str | None:
    """Return the key of the rate or list of sizes that a label names, or None if it names neither.

    Examples of such labels are `R7`, `Energy (R1)` and `Sizes (mm)`.
    """
    if len(label) > 100:
        return None
    if sizes_unit(label) is not None:
        return SIZES
    names = [_BRACKETS.sub("", label).strip(" :="), *_BRACKETS.findall(label)]
    if CDEV in (name.strip().upper() for name in names):
        return CDEV
    # In brackets, these symbols are more likely units, as in `Diameter (cm)`.
    names[1:] = [name for name in names[1:] if name.strip() not in ("cm", "g", "F")]
    return next(filter(None, map(rate_key, names)), None)


def is_setting(label: str) -> bool:
    """Say whether a label surely names a rate or the pipe sizes, and is not a pipeline's name."""
    return bool(setting_key(label)) and not _ALSO_A_NAME.fullmatch(_BRACKETS.sub("", label).strip())


def is_value(cell: str) -> bool:
    """Say whether a cell holds a figure, with or without a currency or a unit."""
    return is_figure(cell) or bool(re.match(r"(US)?[$€£] ?[\d.]", cell))


def split_at_equals(row: Row) -> Row:
    """Split a row like `R1 = 0.09` into a name cell and a value cell. Return others unchanged."""
    found = re.fullmatch(r"([^=:]+)[=:](.+)", row.filled[0], re.DOTALL)
    if found and setting_key(found[1].strip()):
        return Row(row.line, [found[1].strip(), ",".join([found[2].strip(), *row.filled[1:]])])
    return row


@dataclass
class Settings:
    """Collects the rates and pipe sizes in a spreadsheet's cells, and the errors found in them."""

    choices: ColumnChoices
    rates: dict[str, float] = field(default_factory=dict)  # by key, and perhaps with CDEV
    sizes: tuple[float, ...] = ()
    faults: list[InputError] = field(default_factory=list)
    notes: list[InputWarning] = field(default_factory=list)
    _cells: dict[str, _Fault] = field(default_factory=dict)  # where each key was given

    def place(self, error: InputError) -> InputError | None:
        """Point an error about a rate or the sizes at the cell that gave it. None if none did."""
        fault = self._cells.get(error.field or "")
        return fault and fault(error.cause).with_fix(error.fix)

    def read_rows(self, grid: Grid, rows: Sequence[Row], *, is_strict: bool) -> None:
        """Store the rates and sizes from rows that each hold a name and a value.

        With `is_strict` the rows are known to be a list of rates, so a number with an unknown name
        is an error. Errors are added to `faults`.
        """
        rows = [split_at_equals(row) for row in rows if not row.filled[0].startswith("#")]
        numbers = NumberReader((split_unit(c)[0] for r in rows for c in r.filled), grid.delimiter)
        header = Row(0, [])
        for row in rows:
            if self.choices.ignores(row.filled[0]):
                continue
            keyed = [(at, key) for at, cell in enumerate(row.cells) if (key := setting_key(cell))]
            if keyed and (
                is_strict or any(is_setting(row[at]) for at, _ in keyed) or _is_pair(row)
            ):
                self._read_row(grid, row, header, keyed[0], numbers)
            elif not any(map(is_value, row.filled)) or "value" in map(words_of, row.filled):
                header = row
            elif _is_unknown_rate(row, is_strict):
                label = next(cell for cell in row.filled if not is_value(cell))
                fix = f"give it a rate's name, or pass it over with {ignore_option(row.filled[0])}"
                fault = grid.fault(
                    unknown_key(label, RATE_KEYS, "rate"), row, row.cells.index(label)
                )
                self.faults.append(fault.with_fix(fix))

    def _read_row(
        self, grid: Grid, row: Row, header: Row, label: tuple[int, str], numbers: NumberReader
    ) -> None:
        label_at, key = label
        if row.is_hidden:
            self.faults.append(hidden_row_fault(grid, row))
            return
        after = [at for at in range(label_at + 1, len(row.cells)) if not is_none(row[at])]
        if key == SIZES:
            cells = [row[at] for at in after if re.match(r"['\[]?\d", row[at])]
            if cells:
                self.add_sizes(row[label_at], cells, _at(grid, row, after[0]))
            return
        headings = {at: words_of(header[at]) for at in range(len(row.cells))}
        values = [at for at in after if is_value(row[at])]
        values = [at for at in values if headings[at] == "value"] or values
        if len(values) > 1:
            cause = f"{key} has more than one figure beside it"
            fix = "head the column to use 'Value', or delete the others"
            self.faults.append(grid.fault(cause, row, values[1]).with_fix(fix))
        elif values or (after and not _is_unit(row[after[0]], headings[after[0]])):
            at = (values or after)[0]
            others = [place for place, cell in enumerate(row.cells) if cell and place != at]
            units = [row[place] for place in others if _is_unit(row[place], headings[place])]
            units += _bracketed_units([header[at], *(row[place] for place in others)])
            units = [unit for unit in units if not setting_key(unit)]
            self.add_rate(key, row[at], units, numbers, _at(grid, row, at))

    def read_column(self, grid: Grid, header: Row, position: int, rows: Sequence[Row]) -> None:
        """Store the rate or the list of sizes that a column holds. A rate must not vary by row."""
        label = header[position]
        rows = [row for row in rows if not is_none(row[position])]
        key = setting_key(label) or SIZES
        # --csv repeats a rate, or the whole list of sizes, in every row.
        first_by_cell: dict[str, Row] = {}
        for row in rows:
            first_by_cell.setdefault(row[position], row)
        firsts = list(first_by_cell.values())
        if key == SIZES and rows:
            cells = [row[position] for row in firsts]
            self.add_sizes(label, cells, _at(grid, rows[0], position))
            return
        figures = (split_unit(cell)[0] for row in rows[:100] for cell in row.filled)
        numbers = NumberReader(figures, grid.delimiter)
        for row in firsts[:MOST_FAULTS]:
            units = [unit for unit in _bracketed_units([label]) if not setting_key(unit)]
            self.add_rate(key, row[position], units, numbers, _at(grid, row, position))

    def add_rate(
        self, key: str, cell: str, units: Sequence[str], numbers: NumberReader, fault: _Fault
    ) -> None:
        """Parse `cell` and store it as the rate `key`, or add an error from `fault` to `faults`.

        `units` has the units of measurement written beside the cell, which apply if it has none.
        """
        with self._placing(fault):
            check_cell(cell, key)
            figure, own_unit = split_unit(cell)
            if is_figure(cell):
                number = numbers.read(figure, key, cell)
                figure = repr(number.value)
                if number.warning:
                    self.notes.append(InputWarning(fault(number.warning)))
            spellings = [own_unit] if own_unit.strip("$ ") else [*units] or [own_unit]
            written = (f"{figure} {unit}".strip() for unit in spellings)
            values = {read_step(w) if key == CDEV else checked_rate(key, w) for w in written}
            if len(values) > 1:
                raise InputError(f"{key} is given two units: {' and '.join(map(repr, units))}")
            value = values.pop()
            if self.rates.setdefault(key, value) != value:
                cause = f"{key} is given twice, as {self.rates[key]:.12g} and as {value:.12g}"
                raise InputError(cause, fix="keep one, since a rate holds for the whole network")
            self._cells.setdefault(key, fault)

    def add_sizes(self, label: str, cells: Sequence[str], fault: _Fault) -> None:
        """Parse `cells` and store them as the pipe sizes on offer, or add an error to `faults`.

        `label` may name their unit, and `fault` makes an error that points at them.
        """
        with self._placing(fault):
            written = (" ".join(split_unit(c)) if facts_of(c).is_number else c for c in cells)
            is_decimal_comma = len(cells) > 1 and all(map(is_figure, cells))
            texts = [w.replace(",", ".") if is_decimal_comma else w for w in written]
            sizes = read_sizes(";".join(map(without_text_marks, texts)), sizes_unit(label) or "")
            if not sizes_unit(label):
                check_bare_sizes(sizes)
            if self.sizes and sizes != self.sizes:
                raise InputError("the sizes on offer are given twice", fix="keep one list")
            self.sizes = sizes
            self._cells[SIZES] = fault

    @contextmanager
    def _placing(self, fault: _Fault) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults.append(fault(error.cause).with_fix(error.fix))


def _at(grid: Grid, row: Row, position: int) -> _Fault:
    return lambda cause: grid.fault(cause, row, position)


def _is_pair(row: Row) -> bool:
    """Say whether a row starts with a rate's name and has exactly one number."""
    return bool(setting_key(row.filled[0])) and sum(map(is_value, row.filled)) == 1


def _is_unknown_rate(row: Row, is_strict: bool) -> bool:
    labels = [cell for cell in row.filled if not is_value(cell)]
    if not labels or _NO_RATE.fullmatch(labels[0]):
        return False
    return is_strict or bool(re.search(RATE_HINTS, words_of(" ".join(labels))))


def _is_unit(cell: str, heading: str) -> bool:
    if heading in ("unit", "units"):
        return not is_none(cell)
    is_remark = heading in ("note", "notes", "comment", "comments", "source", "description")
    is_short = len(cell) <= _LONGEST_UNIT and not _BRACKETS.search(cell) and not is_value(cell)
    return is_short and not is_remark and bool(_LIKE_A_UNIT.search(cell))


def _bracketed_units(cells: Sequence[str]) -> list[str]:
    return [part for cell in cells for part in _BRACKETS.findall(cell) if _is_unit(part, "")]
