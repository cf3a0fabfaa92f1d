"""Finding a sheet's header, and deciding which of its columns are read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from pyport.common.sheets.choices import ColumnChoices
from pyport.common.sheets.grids import Grid, Row
from pyport.common.sheets.headings import Form, Heading, is_remark, near_miss, read_heading
from pyport.common.sheets.numbers import is_none
from pyport.errors import InputError

_MAX_TITLE_ROWS = 50
_MAX_COLUMNS = 20_000  # a little over a whole sheet's width
_MAX_HEADINGS = 200
_SPLIT_NUMBER = re.compile(r"(^|,)-?\d+,\d+,")
_SPLIT_THOUSANDS = re.compile(r"(^|,)-?[1-9]\d{0,2},\d{3}[.,]")


def find_header(grids: Sequence[Grid], form: Form) -> tuple[Grid, Row]:
    """The row, in whichever grid, that names the most columns. Titles may stand above it."""
    best: tuple[Grid, Row] | None = None
    most = 0.0
    faults = []
    for grid in grids:
        try:
            for row in islice(grid.rows(), _MAX_TITLE_ROWS + 1):
                if (score := _score(row, form)) > most:
                    best, most = (grid, row), score
        except InputError as fault:
            faults.append(fault)
    if best:
        return best
    if len(faults) == len(grids):
        raise faults[0]
    cause = f"no header row was found: one row must read something like {form.example}"
    raise grids[0].fault(cause, Row(1, []))


def _score(row: Row, form: Form) -> float:
    cells = [cell for cell in row.cells if cell][:40]
    wordy = [cell for cell in cells if len(cell) < 80 and not re.match(r"[-+(.]*\d", cell)]
    readings = {cell: read_heading(cell, form) for cell in wordy}
    keys = {reading.column.key for reading in readings.values() if reading}
    if not keys:
        return 0
    # A misspelt header is still the header.
    near = (near_miss(cell, form, keys) for cell in wordy[:12] if not readings[cell])
    return len(keys) + any(near) / 2


@dataclass
class Layout:
    """Where each key stands, under what heading."""

    positions: dict[str, int] = field(default_factory=dict)
    headings: dict[str, Heading] = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)


def units_row(header: Row, below: Row, form: Form) -> Row | None:
    """The row below the header, if it holds units and no figures."""
    found = False
    for position, text in enumerate(header.cells[:_MAX_HEADINGS]):
        heading, cell = read_heading(text, form), below[position]
        if heading and heading.column.measure and not is_none(cell) and cell != text:
            is_unit = heading.column.measure.unit(cell) is not None
            if not is_unit and re.match(r"[-+(.\s]*\d", cell):
                return None
            found = found or is_unit
    return below if found else None


def lay_out(
    grid: Grid, header: Row, units: Row | None, form: Form, choices: ColumnChoices
) -> Layout:
    if len(header.cells) > _MAX_COLUMNS or sum(map(bool, header.cells)) > _MAX_HEADINGS:
        raise grid.fault(f"there are too many columns: the limit is {_MAX_HEADINGS}", header)
    layout = Layout()
    readings, unread = [], []
    for position, text in enumerate(header.cells):
        chosen = next((c for c in form.columns if c.key == choices.key_for(text)), None)
        if choices.ignores(text):
            layout.passed_over.append(text)
        elif (
            heading := Heading(chosen, 0, text.partition("(")[2].strip(")"))
            if chosen
            else read_heading(text, form)
        ):
            beneath = units[position] if units else ""
            if heading.column.measure and not is_none(beneath) and beneath != text:
                if heading.unit and _worth(heading) != _worth(replace(heading, unit=beneath)):
                    cause = f"{text!r} names one unit, and the row beneath it another: {beneath!r}"
                    layout.faults.append(grid.fault(cause, header, position))
                heading = replace(heading, unit=beneath)
            readings.append((position, heading))
        elif text:
            unread.append(position)

    readings.sort(key=lambda found: (_worth(found[1]) is None, found[1].rank))
    for position, heading in readings:
        key, text = heading.column.key, header[position]
        if first := layout.headings.get(key):
            if _is_rival(heading, first):
                cause = (
                    f"there are two {key} columns: {header[layout.positions[key]]!r} and {text!r}; "
                    "start one heading with # to have it passed over"
                )
                layout.faults.append(grid.fault(cause, header, position))
            layout.passed_over.append(text)
            continue
        if _worth(heading) is None and heading.column.stands_for in layout.headings:
            layout.passed_over.append(text)  # such as `Flow (gpm)` beside the supply
            continue
        if _worth(heading) is None:
            layout.faults.append(grid.fault(_unknown_unit(heading), header, position))
            heading = replace(heading, unit="")
        layout.positions[key], layout.headings[key] = position, heading

    present = {heading.column.stands_for or key for key, heading in layout.headings.items()}
    for position in unread:
        text = header[position]
        if is_remark(text) or not (meant := near_miss(text, form, present)):
            layout.passed_over.append(text)
            continue
        cause = (
            f"unknown column {text!r}; did you mean {meant.key!r}? If not, start the heading "
            "with # to have it passed over"
        )
        layout.faults.append(grid.fault(cause, header, position))
        # Read as what was meant, so that the faults below it come in this run too.
        layout.positions.setdefault(meant.key, position)
        layout.headings.setdefault(meant.key, Heading(meant, 0))
        present.add(meant.stands_for or meant.key)
    for key in form.required_keys:
        if key not in present:
            layout.faults.append(grid.fault(f"the header has no {key} column", header))
    return layout


def _worth(heading: Heading) -> float | None:
    measure = heading.column.measure
    if not measure:
        return 1
    unit = measure.unit(heading.unit)
    return measure.convert(1, unit) if unit else None


def _is_rival(heading: Heading, first: Heading) -> bool:
    """`ID` beside `Name` is not, nor kilometres beside miles."""
    is_vague = heading.rank > max(first.rank, 1)
    return not is_vague and _worth(heading) == _worth(first)


def _unknown_unit(heading: Heading) -> str:
    measure = heading.column.measure
    assert measure
    if re.search("green|wet", heading.unit.lower()):
        return "the method counts oven-dry tons, so take the water out of these figures"
    per = f" {measure.period}" if measure.period else ""
    return (
        f"{heading.unit!r} is no unit that {heading.column.key} can be in; use "
        f"{measure.plain}{per} or {measure.plain_if_metric}{per}"
    )


def stray_cells(grid: Grid, header: Row, rows: list[Row]) -> dict[int, InputError]:
    """By line, each row that has more cells than headings, so that none of it can be trusted."""
    # pandas and R write row numbers under an empty first heading.
    numbered = not header[0] and all(row[0].isdigit() or not row[0] for row in rows)
    faults = {}
    for row in rows:
        for position, cell in enumerate(row.cells):
            if cell and not header[position] and not (numbered and position == 0):
                is_beyond = position >= len(header.cells)
                if _is_margin_note(grid, cell, is_beyond):
                    continue
                cause = f"{cell!r} is in a column with no heading"
                if grid.delimiter == "," and is_beyond:
                    cause += "; a name or number that holds a comma must be in quotes"
                faults[row.line] = grid.fault(cause, row, position)
                break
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


def _is_margin_note(grid: Grid, cell: str, is_beyond: bool) -> bool:
    """Words beside the table. In a CSV file, a spreadsheet pads the header out to reach them."""
    return bool(re.search(r"[^\W\d_]{2}", cell)) and not (grid.delimiter and is_beyond)


def _may_be_shifted(rows: list[Row]) -> bool:
    """A bare comma inside a value shifts the rest of its row, perhaps only into an empty cell."""
    if len({len(row.cells) for row in rows}) != 1:
        return True
    # Either every row ends in a spare comma, or every row has a number that a comma splits.
    texts = [",".join(row.cells) for row in rows]
    pointed = any(re.search(r"\d\.\d", text) for text in texts)
    return all(map((_SPLIT_THOUSANDS if pointed else _SPLIT_NUMBER).search, texts))
