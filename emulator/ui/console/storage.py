"""The program's variables as rows for the page: each value, and the digits that core holds."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from emulator.session import Mistake, Number, Numbers, Session, Unit, Variable
from emulator.ui.console import bounds
from emulator.ui.numerals import as_constant

Row = dict[str, Any]

_WATCHED = re.compile(r"(?:([A-Z][A-Z0-9]*) *: *)?([A-Z][A-Z0-9]*)(?: *\(([^)]*)\))?")
_LONGEST_NAME = 20
_ZEROS_WRITTEN_OUT = 5  # the pane is narrow


class View(NamedTuple):
    """`watch` is names as typed. `opened` maps an array's row to the first element to show."""

    watch: str
    opened: Mapping[str, int]


def described(name: str, value: Number | None, numbers: Numbers) -> Row:
    """`fields` are the value's runs of digits in core, and whether each is flagged as negative."""
    if value is None:
        return {"name": name, "value": None, "fields": []}
    text = numbers.as_text(value)
    shown = as_constant(value, _ZEROS_WRITTEN_OUT) if text is None else f'"{text}"'
    fields = [
        {"digits": digits, "minus": minus} | ({"octal": True} if kind == "octal" else {})
        for kind, digits, minus in numbers.fields(value)
    ]
    return {"name": name, "value": shown, "fields": fields}


def storage_rows(session: Session, view: View) -> list[Row]:
    """Watched names first, then each unit that is running, the innermost first.

    A variable's row has its `unit`, and is `labelled` with it where no heading says whose it is.
    """
    rows = list(islice(_rows(session, view), bounds.STORAGE_ROWS + 1))
    if len(rows) > bounds.STORAGE_ROWS:
        rows[-1] = {"heading": "There are more: watch them by name"}
    return rows


def _rows(session: Session, view: View) -> Iterator[Row]:
    running = [frame.unit for frame in session.call_stack()] or [session.program.main]
    label = {"labelled": True} if len(session.program.units) > 1 else {}
    watched = set()
    for owner, name, subscripts in _WATCHED.findall(view.watch.upper())[: bounds.WATCHED_NAMES]:
        units = _units_with(name, owner, running, session)
        if not units:
            written = f"{owner}:{name}" if owner else name
            yield {"name": written[:_LONGEST_NAME], "problem": "no such variable here"}
        for unit in units:
            if subscripts:
                yield _element_row(f"{name}({subscripts.replace(' ', '')})", unit, session) | label
            elif (unit, name) not in watched:
                watched.add((unit, name))
                first, *elements = _variable_rows(unit, session.unit_variables(unit)[name], view)
                yield from (first | label, *elements)
    for unit in reversed(running):
        variables = session.unit_variables(unit)
        if watched or len(running) > 1:
            yield {"heading": f"In {unit.name}" if len(running) > 1 else "The rest"}
        for name in sorted(variables, key=lambda n: (bool(variables[n].symbol.dimensions), n)):
            if (unit, name) not in watched:
                yield from _variable_rows(unit, variables[name], view)


def _units_with(name: str, owner: str, running: list[Unit], session: Session) -> list[Unit]:
    """A bare name is watched in each running unit that has it, or failing those, in any other."""
    named = [unit for unit in session.program.units if owner in ("", unit.name)]
    for units in ([unit for unit in running if unit in named], named):
        if found := [unit for unit in units if name in session.unit_variables(unit)]:
            return found
    return []


def _variable_rows(unit: Unit, variable: Variable, view: View) -> Iterator[Row]:
    symbol, numbers = variable.symbol, variable.numbers
    owner: Row = {"unit": unit.name}
    if not symbol.dimensions:
        yield described(symbol.name, variable.element(0), numbers) | owner
        return
    key = f"{unit.name}.{symbol.name}"
    first = min(view.opened.get(key, 0), symbol.length - 1)
    shown = range(first, min(first + bounds.ELEMENTS_AT_ONCE, symbol.length))
    yield owner | {
        "name": symbol.declaration,
        "array": key,
        "length": symbol.length,
        "shown": [shown.start, shown.stop] if key in view.opened else None,
    }
    for index in shown if key in view.opened else ():
        row = described(symbol.element_name(index), variable.element(index), numbers)
        yield row | owner | {"element": True}


def _element_row(written: str, unit: Unit, session: Session) -> Row:
    try:
        cells = session.find_cells(written, unit)
    except Mistake:
        return {"name": written[:_LONGEST_NAME], "problem": "no such element", "unit": unit.name}
    return described(cells.name, cells.values()[0], cells.variable.numbers) | {"unit": unit.name}
