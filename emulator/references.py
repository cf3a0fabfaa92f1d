"""Finds what a user names in the debugger or the console: a statement, variable or element."""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emulator.checker import typed
from emulator.checker.program_units import Number, Unit
from emulator.decks.statements import SourceStatement
from emulator.diagnostics import plural
from emulator.runtime.core import Variable
from emulator.runtime.run import Run

_NAME = "[A-Z][A-Z0-9]*"
_REFERENCE = re.compile(rf"(?:({_NAME}):)?({_NAME})(?:\(([^()]*)\))?")
_SUBSCRIPT = re.compile(rf"([0-9]{{1,9}})|({_NAME})([-+][0-9]{{1,9}})?")


class Mistake(ValueError):
    """A name, place or value that a user gave is wrong. The run can still go on."""


class Cells(NamedTuple):
    """A variable, an element or a whole array, with the program unit in which it has that name."""

    unit: Unit
    variable: Variable
    indexes: range  # in storage order

    @property
    def name(self) -> str:
        symbol = self.variable.symbol
        return symbol.element_name(self.indexes[0]) if len(self.indexes) == 1 else symbol.name

    def values(self) -> list[Number | None]:
        """Return the values that are there now. None stands for one that was never set."""
        if len(self.indexes) == 1:
            return [self.variable.element(self.indexes[0])]
        symbol, core, start = self.variable
        return core.values(start, symbol.length, symbol.real)


def executable(unit: Unit) -> Iterator[SourceStatement]:
    """Yield a program unit's statements, other than declarations and statement functions."""
    for source, action in unit.statements:
        if action is not None and not isinstance(action, typed.Define):
            yield source


def find_statement(words: str, here: Unit, units: Sequence[Unit]) -> SourceStatement:
    """Return the statement that a user's text names, or raise `Mistake`.

    The text is a statement number (40, HERON:10), a subprogram (HERON) or a line of a file (card
    prog.f:12). A number alone is looked for first in the program unit `here`.
    """
    if card := re.fullmatch(r"(?i:card)\s+(?:(.+):)?([0-9]{1,9})", words):
        return _on_card(card[1] or here.place.card.path, int(card[2]), units)
    if re.fullmatch(_NAME, words.upper()):
        return next(executable(_unit(words.upper(), units)))
    numbered = re.fullmatch(rf"(?:({_NAME}):)?([0-9]{{1,9}})", words.upper())
    if not numbered:
        raise Mistake("give a statement number (40), a card (card 12) or a subprogram's name")
    number = int(numbered[2])
    for unit in [_unit(numbered[1], units)] if numbered[1] else [here, *units]:
        for source, _ in unit.statements:
            if source.number == number:
                if source not in executable(unit):
                    raise Mistake(f"statement {number} is never executed; it only declares")
                return source
    raise Mistake(f"no statement is numbered {number}; for line {number}, say card {number}")


def _on_card(path: str, line: int, units: Sequence[Unit]) -> SourceStatement:
    """Return the statement that a card is part of, or else the next one that is executed."""
    statements = [source for unit in units for source in executable(unit)]
    in_file = [s for s in statements if s.cards[0].path == path]
    in_file = in_file or [s for s in statements if os.path.basename(s.cards[0].path) == path]
    if not in_file:
        raise Mistake(f"no statement comes from a file named {path}")
    later = [source for source in in_file if source.cards[-1].line >= line]
    if not later:
        raise Mistake(f"{path} has no statement from card {line} on")
    return min(later, key=lambda source: source.cards[0].line)


def _unit(name: str, units: Sequence[Unit]) -> Unit:
    if unit := next((unit for unit in units if unit.name == name), None):
        return unit
    known = ", ".join(dict.fromkeys(unit.name for unit in units))
    raise Mistake(f"there is no subprogram {name}; the units are {known}")


def find_cells(words: str, here: Unit, run: Run) -> Cells:
    """Return the variable, array or element that a user's text names, or raise `Mistake`.

    The text is such as X, A(3) or A(I,J+1). It is looked up in the program unit `here`, unless a
    unit's name and a colon come first.
    """
    reference = _REFERENCE.fullmatch(words.upper())
    if not reference:
        raise Mistake(f"{words} is not a variable or an element, as in X, A(3) or MAIN:A(I)")
    unit = _unit(reference[1], run.program.units) if reference[1] else here
    variable = _variable(reference[2], unit, run)
    symbol = variable.symbol
    if reference[3] is None:
        whole = Cells(unit, variable, range(symbol.length))
        return whole._replace(indexes=range(len(whole.values())))  # a dummy may overrun core
    subscripts = [_subscript(text, unit, run) for text in reference[3].split(",")]
    if len(subscripts) != len(symbol.dimensions):
        raise Mistake(f"{symbol.name} takes {plural(len(symbol.dimensions), 'subscript')}")
    index = 0
    stride = 1
    for subscript, size in zip(subscripts, symbol.dimensions, strict=True):
        index = index + (subscript - 1) * stride
        stride = stride * size
    if index < 0 or (index >= symbol.length and not symbol.is_dummy):
        raise Mistake(f"{reference[0]} is outside {symbol.declaration}")
    return Cells(unit, variable, range(index, index + 1))


def _variable(name: str, unit: Unit, run: Run) -> Variable:
    if variable := run.unit_variables(unit).get(name):
        return variable
    if any(dummy.name == name for dummy in unit.dummies):
        raise Mistake(f"{name} is an argument of {unit.name}, which is not running")
    owners = (u.name for u in run.program.units if name in run.unit_variables(u))
    hint = next((f"; try {owner}:{name}" for owner in owners), "")
    raise Mistake(f"{unit.name} has no variable {name}{hint}")


def _subscript(text: str, unit: Unit, run: Run) -> int:
    form = _SUBSCRIPT.fullmatch(text)
    if not form:
        raise Mistake("a subscript here has one of the forms 3, I, I+3 and I-3")
    if form[1]:
        return int(form[1])
    value = _variable(form[2], unit, run).value
    if not isinstance(value, int):
        raise Mistake(f"{form[2]} is not {'set' if value is None else 'an integer variable'}")
    return value + int(form[3] or 0)
