"""Turns decimal digits into reals and back, as IBM's compiler and library did. A real is a word."""

import functools
from bisect import bisect_right

from emulator.machines.ibm7090 import numbers
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.memory import OVERFLOW, Memory
from emulator.machines.ibm7090.numbers import (
    EXPONENT_BIAS,
    MAGNITUDE,
    MANTISSA,
    MANTISSA_BITS,
    exponent_of,
)

_TABLE_END = 38  # the library's powers of ten run from -38 to 38
_ALWAYS_UNDERFLOWS = 55  # as a power of ten that a constant's digits are divided by


def _rounded(numerator: int, denominator: int = 1) -> int:
    """Return the real that is nearest to a positive fraction. A half goes up."""
    scale = denominator.bit_length() + MANTISSA_BITS + 1
    bits = (numerator << scale) // denominator
    mantissa = (bits >> bits.bit_length() - MANTISSA_BITS - 1) + 1 >> 1
    carry = mantissa >> MANTISSA_BITS
    exponent = bits.bit_length() - scale + carry
    return (exponent + EXPONENT_BIAS) << MANTISSA_BITS | mantissa >> carry


_TENS = {
    power: _rounded(10**power) if power >= 0 else _rounded(1, 10**-power)
    for power in range(-_TABLE_END, _TABLE_END + 1)
}
_TENS_IN_ORDER = [*_TENS.values()]


def gathered(digits: str) -> tuple[int, int]:
    """Return the whole number that decimal digits make in 35 bits, and how many did not fit."""
    if len(digits) <= 10:
        return int(digits or 0), 0
    whole = dropped = 0
    for digit in digits:
        if (longer := 10 * whole + int(digit)) <= MAGNITUDE:
            whole = longer
        else:
            dropped += 1
    return whole, dropped


@functools.lru_cache(maxsize=1000)
def real_constant(text: str) -> int | None:
    """Return the real for an unsigned constant such as 1.5E-3, or None if it is out of range."""
    figures, _, exponent = text.partition("E")
    before, _, after = figures.partition(".")
    whole, dropped = gathered(before + after)
    if not whole:
        return 0
    arithmetic = Arithmetic(Memory(report=lambda *warning: None))
    power = int(exponent or 0) - len(after) + dropped
    if power >= 0:
        real = scaled(arithmetic, _rounded(whole), min(power, _TABLE_END + 1))
    else:
        # The compiler divided by powers that are beyond a real's range, so both are made smaller.
        ten = _rounded(10 ** min(-power, _ALWAYS_UNDERFLOWS), 2**64)
        real = arithmetic.divide(_rounded(whole, 2**64), ten)
    return real if real and not arithmetic.memory.words[OVERFLOW] else None


def real_from_digits(arithmetic: Arithmetic, digits: str, power: int) -> int:
    """Return the word for digits * 10**power, as IBM's library converted an input field."""
    whole, dropped = gathered(digits)
    if not whole:
        return 0
    real = _rounded(whole)
    power += dropped
    if power >= 0:
        return scaled(arithmetic, real, min(power, _TABLE_END + 1))
    while power < 0 and real:
        real = arithmetic.divide(real, _TENS[min(-power, _TABLE_END)])
        power += _TABLE_END
    return real


def decimal_exponent(magnitude: int) -> int:
    """Return the least power of ten in the library's table that is above this real."""
    return bisect_right(_TENS_IN_ORDER, magnitude) - _TABLE_END


def scaled(arithmetic: Arithmetic, magnitude: int, power: int) -> int:
    """Multiply a real by a power of ten, from the library's table."""
    while abs(power) > _TABLE_END:
        step = _TABLE_END if power > 0 else -_TABLE_END
        magnitude = arithmetic.multiply(magnitude, _TENS[step])
        power -= step
    return arithmetic.multiply(magnitude, _TENS[power]) if power else magnitude


def figures(magnitude: int, decimals: int) -> str:
    """Return a positive real's word as text, rounded to `decimals` places as the library did."""
    # 7090: an exponent above 27 is lost, so 1.E9 prints as 125000000.
    fixed = numbers.shifted(magnitude & MANTISSA, min(exponent_of(magnitude), MANTISSA_BITS)) << 8
    scale = 10**decimals
    fixed += (2**35 + scale) // (2 * scale)
    # The 1 that is added in front keeps the fraction's leading zeros.
    fraction = str(scale + ((fixed & MAGNITUDE) * scale >> 35))
    return f"{fixed >> 35}.{fraction[1:]}"
