"""Converts between the 7090's words and the floats and ints that users and front ends see.

No arithmetic is done on those floats and ints.
"""

from decimal import Decimal
from math import copysign, frexp, ldexp
from typing import Self

from emulator.checker.program_units import Number, Numbers, StoredField
from emulator.machines.ibm7090.characters import NO_CHARACTER, text_of_word
from emulator.machines.ibm7090.decimals import real_constant
from emulator.machines.ibm7090.numbers import (
    ALL_BITS,
    EXPONENT_BIAS,
    LARGEST_INTEGER,
    MAGNITUDE,
    MANTISSA,
    MANTISSA_BITS,
    SIGN,
    UNUSED,
    UNUSED_BITS,
    exponent_of,
    in_accumulator,
    magnitude_of,
)


class Irregular:
    """A number that keeps the word it came from, because its value alone would not give it back.

    The word may be text, an octal pattern, a value of the other mode, or the integer -0.
    """

    word: int

    def keeping(self, word: int) -> Self:
        """Attach the word that this number came from, and return the number."""
        self.word = word
        return self

    def __repr__(self) -> str:
        return f"<word {self.word & ALL_BITS:012o}>"


class _IrregularReal(Irregular, float):
    def __str__(self) -> str:
        return str(float(self))


class _IrregularInteger(Irregular, int):
    def __str__(self) -> str:
        return "-0" if self.word == SIGN else str(int(self))


def real_of(word: int) -> float:
    """Return the value of a word that is read as a real."""
    magnitude = ldexp(word & MANTISSA, exponent_of(word) - MANTISSA_BITS)
    value = -magnitude if word & SIGN else magnitude
    is_normalised = word >> (MANTISSA_BITS - 1) & 1 or not word & MAGNITUDE
    return value if is_normalised else _IrregularReal(value).keeping(word)


def integer_of(word: int) -> int:
    """Return the value of a word, or of the accumulator, that is read as an integer."""
    magnitude = magnitude_of(word) >> UNUSED_BITS
    value = -magnitude if word & SIGN else magnitude
    return _IrregularInteger(value).keeping(word) if word & UNUSED or word == SIGN else value


def number_of(word: int, real: bool) -> Number:
    """Return the value of a word in either mode."""
    return real_of(word) if real else integer_of(word)


def word_of(value: Number) -> int:
    """Return the word for a number that is within the 7090's range."""
    if isinstance(value, Irregular):
        return value.word
    if isinstance(value, int):
        return in_accumulator(SIGN * (value < 0), abs(value) << UNUSED_BITS)
    sign = SIGN * (copysign(1, value) < 0)
    fraction, exponent = frexp(abs(float(value)))
    if not fraction:
        return sign
    return sign | (exponent + EXPONENT_BIAS) << MANTISSA_BITS | int(ldexp(fraction, MANTISSA_BITS))


class Words(Numbers):
    """Describes the 7090's numbers, each of which takes one word of 36 bits."""

    description = "A real has 27 bits here, about 8 digits, and an integer 17."
    radix = 2
    mantissa = 9
    integer = 6

    def size(self, real: bool) -> int:
        return 1

    def nearest(self, value: Decimal, real: bool) -> Number | None:
        if not real:
            return int(value) if abs(int(value)) <= LARGEST_INTEGER else None
        sign, digits, exponent = value.as_tuple()
        magnitude = real_constant(f"{''.join(map(str, digits))}E{exponent}")
        return None if magnitude is None else real_of(magnitude | SIGN * sign)

    def in_full(self, value: Number) -> str:
        return str(value) if isinstance(value, int) else f"{float(value):.8E}"

    def fields(self, value: Number) -> list[StoredField]:
        return [StoredField("octal", f"{word_of(value) & ALL_BITS:012o}")]

    def as_text(self, value: Number) -> str | None:
        if not isinstance(value, Irregular) or value.word == SIGN:
            return None
        text = text_of_word(value.word)
        return None if NO_CHARACTER in text else text


WORDS = Words()
