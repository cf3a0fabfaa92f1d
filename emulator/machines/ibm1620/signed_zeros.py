"""The signs of an integer zero and of a zero exponent, which only a trace or ER F8 shows.

No value depends on them, so they are kept only in a program that could show one. The machine added
in sign and magnitude, and a sum of zero kept the sign of the field that was added to.
"""

from collections.abc import Iterable
from decimal import Decimal

from emulator.checker.linker import Program
from emulator.checker.program_units import Unit
from emulator.checker.typed import Transfer
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.library import Library
from emulator.machines.ibm1620.monitor import ARITHMETIC_TRACE, IF_TRACE
from emulator.machines.ibm1620.numbers import (
    MINUS_ZERO,
    MinusExponent,
    is_minus,
    with_exponent_sign,
)
from emulator.syntax.nodes import Field


def shows_signs(program: Program) -> bool:
    """Say whether a program could print the sign of a zero, in a trace or after ER F8."""
    return any(
        {ARITHMETIC_TRACE, IF_TRACE} & unit.options or _has_narrow_field(unit)
        for unit in program.units
    )


def _has_narrow_field(unit: Unit) -> bool:
    """Say whether a unit writes an E or F field that is too narrow even for a value below 1."""
    transfers = (action for _, action in unit.statements if isinstance(action, Transfer))
    numbers = {each.format for each in transfers if each.format is not None and not each.is_input}
    return any(
        field.width - (2 if field.kind == "F" else 6) < min(field.decimals, unit.numbers.mantissa)
        for number in numbers
        for field in unit.formats[number].elements
        if isinstance(field, Field) and field.kind in "FE"
    )


def _exponent(value: Decimal) -> int:
    return value.adjusted() + 1 if value else -99


def _has_minus_exponent(value: Decimal) -> bool:
    return isinstance(value, MinusExponent) or _exponent(value) < 0


def _signed(result: int, minus: bool) -> int:
    return result or (MINUS_ZERO if minus else 0)


class SignKeepingArithmetic(Arithmetic):
    """The 1620's arithmetic, with the signs of zeros kept.

    A `reversed_` operation is one whose right operand has just been worked out. That operand is
    then in the accumulator, so the machine added the left one to it.
    """

    def add(self, a: Decimal, b: Decimal) -> Decimal:
        return with_exponent_sign(super().add(a, b), _has_minus_exponent(max(a, b, key=_exponent)))

    def subtract(self, a: Decimal, b: Decimal) -> Decimal:
        return self.add(a, b.copy_negate())

    def multiply(self, a: Decimal, b: Decimal) -> Decimal:
        minus = not _exponent(a) + _exponent(b) and _has_minus_exponent(b)
        return with_exponent_sign(super().multiply(a, b), minus)

    def divide(self, a: Decimal, b: Decimal) -> Decimal:
        minus = _exponent(a) < _exponent(b) or _has_minus_exponent(a)
        return with_exponent_sign(super().divide(a, b), minus)

    def power(self, base: Decimal, count: int) -> Decimal:
        minus = isinstance(base, MinusExponent) if count > 0 else abs(base) == 10
        return with_exponent_sign(super().power(base, count), minus)

    def reversed_add(self, a: Decimal, b: Decimal) -> Decimal:
        return self.add(b, a)

    def reversed_subtract(self, a: Decimal, b: Decimal) -> Decimal:
        return self.add(b.copy_negate(), a)

    def reversed_multiply(self, a: Decimal, b: Decimal) -> Decimal:
        return self.multiply(b, a)

    def negate_integer(self, value: int) -> int:
        return _signed(-value, not is_minus(value))

    def add_integers(self, a: int, b: int) -> int:
        return _signed(super().add_integers(a, b), is_minus(a + b or a))

    def subtract_integers(self, a: int, b: int) -> int:
        return self.add_integers(a, self.negate_integer(b))

    def multiply_integers(self, a: int, b: int) -> int:
        return _signed(super().multiply_integers(a, b), is_minus(a) != is_minus(b))

    def divide_integers(self, a: int, b: int) -> int:
        return _signed(super().divide_integers(a, b), is_minus(a) != is_minus(b))

    def integer_power(self, base: int, count: int) -> int:
        return _signed(super().integer_power(base, count), base is MINUS_ZERO)

    def reversed_add_integers(self, a: int, b: int) -> int:
        return self.add_integers(b, a)

    def reversed_subtract_integers(self, a: int, b: int) -> int:
        return self.add_integers(self.negate_integer(b), a)


class SignKeepingLibrary(Library):
    """The 1620's library, with the sign of a zero exponent kept."""

    def sqrt(self, x: Decimal) -> Decimal:
        return with_exponent_sign(super().sqrt(x), isinstance(x, MinusExponent))


def arithmetic_for(programs: Iterable[Program]) -> tuple[type[Arithmetic], type[Library]]:
    """Return a job's arithmetic and library classes: the slower, sign-keeping ones if needed."""
    if any(program.fact(shows_signs) for program in programs):
        return SignKeepingArithmetic, SignKeepingLibrary
    return Arithmetic, Library
