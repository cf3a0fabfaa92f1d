"""How numbers are held.

An integer is an `int` of at most k digits. A real is a `Decimal` that stands for the machine's
sign, f-digit mantissa m and exponent e from -99 to 99, and has the magnitude m * 10**(e - f).
Zero has e = -99 and may be negative. `Decimal` measured fastest of the exact representations.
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
    """Characters read into a real whose mantissa then starts with 0; its exponent is 0.

    1620: the library tests only that first digit for zero, so a word counts as zero.
    """

    def __bool__(self) -> bool:
        # Python's own decimal module, where it stands in for the C one, asks this too.
        return super().__bool__() and sys._getframe(1).f_globals.get("__name__") == "decimal"

    def copy_negate(self) -> "Word":
        return Word(super().copy_negate())

    def copy_abs(self) -> "Word":
        return Word(super().copy_abs())


class MinusExponent(Decimal):
    """1620: a real from .1 to below 1 whose exponent is -0."""

    def copy_negate(self) -> "MinusExponent":
        return MinusExponent(super().copy_negate())

    def copy_abs(self) -> "MinusExponent":
        return MinusExponent(super().copy_abs())


class _MinusZero(int):
    pass


MINUS_ZERO: int = _MinusZero()


def is_minus(value: int) -> bool:
    return value < 0 or value is MINUS_ZERO


def with_exponent_sign(value: Decimal, minus: bool) -> Decimal:
    return MinusExponent(value) if minus and value and value.adjusted() == -1 else value


def shift(value: int, places: int) -> int:
    """Move a magnitude left by so many digits, or right, dropping those that fall off."""
    scale: int = 10 ** abs(places)
    return value * scale if places >= 0 else value // scale


class Precision(Numbers):
    """The lengths that a *FANDK card sets."""

    radix = 10

    def __init__(self, mantissa: int = 8, integer: int = 4) -> None:
        self.mantissa, self.integer = mantissa, integer
        self.largest_integer = shift(1, integer) - 1
        self.largest_real = self.pack(shift(1, mantissa) - 1, LARGEST_EXPONENT)
        self.description = f"A real has {mantissa} digits here, and an integer {integer}."

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Precision) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.mantissa, self.integer))

    def size(self, real: bool) -> int:
        """How many digits of core a value takes."""
        return self.mantissa + 2 if real else self.integer

    def unpack(self, value: Decimal) -> tuple[int, int]:
        """The mantissa and exponent of a real's magnitude."""
        if not value:
            return 0, -LARGEST_EXPONENT
        exponent = value.adjusted() + 1
        return abs(int(value.scaleb(self.mantissa - exponent, WIDE))), exponent

    def pack(self, mantissa: int, exponent: int, negative: bool = False) -> Decimal:
        return Decimal(-mantissa if negative else mantissa).scaleb(exponent - self.mantissa, WIDE)

    def cut(self, digits: int, decimals: int, negative: bool = False) -> Decimal:
        """The real for digits * 10**-decimals, keeping as many digits as the mantissa holds."""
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
        if isinstance(value, Word):  # whose digits are not those of zero
            mantissa, exponent = abs(int(value.scaleb(self.mantissa, WIDE))), 0
        minus = exponent < 0 or isinstance(value, MinusExponent)
        return [
            StoredField("mantissa", f"{mantissa:0{self.mantissa}}", value.is_signed()),
            StoredField("exponent", f"{abs(exponent):02}", minus),
        ]

    def in_full(self, value: Number) -> str:
        """As the ER F8 message shows it too."""
        if isinstance(value, int):
            return str(value)
        (_, mantissa, minus), (_, exponent, below_one) = self.fields(value)
        return f"{'-' if minus else ' '}.{mantissa}E{'-' if below_one else '+'}{exponent}"

    def as_text(self, value: Number) -> str | None:
        return as_characters(self.fields(value)[0].digits) if isinstance(value, Word) else None

    def raw_digits(self, value: Number) -> str:
        """A value as core holds it, with each flagged digit as the printer shows it."""
        return "".join(_flagged(digits, minus) for _, digits, minus in self.fields(value))


def in_range(value: Decimal) -> bool:
    return not value or abs(value.adjusted() + 1) <= LARGEST_EXPONENT


def _flagged(digits: str, negative: bool) -> str:
    """1620: a flag on a field's first digit marks where it starts, and on its last, a minus."""
    with_flag = "-JKLMNOPQR"
    last = with_flag[int(digits[-1])] if negative else digits[-1]
    return with_flag[int(digits[0])] + digits[1:-1] + last
