"""The milliseconds that a Model 1 took for each part of a program, whatever the values.

Each figure was measured in loops of single statements, under IBM's compiler on a simulator that
keeps the published times of its instructions. The times of operators and functions are in
`routines.py`.
"""

from emulator.checker import typed
from emulator.checker.typed import Call, Constant, Operation, Reference, Wrapped
from emulator.machines.ibm1620.expressions import is_fixed
from emulator.machines.ibm1620.numbers import Precision
from emulator.machines.ibm1620.routines import SUBROUTINES, by_f, by_k
from emulator.syntax.nodes import Field, FormatElement, Skip, Text

# The time to move a value, keyed by whether it is real.
_MOVE = {True: by_f(3.44, 0.08), False: by_k(3.12, 0.16)}
# The time to find the element A(I).
_SIMPLE_ELEMENT = by_k(1.15, 0.42)
# The time to find any other element, keyed by how many variables its subscripts have.
_ELEMENTS = {1: by_k(17.1, 0.88), 2: by_k(19.9, 1.76), 3: by_k(13.8, 3.41)}


def cost(work: object, precision: Precision) -> float:
    """Return the milliseconds that a typed statement, expression or step of a loop took."""

    def of(*parts: object) -> float:
        return sum(cost(part, precision) for part in parts)

    match work:
        case Reference():
            return _element(work, precision)
        case Wrapped(_, inner):
            return of(inner)
        case Operation(routine, operands):
            is_saved = len(operands) == 2 and routine.meaning and not any(map(_is_plain, operands))
            own = routine.cost(precision) if routine.cost else 0
            return own + of(*operands) + (_MOVE[routine.real](precision) if is_saved else 0)
        case Call():
            return of(*work.arguments) + _call(work, precision)
        case typed.Assign(target, value):
            return of(target, value) + _MOVE[target.real](precision) + 2.5 * (not is_fixed(target))
        case typed.Define(_, value) | typed.Perform(value) | typed.Transfer(value):
            return of(value)
        case typed.If(_, test):
            return 2.8 + of(test)
        case typed.Jump(_, choice):
            return 0.3 + of(choice)
        case typed.Do():
            return 0.3
        case typed.Loop():
            return by_k(0.52, 0.16)(precision)
    return 0


def _element(element: Reference, precision: Precision) -> float:
    """Return the milliseconds to work out the address of an array element."""
    if is_fixed(element):
        return 0
    (factor, variable, _), *others = element.subscripts
    variables = bool(variable) + sum(bool(other.variable) for other in others)
    is_simple = not variables or (variables == 1 and variable and factor == 1)
    return (_SIMPLE_ELEMENT if is_simple else _ELEMENTS[variables])(precision)


def _call(call: Call, precision: Precision) -> float:
    """Return the milliseconds for a call, without the time spent in a FORTRAN subprogram."""
    count = len(call.arguments)
    move = _MOVE[True](precision)
    if call.symbol:
        return 1.2 + count * (move + 0.6)
    routine = SUBROUTINES.get(call.name)
    own = routine.cost(precision) if routine and routine.cost else 0
    copies = sum(not _is_plain(argument) for argument in call.arguments)
    return own + {0: 1.3, 1: 2.9}.get(count, 1.6 + 3.04 * count) + copies * move


def _is_plain(operand: typed.Expression) -> bool:
    """Say whether an operand lies at a known address, and so needs no working out."""
    if isinstance(operand, Wrapped):
        return _is_plain(operand.inner)
    return isinstance(operand, Constant) or (isinstance(operand, Reference) and is_fixed(operand))


def element_cost(element: FormatElement | None, is_input: bool, precision: Precision) -> float:
    """Return the milliseconds for one use of a FORMAT element, on input or on output."""
    match element:
        case Skip():
            return 2.6
        case Text(text):
            return 5.2 + 2.48 * len(text)
        case Field(repeat, kind, width) if is_input:
            start, each = {"I": (11.4, 3.5), "A": (10.5, 2.7)}.get(kind, (18, 3.8))
            return start + each * width + 3.1 * (repeat > 1)
        case Field(repeat, kind):
            writing = {"I": by_k(15.6, 2.52), "A": by_f(10.1)}.get(kind, by_f(30.6, 2.56))
            return writing(precision) + 3.1 * (repeat > 1)
    return 0
