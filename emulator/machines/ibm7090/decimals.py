"""Decimal digits to reals and back, as IBM's compiler and library converted them."""

import functools
from bisect import bisect_right
from math import ldexp

from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.numbers import MAGNITUDE, MANTISSA_BITS, split_real

_TABLE_END = 38  # the library's powers of ten run from -38 to 38
_FAR_OUT_OF_RANGE = 100


def _rounded(numerator: int, denominator: int = 1) -> float:
    """A fraction to the nearest 27 bits, halves going up."""
    scale = denominator.bit_length() + MANTISSA_BITS + 1
    whole = (numerator << scale) // denominator
    dropped = whole.bit_length() - MANTISSA_BITS
    return ldexp((whole >> dropped - 1) + 1 >> 1, dropped - scale)


@functools.cache
def _ten(power: int) -> float:
    return _rounded(10**power) if power >= 0 else _rounded(1, 10**-power)


@functools.cache
def _table() -> list[float]:
    return [_ten(power) for power in range(-_TABLE_END, _TABLE_END + 1)]


def gathered(digits: str) -> tuple[int, int]:
    """The whole number that these digits make in one word, and how many found no room in it."""
    if len(digits) <= 10:
        return int(digits or 0), 0
    whole = dropped = 0
    for digit in digits:
        if (longer := 10 * whole + int(digit)) <= MAGNITUDE:
            whole = longer
        else:
            dropped += 1
    return whole, dropped


def _scaled(arithmetic: Arithmetic, value: float, power: int) -> float:
    if power >= 0:
        return arithmetic.multiply(value, _ten(min(power, _FAR_OUT_OF_RANGE)))
    return arithmetic.divide(value, _ten(min(-power, _FAR_OUT_OF_RANGE)))


def real_constant(text: str) -> float | None:
    """The value of an unsigned constant such as 1.5E-3, or None if it is outside the range."""
    figures, _, exponent = text.partition("E")
    before, _, after = figures.partition(".")
    whole, dropped = gathered(before + after)
    if not whole:
        return 0.0
    arithmetic = Arithmetic()
    value = _scaled(arithmetic, _rounded(whole), int(exponent or 0) - len(after) + dropped)
    return value if value and not arithmetic.overflow else None


def real_from_digits(arithmetic: Arithmetic, digits: str, power: int) -> float:
    """What an input field makes of its digits times a power of ten."""
    whole, dropped = gathered(digits)
    if not whole:
        return 0.0
    value, power = _rounded(whole), power + dropped
    while power < -_TABLE_END and value:
        value, power = arithmetic.divide(value, _ten(_TABLE_END)), power + _TABLE_END
    return _scaled(arithmetic, value, power)


def decimal_exponent(magnitude: float) -> int:
    """The least power of ten in the library's table that is above this magnitude."""
    return bisect_right(_table(), magnitude) - _TABLE_END


def shifted(arithmetic: Arithmetic, magnitude: float, power: int) -> float:
    """The magnitude times a power of ten, ready to be printed."""
    while abs(power) > _TABLE_END:
        step = _TABLE_END if power > 0 else -_TABLE_END
        magnitude, power = arithmetic.multiply(magnitude, _ten(step)), power - step
    return arithmetic.multiply(magnitude, _ten(power)) if power else magnitude


def figures(magnitude: float, decimals: int) -> str:
    """The whole part, the point and so many decimals, rounded."""
    if magnitude < 2**MANTISSA_BITS:
        fixed = int(ldexp(magnitude, MANTISSA_BITS)) << 8
    else:  # 7090: the exponent is lost, so 1.E9 prints as 125000000.
        fixed = split_real(magnitude)[0] << 35
    scale = 10**decimals
    fixed += (2**35 + scale) // (2 * scale)
    fraction = (fixed & MAGNITUDE) * scale >> 35
    return f"{fixed >> 35}.{fraction:0{decimals}}" if decimals else f"{fixed >> 35}."
