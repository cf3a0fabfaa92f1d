"""The 7090's operators, and the conversions between its two modes. Nothing is ever rounded."""

from collections.abc import Callable
from math import copysign, ldexp

from emulator.diagnostics import Fault
from emulator.machines.ibm7090.numbers import (
    HUGE,
    LARGEST_EXPONENT,
    LARGEST_INTEGER,
    MAGNITUDE,
    MANTISSA_BITS,
    MINUS_ZERO,
    SMALLEST_EXPONENT,
    UNUSED_BITS,
    IntegerWord,
    integer_from_bits,
    integer_sum,
    is_negative,
    magnitude_bits,
    negate_integer,
    signed_integer,
    split_real,
)

Warn = Callable[[str, str], None]  # takes a topic and a message
_RealOperation = Callable[[float, float], float]

_LARGEST_IN_ACCUMULATOR = (1 << 19) - 1
_COUNTS = 1 << 15  # an exponent is counted down in an index register
_OUT_OF_REACH = 54  # places by which a term is shifted out of both registers


class Arithmetic:
    """The operations of one run, with the two flags that they set.

    An integer result may have 19 bits, as it did in the accumulator; `cut_integer` keeps the 17
    that a word has room for.
    """

    def __init__(self, warn: Warn = lambda topic, message: None) -> None:
        self.warn = warn
        self.overflow = self.divide_check = False
        self.add, self.subtract, self.multiply, self.divide = _real_operators(self)
        self.negate_integer = negate_integer

    def test_overflow(self) -> bool:
        was_set, self.overflow = self.overflow, False
        return was_set

    def test_divide_check(self) -> bool:
        was_set, self.divide_check = self.divide_check, False
        return was_set

    def overflowed(self, negative: bool = False) -> float:
        self.overflow = True
        self.warn("overflow", "a real is too large; it becomes the largest, 1.7014118E38")
        return -HUGE if negative else HUGE

    def divided_by_zero(self, message: str) -> None:
        self.divide_check = True
        self.warn("division by zero", message)

    def cut(self, negative: bool, whole: int, scale: int) -> float:
        """The real that holds the first 27 bits of whole * 2**scale."""
        exponent = whole.bit_length() + scale
        if not whole or exponent < SMALLEST_EXPONENT:
            return -0.0 if negative else 0.0  # 7090: an underflow keeps its sign, and sets no flag
        if exponent > LARGEST_EXPONENT:
            return self.overflowed(negative)
        dropped = max(whole.bit_length() - MANTISSA_BITS, 0)
        magnitude = ldexp(whole >> dropped, scale + dropped)
        return -magnitude if negative else magnitude

    def exact_sum(self, a: float, b: float) -> float:
        (ma, ea), (mb, eb) = split_real(a), split_real(b)
        if ma and mb and abs(ea - eb) >= _OUT_OF_REACH:
            ma, mb = (ma, 0) if ea > eb else (0, mb)
        lowest = min(ea, eb)
        total = ((-ma if a < 0 else ma) << ea - lowest) + ((-mb if b < 0 else mb) << eb - lowest)
        return self.cut(total < 0 if total else is_negative(a), abs(total), lowest - MANTISSA_BITS)

    def exact_product(self, a: float, b: float) -> float:
        (ma, ea), (mb, eb) = split_real(a), split_real(b)
        return self.cut(is_negative(a) != is_negative(b), ma * mb, ea + eb - 2 * MANTISSA_BITS)

    def exact_quotient(self, a: float, b: float) -> float:
        (ma, ea), (mb, eb) = split_real(a), split_real(b)
        if not mb:
            self.divided_by_zero("a real is divided by zero; the result is zero")
        whole = (ma << MANTISSA_BITS) // mb if mb else 0
        return self.cut(is_negative(a) != is_negative(b), whole, ea - eb - MANTISSA_BITS)

    def negate(self, value: float) -> float:
        return -value

    def power(self, base: float, exponent: int) -> float:
        """real ** integer, by repeated squaring."""
        if not base:
            return self.zero_to_a_power(base, exponent)
        result, count = 1.0, abs(exponent) % _COUNTS
        while count:
            if count % 2:
                result = self.multiply(base, result)
            if count := count // 2:
                base = self.multiply(base, base)
        if exponent >= 0:
            return result
        if not result:
            raise Fault("this negative power is too large for a real, and the 7090 halted on it")
        return self.divide(1.0, result)

    def zero_to_a_power(self, base: float, exponent: float) -> float:
        """7090: a zero base is the result, whatever the exponent."""
        if exponent <= 0:
            self.warn("zero power", "zero to a power that is not positive; the result is zero")
        return base

    def add_integers(self, a: int, b: int) -> int:
        total = a + b
        if total and -524287 <= total <= 524287:
            return total
        return self._sum(a, b, total)

    def subtract_integers(self, a: int, b: int) -> int:
        total = a - b
        if -524287 <= total <= 524287 and (total or a > 0):
            return total
        return self._sum(a, negate_integer(b), total)

    def _sum(self, a: int, b: int, total: int) -> int:
        return self._wrap(total) if total else integer_sum(a, b)

    def multiply_integers(self, a: int, b: int) -> int:
        product = a * b
        if not product:
            return MINUS_ZERO if is_negative(a) != is_negative(b) else 0
        return product if -524287 <= product <= 524287 else self._wrap(product)

    def divide_integers(self, a: int, b: int) -> int:
        if type(b) is int and a >= b > 0:
            return a // b
        if not b:
            self.divided_by_zero("an integer is divided by zero; the result is zero")
            return signed_integer(is_negative(a), 0)
        quotient = magnitude_bits(a) // magnitude_bits(b)
        return signed_integer(is_negative(a) != is_negative(b), quotient)

    def divide_integers_further(self, a: int, b: int) -> int:
        """A division that another follows at once, as the first does in I/J/K."""
        if b:
            return self.divide_integers(a, b)
        # 7090: the dividend stays where the quotient should be, and the next division takes it.
        self.divided_by_zero("an integer is divided by zero; the result means nothing")
        return signed_integer(is_negative(a), magnitude_bits(a) & MAGNITUDE)

    def integer_power(self, base: int, exponent: int) -> int:
        if not base:
            self.zero_to_a_power(base, exponent)
            return base
        count = abs(exponent) % _COUNTS
        if count and exponent < 0 and abs(base) != 1:
            return MINUS_ZERO
        negative = base < 0 and count % 2 == 1
        if abs(base) ** min(count, 20) > _LARGEST_IN_ACCUMULATOR:
            self._warn_of_wrap(f"{int(base)}**{count}")
        return signed_integer(negative, pow(abs(base), count, _LARGEST_IN_ACCUMULATOR + 1))

    def _wrap(self, exact: int) -> int:
        if isinstance(exact, IntegerWord):
            return exact
        self._warn_of_wrap(str(exact))
        return signed_integer(exact < 0, abs(exact) & _LARGEST_IN_ACCUMULATOR)

    def cut_integer(self, value: int) -> int:
        """7090: a store keeps the sign and the low 17 bits, and sets no flag."""
        if -131071 <= value <= 131071:
            return value
        if not isinstance(value, IntegerWord):
            self._warn_of_wrap(str(value))
        return integer_from_bits(value < 0, magnitude_bits(value) & MAGNITUDE)

    def _warn_of_wrap(self, exact: str) -> None:
        message = f"an integer wraps around: {exact} is beyond {LARGEST_INTEGER}, the largest"
        self.warn("wrap", f"{message}, and loses its high bits")

    def to_real(self, value: int) -> float:
        return float(value) or (-0.0 if is_negative(value) else 0.0)

    def to_integer(self, value: float) -> int:
        whole = int(value)
        if whole and -131071 <= whole <= 131071:
            return whole
        if whole:
            self._warn_of_wrap(f"{value:.8G}")
        mantissa, exponent = split_real(value)
        # 7090: a real too large to have a fraction gives the low bits of its mantissa.
        low_bits = (mantissa if exponent > MANTISSA_BITS else abs(whole)) << UNUSED_BITS
        return integer_from_bits(is_negative(value), low_bits & MAGNITUDE)


def _real_operators(
    exact: Arithmetic,
) -> tuple[_RealOperation, _RealOperation, _RealOperation, _RealOperation]:
    """+, -, * and / on the host's floats, each written out in full because a call costs a third.

    Multiplying by 2**26 + 1 and subtracting twice rounds to 27 bits (Veltkamp's split). If that
    rounded up, 1.25 units of 2**-27 are taken off and the split is made again. The host has already
    rounded once, to 53 bits, so a result that fits in 27 is worked out on whole numbers unless it
    is known to be exact. So is one near the ends of the range.
    """

    def add(a: float, b: float) -> float:
        s = a + b
        if (s > 1.5e-39 and s < 1.7e38) or (s < -1.5e-39 and s > -1.7e38):
            c = s * 67108865.0
            h = c - (c - s)
            if h < s if s > 0.0 else h > s:
                return h
            if h / s > 1.000000000000001:  # closer, the small term may be out of reach
                h *= 1 - 1.25 * 2**-27
                c = h * 67108865.0
                return c - (c - h)
            if h == s and s - a == b and s - b == a:
                return s
        elif not s:
            return copysign(0.0, a)  # 7090: a sum of zero has the sign of its first operand
        return exact.exact_sum(a, b)

    def subtract(a: float, b: float) -> float:
        s = a - b
        if (s > 1.5e-39 and s < 1.7e38) or (s < -1.5e-39 and s > -1.7e38):
            c = s * 67108865.0
            h = c - (c - s)
            if h < s if s > 0.0 else h > s:
                return h
            if h / s > 1.000000000000001:
                h *= 1 - 1.25 * 2**-27
                c = h * 67108865.0
                return c - (c - h)
            if h == s and a - s == b and s + b == a:
                return s
        elif not s:
            return copysign(0.0, a)
        return exact.exact_sum(a, -b)

    def multiply(a: float, b: float) -> float:
        s = a * b
        if (s > 1.5e-39 and s < 1.7e38) or (s < -1.5e-39 and s > -1.7e38):
            c = s * 67108865.0
            h = c - (c - s)
            if h < s if s > 0.0 else h > s:
                return h
            if h != s:
                h *= 1 - 1.25 * 2**-27
                c = h * 67108865.0
                return c - (c - h)
            if s / a == b:
                return s
        elif not s:
            return s
        return exact.exact_product(a, b)

    def divide(a: float, b: float) -> float:
        try:
            s = a / b
        except ZeroDivisionError:
            return exact.exact_quotient(a, b)
        if (s > 1.5e-39 and s < 1.7e38) or (s < -1.5e-39 and s > -1.7e38):
            c = s * 67108865.0
            h = c - (c - s)
            if h < s if s > 0.0 else h > s:
                return h
            if h != s:
                h *= 1 - 1.25 * 2**-27
                c = h * 67108865.0
                return c - (c - h)
            return s
        if not s:
            return s
        return exact.exact_quotient(a, b)

    return add, subtract, multiply, divide
