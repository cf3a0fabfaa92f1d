"""How the 1620's numbers are held in Python.

A program chose two lengths: f digits for a real's mantissa, and k digits for an integer. An integer
is an `int` of at most k digits. A real is a `Decimal` that stands for the machine's sign, mantissa
m and exponent e from -99 to 99, and has the magnitude m * 10**(e - f). Zero has e = -99 and may be
negative. `Decimal` is the fastest of the exact representations.
"""

import sys
from decimal import ROUND_DOWN, Context, Decimal

from emulator.checker.program_units import Numbers, StoredField
from emulator.machines.ibm1620.characters import as_characters

MANTISSA_DIGITS = range(2, 29)
INTEGER_DIGITS = range(4, 11)
LARGEST_EXPONENT = 99

ZERO = Decimal(0)
ONE = Decimal(1)

# Wide enough that shifting a mantissa never cuts it, and no exponent is out of range.
WIDE = Context(prec=100, rounding=ROUND_DOWN, Emin=-99999, Emax=99999, traps=[])

Number = int | Decimal


class Word(Decimal):
    """A real that holds text from an A field, whose first character's code begins with 0.

    1620: the library tests only a mantissa's first digit for zero, so this value counts as zero.
    """

    def __bool__(self) -> bool:
        # The pure-Python decimal module calls this in its arithmetic, and must not see a zero.
        return super().__bool__() and sys._getframe(1).f_globals.get("__name__") == "decimal"

    def copy_negate(self) -> "Word":
        return Word(super().copy_negate())

    def copy_abs(self) -> "Word":
        return Word(super().copy_abs())


class MinusExponent(Decimal):
    """A real from .1 to just below 1. 1620: its exponent is -0, which a trace shows."""

    def copy_negate(self) -> "MinusExponent":
        return MinusExponent(super().copy_negate())

    def copy_abs(self) -> "MinusExponent":
        return MinusExponent(super().copy_abs())


class _MinusZero(int):
    """The integer -0. 1620: the sign is kept apart from the digits, so a zero has one too."""


MINUS_ZERO: int = _MinusZero()


def is_minus(value: int) -> bool:
    """Say whether an integer has a minus sign, as -0 does."""
    return value < 0 or value is MINUS_ZERO


def with_exponent_sign(value: Decimal, minus: bool) -> Decimal:
    """Mark a real whose exponent is 0 as having the exponent -0, if `minus` is true."""
    return MinusExponent(value) if minus and value and value.adjusted() == -1 else value


def shift(value: int, places: int) -> int:
    """Multiply a non-negative integer by 10**places, dropping any fraction."""
    scale: int = 10 ** abs(places)
    return value * scale if places >= 0 else value // scale


class Precision(Numbers):
    """The digits in a program's mantissas and integers, which a *FANDK card sets."""

    radix = 10

    def __init__(self, mantissa: int = 8, integer: int = 4) -> None:
        self.mantissa = mantissa
        self.integer = integer
        self.largest_integer = shift(1, integer) - 1
        self.largest_real = self.pack(shift(1, mantissa) - 1, LARGEST_EXPONENT)
        self.description = f"A real has {mantissa} digits here, and an integer {integer}."

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Precision) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.mantissa, self.integer))

    def size(self, real: bool) -> int:
        """Return how many digits of core a value takes."""
        return self.mantissa + 2 if real else self.integer

    def unpack(self, value: Decimal) -> tuple[int, int]:
        """Return the mantissa and exponent of a real's magnitude."""
        if not value:
            return 0, -LARGEST_EXPONENT
        exponent = value.adjusted() + 1
        return abs(int(value.scaleb(self.mantissa - exponent, WIDE))), exponent

    def pack(self, mantissa: int, exponent: int, negative: bool = False) -> Decimal:
        """Return the real that has this mantissa, exponent and sign."""
        return Decimal(-mantissa if negative else mantissa).scaleb(exponent - self.mantissa, WIDE)

    def cut(self, digits: int, decimals: int, negative: bool = False) -> Decimal:
        """Return the real for digits * 10**-decimals, truncated to the mantissa's length."""
        if not digits:
            return ZERO
        length = len(str(digits))
        return self.pack(shift(digits, self.mantissa - length), length - decimals, negative)

    def nearest(self, value: Decimal, real: bool) -> Number | None:
        if not real:
            return int(value) if abs(int(value)) <= self.largest_integer else None
        sign, digits, exponent = value.as_tuple()
        cut = self.cut(int("".join(map(str, digits))), -int(exponent), bool(sign))
        return cut if in_range(cut) else None

    def fields(self, value: Number) -> list[StoredField]:
        if isinstance(value, int):
            return [StoredField("digits", f"{abs(value):0{self.integer}}", is_minus(value))]
        mantissa, exponent = self.unpack(value)
        if isinstance(value, Word):  # It counts as zero, but has digits of its own.
            mantissa = abs(int(value.scaleb(self.mantissa, WIDE)))
            exponent = 0
        minus = exponent < 0 or isinstance(value, MinusExponent)
        return [
            StoredField("mantissa", f"{mantissa:0{self.mantissa}}", value.is_signed()),
            StoredField("exponent", f"{abs(exponent):02}", minus),
        ]

    def in_full(self, value: Number) -> str:
        """Write a number with all its digits, as a trace and the ER F8 message showed it."""
        if isinstance(value, int):
            return str(value)
        if value and type(value) is Decimal:  # A trace meets this usual case at every store.
            mantissa, exponent = self.unpack(value)
            return f"{'-' if value < 0 else ' '}.{mantissa}E{exponent:+03}"
        (_, digits, minus), (_, power, below_one) = self.fields(value)
        return f"{'-' if minus else ' '}.{digits}E{'-' if below_one else '+'}{power}"

    def as_text(self, value: Number) -> str | None:
        return as_characters(self.fields(value)[0].digits) if isinstance(value, Word) else None

    def raw_digits(self, value: Number) -> str:
        """Write a value's digits as core holds them, with its flags as the printer shows them."""
        return "".join(_flagged(digits, minus) for _, digits, minus in self.fields(value))


def in_range(value: Decimal) -> bool:
    """Say whether a real's exponent fits in the machine's two digits."""
    return not value or abs(value.adjusted() + 1) <= LARGEST_EXPONENT


def _flagged(digits: str, negative: bool) -> str:
    """Write one field of digits with its flags.

    1620: a flag on a field's first digit marks where it starts, and one on its last is a minus.
    """
    with_flag = "-JKLMNOPQR"
    last = with_flag[int(digits[-1])] if negative else digits[-1]
    return with_flag[int(digits[0])] + digits[1:-1] + last
