"""The operators of FORTRAN II-D, and the conversions between reals and integers.

The 1620 cut every result to length, and never rounded. On an overflow or the like, its library
printed a code such as E1, and the program went on with a substitute value. `errors.MEANINGS` lists
the codes.
"""

from collections.abc import Callable
from decimal import ROUND_DOWN, Context, Decimal, DivisionByZero, InvalidOperation, Overflow
from decimal import Subnormal as Underflow

from emulator import limits
from emulator.diagnostics import Fault
from emulator.machines.ibm1620.numbers import LARGEST_EXPONENT, ONE, WIDE, ZERO, Number, Precision


class Arithmetic:
    """The 1620's arithmetic, for one length of mantissa and of integer.

    `report` takes the code of each fault. `wrapped` takes the exact and the kept value of each
    integer that is too long.

    Real operators must run under `decimal.localcontext(self.context)`: taking the context from
    the thread is a third faster than naming it in each call.
    """

    def __init__(
        self,
        precision: Precision,
        report: Callable[[str], None],
        wrapped: Callable[[int, int], None] = lambda exact, kept: None,
    ) -> None:
        self.precision = precision
        self.report = report
        self._wrapped = wrapped
        self.context = Context(
            prec=precision.mantissa,
            rounding=ROUND_DOWN,
            Emax=LARGEST_EXPONENT - 1,  # Decimal counts from 1.0, the 1620 from .1
            Emin=-LARGEST_EXPONENT - 1,
            traps=[Overflow, Underflow, DivisionByZero, InvalidOperation],
        )
        self.huge = precision.largest_real
        self._top = precision.largest_integer
        self._bottom = -self._top
        # This gives the value of a mantissa's last digit, by the power of ten of its first.
        self._last_place = {
            leading: precision.pack(1, leading + 1)
            for leading in range(-LARGEST_EXPONENT - 1, LARGEST_EXPONENT)
        }

    def negate(self, value: Decimal) -> Decimal:
        return value.copy_negate()  # 1620: even a zero has a sign, which Decimal's minus would drop

    def negate_integer(self, value: int) -> int:
        return -value

    def absolute(self, value: Number) -> Number:
        return abs(value) if isinstance(value, int) else value.copy_abs()

    def add(self, a: Decimal, b: Decimal) -> Decimal:
        if a.is_signed() is not b.is_signed():
            # 1620: no guard digit. The smaller operand loses its low digits before the two meet.
            # Where magnitudes are added, that equals cutting the exact sum.
            a_leading, b_leading = a.adjusted(), b.adjusted()
            if a_leading > b_leading and a:
                b = b.quantize(self._last_place[a_leading], None, WIDE)
            elif b_leading > a_leading and b:
                a = a.quantize(self._last_place[b_leading], None, WIDE)
        try:
            return a + b or ZERO
        except (Overflow, Underflow):
            return self._out_of_range(WIDE.add(a, b), "E1", "E2")

    def subtract(self, a: Decimal, b: Decimal) -> Decimal:
        """Return a - b. This repeats the code of `add`, since a call would cost a fifth more."""
        if a.is_signed() is b.is_signed():
            a_leading, b_leading = a.adjusted(), b.adjusted()
            if a_leading > b_leading and a:
                b = b.quantize(self._last_place[a_leading], None, WIDE)
            elif b_leading > a_leading and b:
                a = a.quantize(self._last_place[b_leading], None, WIDE)
        try:
            return a - b or ZERO
        except (Overflow, Underflow):
            return self._out_of_range(WIDE.subtract(a, b), "E1", "E2")

    def multiply(self, a: Decimal, b: Decimal) -> Decimal:
        try:
            return a * b or ZERO  # 1620: a zero product is positive, whatever the signs
        except (Overflow, Underflow):
            return self._out_of_range(WIDE.multiply(a, b), "E3", "E4")

    def divide(self, a: Decimal, b: Decimal) -> Decimal:
        if not b:
            self.report("E7")
            return self.huge.copy_sign(a)  # 1620: the divisor's sign plays no part
        try:
            return a / b or ZERO
        except (Overflow, Underflow):
            return self._out_of_range(WIDE.divide(a, b), "E5", "E6")

    def _out_of_range(self, exact: Decimal, overflow: str, underflow: str) -> Decimal:
        """Report an overflow or an underflow by its code, and return the substitute value."""
        too_large = exact.adjusted() > 0
        self.report(overflow if too_large else underflow)
        return (self.huge if too_large else ZERO).copy_sign(exact)  # 1620: even a zero keeps it

    def power(self, base: Decimal, count: int) -> Decimal:
        """Raise a real to an integer power, by multiplications that carry two extra digits."""
        if not count:
            return ONE
        if not base:
            if count > 0:
                return base  # 1620: a negative zero stays negative, even squared
            self.report("G4")
            return self.huge
        scale = 10 ** (self.precision.mantissa + 2)
        smallest = scale // 10
        factor, step = self.precision.unpack(base)
        factor *= 100
        if count < 0 and factor == smallest:
            step = 2 - step
        elif count < 0:  # 1620: the reciprocal comes first, with only one extra digit
            factor, step = 10 * (scale * scale // 100 // factor), 1 - step
        product, exponent = factor, step
        remaining = 0 if (factor, step) == (smallest, 1) else abs(count) - 1
        for _ in range(min(remaining, limits.POWER_MULTIPLICATIONS)):
            if abs(exponent) > LARGEST_EXPONENT:
                break
            product = product * factor // scale
            exponent += step
            if product < smallest:  # 1620: a zero is shifted in, not the product's next digit
                product *= 10
                exponent -= 1
        result = self.precision.pack(product // 100, exponent, base.is_signed() and count % 2 == 1)
        if abs(exponent) > LARGEST_EXPONENT:
            return self._out_of_range(result, "G5", "G6")
        if remaining > limits.POWER_MULTIPLICATIONS:
            raise Fault(
                f"this power takes more than the limit of {limits.POWER_MULTIPLICATIONS:,}"
                " multiplications, which was hours on the 1620",
                fix="use a real exponent",
            )
        return result

    def add_integers(self, a: int, b: int) -> int:
        exact = a + b
        return exact if self._bottom <= exact <= self._top else self._wrap(exact)

    def subtract_integers(self, a: int, b: int) -> int:
        exact = a - b
        return exact if self._bottom <= exact <= self._top else self._wrap(exact)

    def multiply_integers(self, a: int, b: int) -> int:
        exact = a * b
        return exact if self._bottom <= exact <= self._top else self._wrap(exact)

    def _wrap(self, exact: int) -> int:
        """Cut an integer to length. 1620: the sign and low digits are kept, in silence."""
        kept = abs(exact) % (self._top + 1) * (-1 if exact < 0 else 1)
        self._wrapped(exact, kept)
        return kept

    def divide_integers(self, a: int, b: int) -> int:
        if not b:
            self.report("E8")
            return self._top
        return a // b if (a < 0) is (b < 0) else -(-a // b)

    def integer_power(self, base: int, count: int) -> int:
        """Raise an integer to an integer power."""
        sign = -1 if base < 0 and count % 2 else 1
        if not count or abs(base) == 1:
            return sign
        if count < 0:
            self.report("G2" if base else "G1")
            return 0 if base else self._top
        magnitude: int = abs(base) ** min(count, 64)  # 2**64 is past the longest integer
        if magnitude > self._top:  # 1620: unlike a product, a power does not wrap
            self.report("G3")
            return sign * self._top
        return sign * magnitude

    def to_real(self, value: int) -> Decimal:
        return self.context.create_decimal(value)

    def to_integer(self, value: Decimal) -> int:
        """Drop a real's fraction. A real too large for an integer gives the largest one."""
        whole = int(value)
        if self._bottom <= whole <= self._top:
            return whole
        self.report("E9")
        return self._top if whole > 0 else self._bottom

    def converted(self, value: Number, real: bool) -> Number:
        """Return a number as a real if `real` is true, and otherwise as an integer."""
        if isinstance(value, int):
            return self.to_real(value) if real else value
        return value if real else self.to_integer(value)
