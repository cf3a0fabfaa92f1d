"""Decides what each column of a spreadsheet table holds, from its heading."""

import re
from dataclasses import dataclass, field, replace

from pyport.common.sheets.choices import ColumnChoices, column_option, ignore_option
from pyport.common.sheets.form import Form
from pyport.common.sheets.header import heading_of
from pyport.common.sheets.headings import Heading, is_remark, unit_in_brackets
from pyport.common.sheets.numbers import is_figure
from pyport.common.sheets.table import Table
from pyport.common.sheets.unit_mentions import sign_stated
from pyport.common.sheets.units import Measure, is_mt, is_wet, key_spelling, words_of
from pyport.common.wording import unknown_key
from pyport.errors import InputError

_UNIT_COLUMN = re.compile(r"(\w+ )?(units?|uom)")
# Over figures, these may head elevations or distances along a route as well as numbered places.
_EITHER_PLACE_OR_FIGURE = re.compile(r"start|begin|end|finish|inlet|outlet")
# Over figures such as 6, 8 and 10, these may head the pipes' sizes as well as their numbers.
_EITHER_LINE_OR_SIZE = re.compile(r"pipe( id)?")
_SIZE = re.compile(r"\d\d?([.,]\d+)?")


@dataclass
class Layout:
    """What each column of a table is. Columns are given by their positions, from 0."""

    headings: dict[int, Heading] = field(default_factory=dict)  # for each column that is read
    positions: dict[str, int] = field(default_factory=dict)  # by key
    repeats: list[int] = field(default_factory=list)  # second columns for the same key
    unit_columns: dict[int, int] = field(default_factory=dict)  # a column -> its `Unit` column
    settings: list[int] = field(default_factory=list)  # headed by a rate or the like
    unread: list[int] = field(default_factory=list)  # unrecognised, and perhaps refused later
    ignored: list[int] = field(default_factory=list)  # by --ignore
    remarks: list[int] = field(default_factory=list)  # under a heading such as `Notes`
    faults: list[InputError] = field(default_factory=list)
    is_saved_result: bool = False  # whether --csv or --xlsx wrote the table

    @property
    def measures(self) -> dict[int, Measure]:
        """The quantity, such as distance, of each numeric column that is read, by position."""
        columns = ((position, heading.column) for position, heading in self.headings.items())
        return {position: column.measure for position, column in columns if column.measure}

    def read_as(self, position: int, heading: Heading) -> None:
        """Record that the column at `position` is the one to read for the heading's key."""
        self.positions[heading.column.key] = position
        self.headings[position] = heading


def lay_out(table: Table, form: Form, choices: ColumnChoices) -> Layout:
    """Classify each of a table's columns by its heading. Errors go in the layout's `faults`."""
    as_keys = [key_spelling(text) for text in table.header.cells]
    layout = Layout(is_saved_result=any(re.fullmatch(form.signature, key) for key in as_keys))
    readings = []
    for position, text in enumerate(table.header.cells):
        if not text:
            continue
        key = choices.key_for(text)
        heading = heading_of(text, form, choices)
        if key is not None and not heading:
            cause = unknown_key(key, [column.key for column in form.columns])
            layout.faults.append(table.at_heading(f"--column gives an {cause}", position))
        elif key is None and choices.ignores(text):
            layout.ignored.append(position)
        elif key is None and is_remark(text):
            layout.remarks.append(position)
        elif key is None and form.is_setting(text):
            layout.settings.append(position)
        elif (
            key is None and layout.is_saved_result and re.fullmatch(form.results, as_keys[position])
        ):
            continue
        elif heading and not _may_be_figures(table, position, heading):
            readings.append((position, _with_unit_beneath(table, position, heading, layout)))
        elif readings and readings[-1][0] == position - 1 and _is_unit_column(table, position):
            layout.unit_columns[position - 1] = position
        else:
            layout.unread.append(position)

    def preference(found: tuple[int, Heading]) -> tuple[bool, bool, bool, int]:
        position, heading = found
        is_empty = not table.cells(position)
        # Of two well-headed columns of figures, the left one is more likely the one measured.
        rank = max(heading.rank, 1) if heading.column.measure else heading.rank
        return not heading.is_chosen, is_empty, not heading.has_known_unit, rank

    for position, heading in sorted(readings, key=preference):
        _place(table, position, heading, layout)
    unheaded = (position for position in table.columns if not table.header[position])
    layout.unread = sorted([*layout.unread, *unheaded])
    return layout


def _may_be_figures(table: Table, position: int, heading: Heading) -> bool:
    """Say whether a heading such as `Start` or `Pipe` is over measurements rather than names."""
    words = words_of(table.header[position])
    cells = table.cells(position)
    if heading.is_chosen or heading.column.measure:
        return False
    if _EITHER_LINE_OR_SIZE.fullmatch(words):
        return bool(cells) and all(map(_SIZE.fullmatch, cells)) and "1" not in cells
    if not _EITHER_PLACE_OR_FIGURE.fullmatch(words):
        return False
    # Places are numbered from 1 or so, and a tree has only one more of them than it has lines.
    are_numbered = all(
        c.isdecimal() and len(c) < 9 and int(c) <= 2 * len(table.rows) for c in cells
    )
    return all(map(is_figure, cells)) and not are_numbered


def _is_unit_column(table: Table, position: int) -> bool:
    is_headed_so = _UNIT_COLUMN.fullmatch(words_of(table.header[position]))
    return bool(is_headed_so) and not any(map(is_figure, table.cells(position)))


def _with_unit_beneath(table: Table, position: int, heading: Heading, layout: Layout) -> Heading:
    """Return the heading with any unit from the row of units beneath the header applied.

    If the two name different units, an error is added to `layout.faults`.
    """
    measure = heading.column.measure
    beneath = table.unit_beneath(position)
    if not measure or not beneath:
        return heading
    beneath = unit_in_brackets(beneath, heading.column)
    above = measure.unit(heading.unit)
    below = measure.unit(beneath)
    if not above or (heading.is_chosen and not below):
        return heading
    if below and (above.is_bare or below.is_bare):  # One may name the unit, and one the period.
        size, period = (beneath, heading.unit) if above.is_bare else (heading.unit, beneath)
        if not (above.period and below.period) or above.period == below.period:
            return replace(heading, unit=f"{size} {period}".strip())
    if below and not heading.is_chosen and measure.convert(1, above) != measure.convert(1, below):
        text = table.header[position]
        cause = f"{text!r} names one unit, and the row beneath it another: {beneath!r}"
        layout.faults.append(table.at_heading(cause, position).with_fix("correct one of the two"))
    return replace(heading, unit=beneath)


def _place(table: Table, position: int, heading: Heading, layout: Layout) -> None:
    """Record a recognised column in `layout`: as read, as a repeat, as unread or as an error."""
    column = heading.column
    text = table.header[position]
    first = layout.positions.get(column.key)
    if not heading.has_known_unit:
        is_spare = first is not None or column.stands_for in layout.positions
        if not heading.is_chosen and (is_spare or not table.cells(position)):
            layout.unread.append(position)  # such as `Flow (gpm)` beside the supply
            return
        layout.faults.append(_unknown_unit(table, position, heading))
        heading = replace(heading, unit="", is_chosen=True)  # so that no second fault follows
    if first is None:
        layout.read_as(position, heading)
    elif not table.cells(position):
        layout.unread.append(position)
    elif column.measure:
        layout.repeats.append(position)
        layout.headings[position] = heading
    elif _is_spare_text(table, position, heading, first, layout.headings[first]):
        layout.unread.append(position)
    else:
        cause = f"there are two {column.key} columns: {table.header[first]!r} and {text!r}"
        fix = f"pass one over, as with {ignore_option(text)}"
        layout.faults.append(table.at_heading(cause, position).with_fix(fix))


def _is_spare_text(table: Table, at: int, heading: Heading, first_at: int, first: Heading) -> bool:
    """Say whether a second text column for one key can be ignored in favour of the first.

    It can if its heading is vaguer, as `ID` is beside `Name`, if its cells are the same, or if the
    user chose only the first with ``--column``.
    """
    if first.is_chosen:
        return not heading.is_chosen
    return heading.rank > max(first.rank, 1) or table.cells(at) == table.cells(first_at)


def _unknown_unit(table: Table, position: int, heading: Heading) -> InputError:
    column = heading.column
    text = table.header[position]
    written = heading.unit
    assert column.measure

    def as_unit(unit: str) -> str:
        return column_option(text, f"{column.stem} ({unit})")

    us, metric = column.measure.usual_names()
    cause = f"{written!r} is no unit that {column.key} can be in"
    fix = (
        f"if the figures are not in {us} or {metric}, convert them; then name their unit in the "
        f"heading, or with {as_unit(us)} or {as_unit(metric)}"
    )
    if column.measure.period and is_wet(written):
        cause = "the method counts oven-dry tons, so take the water out of these figures"
    elif column.measure.period and is_mt(written):
        cause = f"{written!r} could mean metric tons or millions of them"
        fix = f"say which: {as_unit('tonnes a year')} or {as_unit('million tonnes a year')}"
    elif column.sign and sign_stated(written) == -column.sign:
        cause = f"{text!r} gives uphill the other sign than a {column.stem} has"
        opposite = "fall" if column.sign > 0 else "rise"
        fix = f"say {column_option(text, f'{opposite} ({us})')}, with the figures' own unit"
    return table.at_heading(cause, position).with_fix(fix)
