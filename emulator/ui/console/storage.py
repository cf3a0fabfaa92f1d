"""Makes the rows of the Storage pane, with each variable's value and the digits that core holds."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from emulator.checker import typed
from emulator.session import Frame, Mistake, Number, Numbers, Session, Unit, Variable
from emulator.ui.console import bounds
from emulator.ui.console.outline import action_of
from emulator.ui.numerals import as_constant

Row = dict[str, Any]

_WATCHED = re.compile(r"(?:([A-Z][A-Z0-9]*) *: *)?([A-Z][A-Z0-9]*)(?: *\(([^)]*)\))?")
_LONGEST_NAME = 20
_ZEROS_WRITTEN_OUT = 5  # The pane is narrow, so a number with more is shown with an exponent.


class View(NamedTuple):
    """Which variables the user has asked to see."""

    watch: str  # the names in the watch box, as they were typed
    opened: Mapping[str, int]  # the first element to show, by the key of each array that is open


def value_row(name: str, value: Number | None, numbers: Numbers) -> Row:
    """Return the row for one value. Its `fields` are its runs of digits in core, with any flags."""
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
    """Return rows for the watched names, and then for each running unit, the innermost first.

    A variable's row names its `unit`. It is `labelled` if no heading above it names that unit.
    """
    rows = list(islice(_rows(session, view), bounds.STORAGE_ROWS + 1))
    if len(rows) > bounds.STORAGE_ROWS:
        rows[-1] = {"heading": "There are more: watch them by name"}
    return rows


def _rows(session: Session, view: View) -> Iterator[Row]:
    inspector = session.inspector
    frames = inspector.call_stack()
    # A statement function's frame belongs to the unit that defines it, so a unit may come twice.
    running = list(dict.fromkeys(frame.unit for frame in frames)) or [inspector.program.main]
    functions = _statement_function_arguments(frames, session)
    label = {"labelled": True} if functions or len(inspector.program.units) > 1 else {}
    watched = set()
    for owner, name, subscripts in _WATCHED.findall(view.watch.upper())[: bounds.WATCHED_NAMES]:
        arguments = [
            _argument_row(function, variables[name]) | label
            for function, variables in functions.items()
            if name in variables and owner in ("", function) and not subscripts
        ]
        yield from arguments
        units = _units_with(name, owner, running, session)
        if not units and not arguments:
            written = f"{owner}:{name}" if owner else name
            yield {"name": written[:_LONGEST_NAME], "problem": "no such variable here"}
        for unit in units:
            if subscripts:
                yield _element_row(f"{name}({subscripts.replace(' ', '')})", unit, session) | label
            elif (unit, name) not in watched:
                watched.add((unit, name))
                first, *elements = _variable_rows(unit, inspector.unit_variables(unit)[name], view)
                yield from (first | label, *elements)

    for function, variables in functions.items():
        yield {"heading": f"In {function}"}
        yield from (_argument_row(function, variable) for variable in variables.values())
    for unit in reversed(running):
        variables = inspector.unit_variables(unit)
        if functions or len(running) > 1:
            yield {"heading": f"In {unit.name}"}
        elif watched:
            yield {"heading": "The rest"}
        for name in sorted(variables, key=lambda n: (bool(variables[n].symbol.dimensions), n)):
            if (unit, name) not in watched:
                yield from _variable_rows(unit, variables[name], view)


def _statement_function_arguments(
    frames: list[Frame], session: Session
) -> dict[str, dict[str, Variable]]:
    """Return the arguments of each statement function that is running, the innermost first."""
    actions = (action_of(frame) for frame in reversed(frames))
    return {
        action.function.name: session.inspector.argument_variables(action.function)
        for action in actions
        if isinstance(action, typed.Define)
    }


def _argument_row(function: str, argument: Variable) -> Row:
    row = value_row(argument.symbol.name, argument.element(0), argument.numbers)
    return row | {"unit": function}


def _units_with(name: str, owner: str, running: list[Unit], session: Session) -> list[Unit]:
    """Return the running units that have this variable or, if there are none, any that has it."""
    named = [unit for unit in session.inspector.program.units if owner in ("", unit.name)]
    for units in ([unit for unit in running if unit in named], named):
        if found := [unit for unit in units if name in session.inspector.unit_variables(unit)]:
            return found
    return []


def _variable_rows(unit: Unit, variable: Variable, view: View) -> Iterator[Row]:
    symbol = variable.symbol
    numbers = variable.numbers
    owner: Row = {"unit": unit.name}
    if not symbol.dimensions:
        yield value_row(symbol.name, variable.element(0), numbers) | owner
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
        row = value_row(symbol.element_name(index), variable.element(index), numbers)
        yield row | owner | {"element": True}


def _element_row(written: str, unit: Unit, session: Session) -> Row:
    try:
        cells = session.inspector.find_cells(written, unit)
    except Mistake:
        return {"name": written[:_LONGEST_NAME], "problem": "no such element", "unit": unit.name}
    return value_row(cells.name, cells.values()[0], cells.variable.numbers) | {"unit": unit.name}
