"""The 7090's operators, and the conversions between its two modes. Nothing is ever rounded.

Operands and results are words, as `numbers.py` lays them out. An integer result may have 19 bits,
as it did in the accumulator, and so may a first operand. `cut_integer` keeps the 17 that a word has
room for. A word that is no proper number, such as text, is worked on as the machine worked on it.

All of this is in the subset of Python that `emulator.native` compiles.
"""

from emulator.machines.ibm7090 import memory as cells
from emulator.machines.ibm7090.memory import Memory
from emulator.machines.ibm7090.numbers import (
    ALL_BITS,
    LARGEST_COUNT,
    LARGEST_IN_ACCUMULATOR,
    LARGEST_INTEGER,
    MAGNITUDE,
    MANTISSA,
    ONE,
    SIGN,
    UNUSED,
    UNUSED_BITS,
    exponent_of,
    in_accumulator,
    magnitude_of,
    upper_product,
    whole,
)

_ACCUMULATOR = (1 << 37) - 1
_EXPONENT_UNIT = 1 << 27  # Python multiplies and adds faster than it shifts and joins bits


class Arithmetic:
    """The 7090's operators, which set the overflow flag and the divide check in `memory`."""

    def __init__(self, memory: Memory) -> None:
        self.memory = memory

    def overflowed(self, sign: int) -> int:
        """Set the overflow flag, and return the largest real with this sign bit."""
        self.memory.words[cells.OVERFLOW] = 1
        self.memory.warn(cells.REAL_OVERFLOW, 0, 0)
        return sign | MAGNITUDE

    def set_divide_check(self, kind: int) -> None:
        """Turn on the divide check indicator, and give the warning that `kind` names."""
        self.memory.words[cells.DIVIDE_CHECK] = 1
        self.memory.warn(kind, 0, 0)

    def out_of_range(self, sign: int, characteristic: int) -> int:
        """Return zero for a real that underflows, or the largest real for one that overflows.

        `characteristic` is the exponent plus 128, which does not fit in 8 bits.
        """
        if characteristic < 0:
            return sign  # 7090: an underflow keeps its sign, and sets no flag
        return self.overflowed(sign)

    def cut(self, sign: int, bits: int, scale: int) -> int:
        """Return the word for the real bits * 2**scale, with this sign bit, cut to 27 bits."""
        if not bits:
            return sign
        length = bits.bit_length()
        characteristic = length + scale + 128
        if not 0 <= characteristic <= 255:
            return self.out_of_range(sign, characteristic)
        mantissa = bits >> length - 27 if length > 27 else bits << 27 - length
        return sign + characteristic * _EXPONENT_UNIT + mantissa

    def add(self, a: int, b: int) -> int:
        """Add two reals. The one with the lower exponent is first shifted right, within 54 bits."""
        of_a = a >> 27 & 255
        of_b = b >> 27 & 255
        if of_a > of_b:
            higher = a
            lower = b
            apart = of_a - of_b
            characteristic = of_a
        else:
            higher = b
            lower = a
            apart = of_b - of_a
            characteristic = of_b
        aligned = (lower & MANTISSA) * _EXPONENT_UNIT >> apart
        total = (higher & MANTISSA) * _EXPONENT_UNIT
        sign = higher & SIGN
        total += aligned if sign == lower & SIGN else -aligned
        scale = characteristic - 182  # less the bias of 128, and the 54 bits
        if total > 0:
            return self.cut(sign, total, scale)
        # 7090: so a sum of zero has the sign of its first operand.
        return self.cut(lower & SIGN, -total, scale)

    def subtract(self, a: int, b: int) -> int:
        return self.add(a, b ^ SIGN)

    def multiply(self, a: int, b: int) -> int:
        """Multiply two reals. 7090: the product is normalised by one place at most."""
        sign = (a ^ b) & SIGN
        product = (a & MANTISSA) * (b & MANTISSA)
        is_full = product >= 1 << 53
        mantissa = product >> 27 if is_full else product >> 26
        if not mantissa:
            return sign
        characteristic = (a >> 27 & 255) + (b >> 27 & 255) + is_full - 129
        if not 0 <= characteristic <= 255:
            return self.out_of_range(sign, characteristic)
        return sign + characteristic * _EXPONENT_UNIT + mantissa

    def divide(self, a: int, b: int) -> int:
        """Divide two reals. Division by zero sets the divide check, and gives zero."""
        sign = (a ^ b) & SIGN
        dividend = a & MANTISSA
        divisor = b & MANTISSA
        if dividend >= 2 * divisor:
            self.set_divide_check(cells.IMPROPER_DIVISOR if divisor else cells.REAL_DIVIDED_BY_ZERO)
            return sign
        if not dividend:
            return sign
        is_full = dividend >= divisor
        characteristic = (a >> 27 & 255) - (b >> 27 & 255) + is_full + 128
        if not 0 <= characteristic <= 255:
            return self.out_of_range(sign, characteristic)
        return sign + characteristic * _EXPONENT_UNIT + (dividend << 27 - is_full) // divisor

    def negate(self, value: int) -> int:
        """Reverse the sign of a real or an integer, even of a zero."""
        return value ^ SIGN

    def power(self, base: int, exponent: int) -> int:
        """Raise a real to an integer power, by repeated squaring."""
        if not base & MAGNITUDE:
            return self.zero_to_a_power(base, exponent)
        result = ONE
        count = exponent >> UNUSED_BITS & LARGEST_COUNT
        while count:
            if count & 1:
                result = self.multiply(base, result)
            count >>= 1
            if count:
                base = self.multiply(base, base)
        if not exponent & SIGN:
            return result
        if not result & MAGNITUDE:
            self.memory.report(cells.POWER_HALTS, 0, 0)
        return self.divide(ONE, result)

    def zero_to_a_power(self, base: int, exponent: int) -> int:
        """Return the zero base, as the 7090 did, and warn unless the exponent is positive."""
        if exponent & SIGN or not exponent:
            self.memory.warn(cells.ZERO_TO_A_POWER, 0, 0)
        return base

    def add_integers(self, a: int, b: int) -> int:
        """Add two integers, using all their bits, so that a difference compares text exactly."""
        if a + b <= MAGNITUDE:  # neither has a sign, and nothing is carried out of the word
            return a + b
        total = magnitude_of(a) + (-(b & MAGNITUDE) if (a ^ b) & SIGN else b & MAGNITUDE)
        if total < 0:
            return b & SIGN | -total
        return self._wrapped(a & SIGN, total)  # 7090: a sum of zero has its first operand's sign

    def subtract_integers(self, a: int, b: int) -> int:
        return self.add_integers(a, b ^ SIGN)

    def multiply_integers(self, a: int, b: int) -> int:
        """Multiply two integers. 7090: the product's upper word is shifted left 17 places."""
        upper_word = upper_product(a & MAGNITUDE, b & MAGNITUDE) >> 17
        return self._wrapped((a ^ b) & SIGN, upper_word << 17)

    def divide_integers(self, a: int, b: int) -> int:
        """Divide two integers. Division by zero sets the divide check, and gives zero."""
        if not b & MAGNITUDE:
            self.set_divide_check(cells.INTEGER_DIVIDED_BY_ZERO)
            return a & SIGN
        quotient = magnitude_of(a) // (b & MAGNITUDE) & MAGNITUDE
        return in_accumulator((a ^ b) & SIGN, quotient << UNUSED_BITS)

    def divide_integers_further(self, a: int, b: int) -> int:
        """Divide two integers whose quotient is at once divided again, as I/J is in I/J/K."""
        if b & MAGNITUDE:
            return self.divide_integers(a, b)
        # 7090: the dividend stays where the quotient should be, and the next division takes it.
        self.set_divide_check(cells.INTEGER_DIVIDED_BY_ZERO_FURTHER)
        return in_accumulator(a & SIGN, (a & MAGNITUDE) << UNUSED_BITS)

    def integer_power(self, base: int, exponent: int) -> int:
        """Raise an integer to an integer power, keeping the 19 bits that the accumulator holds."""
        factor = magnitude_of(base) >> UNUSED_BITS
        if not factor:
            return self.zero_to_a_power(base, exponent)
        count = exponent >> UNUSED_BITS & LARGEST_COUNT
        if count and exponent & SIGN and factor != 1:
            return SIGN
        sign = base & SIGN if count & 1 else 0
        result = 1
        while count:
            if count & 1:
                result *= factor
            count >>= 1
            factor = factor * factor if count else 1
            if (result | factor) > LARGEST_IN_ACCUMULATOR:
                self.memory.warn(cells.POWER_WRAPS, base, exponent)
            result &= LARGEST_IN_ACCUMULATOR
            factor &= LARGEST_IN_ACCUMULATOR
        return in_accumulator(sign, result << UNUSED_BITS)

    def _wrapped(self, sign: int, magnitude: int) -> int:
        """Return an integer as the accumulator holds it. 7090: higher bits are silently lost."""
        if magnitude <= MAGNITUDE:
            return sign | magnitude
        if magnitude > _ACCUMULATOR:
            self._warn_of_wrap(in_accumulator(sign, magnitude))
        return in_accumulator(sign, magnitude & _ACCUMULATOR)

    def cut_integer(self, value: int) -> int:
        """Return an integer as it is stored: its sign and low 17 bits. Warn if bits are lost."""
        if value > ALL_BITS:
            self._warn_of_wrap(value)
        return value & ALL_BITS

    def _warn_of_wrap(self, exact: int) -> None:
        if not exact & UNUSED:  # a word with those bits set is text, and no integer
            self.memory.warn(cells.INTEGER_WRAPS, exact, 0)

    def to_real(self, value: int) -> int:
        return self.cut(value & SIGN, magnitude_of(value) >> UNUSED_BITS, 0)

    def to_integer(self, value: int) -> int:
        """Truncate a real to an integer. 7090: a large one gives the low bits of its mantissa."""
        magnitude = (value & MANTISSA) >> max(27 - exponent_of(value), 0)
        if magnitude > LARGEST_INTEGER:
            self.memory.warn(cells.REAL_WRAPS, value, 0)
        return value & SIGN | (magnitude & LARGEST_INTEGER) << UNUSED_BITS

    # The next three work a product of integers out again from left to right, on plain numbers, to
    # see whether the compiler's order has changed its value.

    def times_as_written(self, so_far: int, factor: int) -> int:
        return so_far if abs(so_far) >> 45 else so_far * whole(factor)

    def over_as_written(self, so_far: int, divisor: int) -> int:
        if abs(so_far) >> 45:  # it is too large to follow within 64 bits, and stays so
            return so_far
        quotient = abs(so_far) // abs(whole(divisor)) if whole(divisor) else 0
        return -quotient if (so_far < 0) != (whole(divisor) < 0) else quotient

    def compare_order(self, result: int, as_written: int) -> int:
        """Return `result`, and warn if the product from left to right, `as_written`, differs."""
        magnitude = magnitude_of(result) >> UNUSED_BITS
        is_changed = as_written != (-magnitude if result & SIGN else magnitude)
        if is_changed and abs(as_written) <= LARGEST_INTEGER:
            self.memory.warn(cells.PRODUCT_REORDERED, result, as_written)
        return result
