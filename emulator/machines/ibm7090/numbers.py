"""The layout of the 7090's 36-bit word, which is held here as a whole number that is not negative.

    real      sign | 8 bits of exponent, plus 128 | 27 bits of mantissa
    integer   sign | 17 bits of magnitude | 18 unused bits

The accumulator had two more bits of magnitude than a word. An integer that is still in it has those
bits above its sign, so that every word is a valid value of the accumulator as it stands.

The functions here are in the subset of Python that `emulator.native` compiles.
"""

SIGN = 1 << 35
MAGNITUDE = SIGN - 1
ALL_BITS = SIGN | MAGNITUDE

MANTISSA_BITS = 27
MANTISSA = (1 << MANTISSA_BITS) - 1
EXPONENT_BIAS = 128
ONE = 0o201400000000

UNUSED_BITS = 18
UNUSED = (1 << UNUSED_BITS) - 1
LARGEST_INTEGER = MAGNITUDE >> UNUSED_BITS
LARGEST_IN_ACCUMULATOR = (1 << 19) - 1
LARGEST_COUNT = 32767  # that an index register holds


def exponent_of(real: int) -> int:
    """Return e, where a real's magnitude is its mantissa times 2**(e - 27)."""
    return (real >> MANTISSA_BITS & 255) - EXPONENT_BIAS


def magnitude_of(integer: int) -> int:
    """Return all the bits of an integer in the accumulator but its sign, the unused ones too."""
    return integer & MAGNITUDE | integer >> 36 << 35


def in_accumulator(sign: int, magnitude: int) -> int:
    """Return the accumulator's value for a sign bit and the bits of a magnitude."""
    return sign | magnitude & MAGNITUDE | magnitude >> 35 << 36


def whole(integer: int) -> int:
    """Return the Python int that the word of a FORTRAN integer stands for."""
    magnitude = integer >> UNUSED_BITS & LARGEST_INTEGER
    return -magnitude if integer & SIGN else magnitude


def shifted(bits: int, places: int) -> int:
    """Shift left, or right if `places` is negative."""
    return bits << places if places >= 0 else bits >> -places


# The machine multiplied to 70 bits and divided from 70. These do so in pieces that fit in 64.


def upper_product(a: int, b: int) -> int:
    """Return a * b >> 18."""
    return a * (b >> 18) + (a * (b & UNUSED) >> 18)


def lower_product(a: int, b: int) -> int:
    """Return the last 35 bits of a * b."""
    return ((a * (b >> 18) & LARGEST_INTEGER) << 18) + a * (b & UNUSED) & MAGNITUDE


def long_quotient(high: int, low: int, divisor: int) -> int:
    """Return ((high << 35) + low) // divisor."""
    upper = (high << 17) + (low >> 18)
    first = upper // divisor
    return (first << 18) + ((upper - first * divisor << 18) + (low & UNUSED)) // divisor
