"""The program's variables as rows for the page: each value, and the digits that core holds."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from emulator.arithmetic.numbers import Number, Precision, Word
from emulator.checker.units import Unit
from emulator.machine.fields import write_a
from emulator.machine.inspection import Variable
from emulator.machine.machine import Machine
from emulator.references import Mistake, find_cells, unit_variables
from emulator.ui.console import bounds
from emulator.ui.numerals import as_constant, stored_fields

Row = dict[str, Any]

_WATCHED = re.compile(r"([A-Z][A-Z0-9]*)(?: *\(([^)]*)\))?")
_LONGEST_NAME = 20
_ZEROS_WRITTEN_OUT = 5  # the pane is narrow


class View(NamedTuple):
    """`watch` is names as typed. `opened` maps an array's row to the first element to show."""

    watch: str
    opened: Mapping[str, int]


def described(name: str, value: Number | None, precision: Precision) -> Row:
    """`fields` are the value's runs of digits in core, and whether each is flagged as negative."""
    if value is None:
        return {"name": name, "value": None, "fields": []}
    if isinstance(value, Word):
        shown = '"' + write_a(value, precision.mantissa, precision) + '"'
    else:
        shown = as_constant(value, _ZEROS_WRITTEN_OUT)
    fields = [field._asdict() for field in stored_fields(value, precision)]
    return {"name": name, "value": shown, "fields": fields}


def storage_rows(machine: Machine, view: View) -> list[Row]:
    """Watched names first, then each unit that is running, the innermost first."""
    rows = list(islice(_rows(machine, view), bounds.STORAGE_ROWS + 1))
    if len(rows) > bounds.STORAGE_ROWS:
        rows[-1] = {"heading": "There are more: watch them by name"}
    return rows


def _rows(machine: Machine, view: View) -> Iterator[Row]:
    running = [frame.unit for frame in reversed(machine.call_stack())] or [machine.program.main]
    units = {unit: unit_variables(machine, unit) for unit in running}
    watched = set()
    for name, subscripts in _WATCHED.findall(view.watch.upper())[: bounds.WATCHED_NAMES]:
        unit = next((unit for unit in units if name in units[unit]), None)
        if unit is None:
            yield {"name": name, "problem": "no such variable here"}
        elif subscripts:
            yield _element_row(f"{name}({subscripts.replace(' ', '')})", unit, machine)
        elif (unit, name) not in watched:
            watched.add((unit, name))
            yield from _variable_rows(unit, units[unit][name], view)
    for unit, variables in units.items():
        if watched or len(units) > 1:
            yield {"heading": f"In {unit.name}" if len(units) > 1 else "The rest"}
        for name in sorted(variables, key=lambda n: (bool(variables[n].symbol.dimensions), n)):
            if (unit, name) not in watched:
                yield from _variable_rows(unit, variables[name], view)


def _variable_rows(unit: Unit, variable: Variable, view: View) -> Iterator[Row]:
    symbol, precision = variable.symbol, variable.precision
    if not symbol.dimensions:
        yield described(symbol.name, variable.element(0), precision)
        return
    key = f"{unit.name}.{symbol.name}"
    first = min(view.opened.get(key, 0), symbol.length - 1)
    shown = range(first, min(first + bounds.ELEMENTS_AT_ONCE, symbol.length))
    yield {
        "name": f"{symbol.name}({','.join(map(str, symbol.dimensions))})",
        "array": key,
        "length": symbol.length,
        "shown": [shown.start, shown.stop] if key in view.opened else None,
    }
    for index in shown if key in view.opened else ():
        row = described(symbol.element_name(index), variable.element(index), precision)
        yield row | {"element": True}


def _element_row(written: str, unit: Unit, machine: Machine) -> Row:
    try:
        cells = find_cells(written, unit, machine)
    except Mistake:
        return {"name": written[:_LONGEST_NAME], "problem": "no such element"}
    return described(cells.name, cells.values()[0], cells.variable.precision)
