"""The 7090's 36-bit word, and the Python values that stand for one.

A real is a `float` and an integer is an `int`, or `MINUS_ZERO`. A word that is no proper value of
its mode (text, octal, or the other mode's) is a `RealWord` or an `IntegerWord`, which keeps every
bit and still acts as a number, so that the arithmetic seldom has to look for one.
"""

from math import copysign, frexp, ldexp
from typing import Self

Number = float | int

SIGN_BIT = 1 << 35
MAGNITUDE = SIGN_BIT - 1
ALL_BITS = SIGN_BIT | MAGNITUDE
ACCUMULATOR = (1 << 37) - 1  # two bits longer than a word's magnitude

MANTISSA_BITS = 27
SMALLEST_EXPONENT, LARGEST_EXPONENT = -128, 127
HUGE = ldexp((1 << MANTISSA_BITS) - 1, LARGEST_EXPONENT - MANTISSA_BITS)

UNUSED_BITS = 18  # to the right of an integer
LARGEST_INTEGER = MAGNITUDE >> UNUSED_BITS

CHARACTERS_IN_WORD = 6
# Each character at the place of its six-bit code. ? marks a code that no card could hold.
_CHARACTERS = "0123456789?='???+ABCDEFGHI?.)???-JKLMNOPQR?$*??? /STUVWXYZ?,(???"
NO_CHARACTER = "?"
CHARACTER_CODES = {c: code for code, c in enumerate(_CHARACTERS) if c != NO_CHARACTER}


class _MinusZero(int):
    def __repr__(self) -> str:
        return "-0"


MINUS_ZERO: int = _MinusZero()


class RealWord(float):
    """A word held in a real whose mantissa does not begin with a one."""

    __slots__ = ("word",)
    word: int

    def __new__(cls, word: int) -> Self:
        self = super().__new__(cls, _real_value(word))
        self.word = word
        return self

    def __repr__(self) -> str:
        return f"RealWord({self.word:#o})"

    def __neg__(self) -> float:
        return RealWord(self.word ^ SIGN_BIT)

    def __abs__(self) -> float:
        return RealWord(self.word & MAGNITUDE)

    # 7090: IF looks at every bit, so an exponent with no mantissa is not zero.
    def __bool__(self) -> bool:
        return True

    def __lt__(self, other: float) -> bool:
        return float(self) < other if other else self.word > MAGNITUDE

    def __gt__(self, other: float) -> bool:
        return float(self) > other if other else self.word <= MAGNITUDE


class IntegerWord(int):
    """A word held in an integer whose unused bits are not all zero.

    As an `int` it is the integer's own bits. Sums and comparisons take in the others too.
    """

    signed_bits: int

    def __new__(cls, signed_bits: int) -> Self:
        whole = abs(signed_bits) >> UNUSED_BITS
        self = super().__new__(cls, -whole if signed_bits < 0 else whole)
        self.signed_bits = signed_bits
        return self

    def __repr__(self) -> str:
        return f"IntegerWord({self.signed_bits:#o})"

    def __str__(self) -> str:
        return str(int(self))

    def __add__(self, other: int) -> int:
        return integer_sum(self, other)

    def __radd__(self, other: int) -> int:
        return integer_sum(other, self)

    def __sub__(self, other: int) -> int:
        return integer_sum(self, negate_integer(other))

    def __rsub__(self, other: int) -> int:
        return integer_sum(other, -self)

    def __mul__(self, other: int) -> int:
        # 7090: the upper word of the product is moved into place, with one bit to spare.
        product = (magnitude_bits(self) * magnitude_bits(other)) >> 35 << 17
        return integer_from_bits(is_negative(self) != is_negative(other), product)

    __rmul__ = __mul__

    def __neg__(self) -> int:
        return IntegerWord(-self.signed_bits)

    def __bool__(self) -> bool:
        return True

    def __lt__(self, other: int) -> bool:
        return self.signed_bits < _signed_bits(other)

    def __gt__(self, other: int) -> bool:
        return self.signed_bits > _signed_bits(other)

    def __le__(self, other: int) -> bool:
        return self.signed_bits <= _signed_bits(other)

    def __ge__(self, other: int) -> bool:
        return self.signed_bits >= _signed_bits(other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntegerWord) and self.signed_bits == other.signed_bits

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.signed_bits)


def is_negative(value: Number) -> bool:
    """Whether the sign bit is set, as it may be in a zero."""
    if isinstance(value, float):
        return copysign(1.0, value) < 0
    return value < 0 or value is MINUS_ZERO


def signed_integer(negative: bool, magnitude: int) -> int:
    return (-magnitude or MINUS_ZERO) if negative else magnitude


def negate_integer(value: int) -> int:
    if value:
        return -value
    return 0 if value is MINUS_ZERO else MINUS_ZERO


def _signed_bits(value: int) -> int:
    return value.signed_bits if isinstance(value, IntegerWord) else value << UNUSED_BITS


def magnitude_bits(value: int) -> int:
    """An integer's magnitude as it lies in the accumulator."""
    return abs(_signed_bits(value))


def integer_from_bits(negative: bool, bits: int) -> int:
    """The integer that the accumulator holds when given these bits."""
    bits &= ACCUMULATOR
    if bits % (1 << UNUSED_BITS):
        return IntegerWord(-bits if negative else bits)
    return signed_integer(negative, bits >> UNUSED_BITS)


def integer_sum(a: int, b: int) -> int:
    bits = _signed_bits(a) + _signed_bits(b)
    # 7090: a sum of zero has the sign of its first operand.
    return integer_from_bits(bits < 0 if bits else is_negative(a), abs(bits))


def split_real(value: float) -> tuple[int, int]:
    """`m` and `e`, where the magnitude is m * 2**(e - 27) and m has 27 bits unless it is zero."""
    fraction, exponent = frexp(value)
    return int(abs(fraction) * (1 << MANTISSA_BITS)), exponent


def _real_value(word: int) -> float:
    exponent, mantissa = divmod(word & MAGNITUDE, 1 << MANTISSA_BITS)
    magnitude = ldexp(mantissa, exponent + SMALLEST_EXPONENT - MANTISSA_BITS)
    return -magnitude if word & SIGN_BIT else magnitude


def real_from_word(word: int) -> float:
    is_proper = word >> (MANTISSA_BITS - 1) & 1 or not word & MAGNITUDE
    return _real_value(word) if is_proper else RealWord(word)


def integer_from_word(word: int) -> int:
    return integer_from_bits(word > MAGNITUDE, word & MAGNITUDE)


def from_word(word: int, real: bool) -> Number:
    return real_from_word(word) if real else integer_from_word(word)


def word_of(value: Number) -> int:
    """The 36 bits that storing this value leaves."""
    if isinstance(value, RealWord):
        return value.word
    sign = SIGN_BIT if is_negative(value) else 0
    if isinstance(value, int):
        return sign | magnitude_bits(value) & MAGNITUDE
    if not value:
        return sign
    mantissa, exponent = split_real(value)
    return sign | (exponent - SMALLEST_EXPONENT) << MANTISSA_BITS | mantissa


def word_from_text(text: str) -> int:
    """The first six characters, filled out with blanks. One that the 7090 lacks is a blank."""
    word = 0
    for character in text[:CHARACTERS_IN_WORD].ljust(CHARACTERS_IN_WORD):
        word = word << 6 | CHARACTER_CODES.get(character, CHARACTER_CODES[" "])
    return word


def words_from_text(text: str) -> list[int]:
    starts = range(0, len(text), CHARACTERS_IN_WORD)
    return [word_from_text(text[start : start + CHARACTERS_IN_WORD]) for start in starts]


def text_of_word(word: int) -> str:
    return "".join([_CHARACTERS[word >> shift & 0o77] for shift in (30, 24, 18, 12, 6, 0)])
