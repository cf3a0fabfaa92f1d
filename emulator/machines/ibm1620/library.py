"""LOGF, EXPF, SINF, COSF, ATANF, SQRTF and real ** real, as IBM's library worked them out.

Each is a short calculation in fixed point that drops digits at set places. Those digits show in
the result, so that 2.**3. is 7.9999996, and no other mathematics library can stand in.
"""

from decimal import Decimal
from math import isqrt

from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.numbers import LARGEST_EXPONENT, ONE, ZERO, shift

# 1620: some of these end in a rounded digit, which shows at 28 digits. Do not recompute them.
_LN_2 = "0.693147180559945309417232121458"
_LN_4 = "1.386294361119890618834464242916"
_LN_8 = "2.079441541679835928251696364375"
_LN_10 = "2.302585092994045684017991454684"
_LOG10_E = "0.434294481903251827651128918917"
_TEN_TO_THE_STEP = "2.18776162394955256222611491638"  # 10 ** .34
_TWO_PI = "6.28318530717958647692528676656"
_PI = "3.14159265358979323846264338328"
_HALF_PI = "1.57079632679489661923132169164"
_QUARTER_PI = "0.7853981633974483096156608458"
_ARCTAN_SIX_TENTHS = "0.54041950027058415544357836461"


def _fixed(constant: str, decimals: int) -> int:
    """Cut a constant after so many decimals, and return its digits as a whole number."""
    return int(constant[0] + constant[2 : 2 + decimals])


class Library:
    """The library's functions, for a mantissa of f digits.

    The methods work in fixed point on whole numbers. `_unit` stands for 1 with f decimals,
    `_unit_1` for 1 with f + 1 decimals, and so on.
    """

    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._report = arithmetic.report
        self._precision = arithmetic.precision
        f = self._digits = self._precision.mantissa
        self._unit, self._unit_1, self._unit_2, self._unit_3 = (shift(1, f + n) for n in range(4))
        odd_numbers = range(2 * f - 1, 1, -2)
        self._log_coefficients = [self._unit_2 // n for n in odd_numbers]
        self._arctan_coefficients = [self._unit_1 // n for n in odd_numbers]
        self._log_of_doublings = [0, *(_fixed(log, f + 2) for log in (_LN_2, _LN_4, _LN_8))]
        self._ln_10 = _fixed(_LN_10, f + 2)
        self._log10_e = _fixed(_LOG10_E, f + 2)
        self._step = _fixed(_TEN_TO_THE_STEP, f + 1)
        self._two_pi, self._pi, self._half_pi = (_fixed(c, f + 1) for c in (_TWO_PI, _PI, _HALF_PI))

    def sqrt(self, x: Decimal) -> Decimal:
        """Work out SQRTF, which is the exact root cut to length."""
        if not x:
            return ZERO
        if x.is_signed():
            self._report("F6")
        mantissa, exponent = self._precision.unpack(x)
        scale = self._unit // 10 if exponent % 2 else self._unit
        return self._precision.pack(isqrt(mantissa * scale), (exponent + 1) // 2)

    def log(self, x: Decimal) -> Decimal:
        """Work out LOGF. The mantissa is doubled up to .5 or more, and a series does the rest."""
        if not x:
            self._report("F2")
            return self._arithmetic.huge.copy_negate()
        if x.is_signed():
            self._report("F3")
        mantissa, exponent = self._precision.unpack(x)
        unit = self._unit
        wide_unit = self._unit_2
        doublings = 0
        while 2 * mantissa < unit:
            mantissa *= 2
            doublings += 1
        ratio = (unit - mantissa) * wide_unit // (unit + mantissa)
        square = ratio * ratio // wide_unit
        series = 0
        for coefficient in self._log_coefficients:
            series = (series + coefficient) * square // wide_unit
        mantissa_log = 2 * ratio + series * 2 * ratio // wide_unit
        total = exponent * self._ln_10 - self._log_of_doublings[doublings] - mantissa_log
        if abs(total) < 100:
            return ZERO
        return self._precision.cut(abs(total), self._digits + 2, total < 0)

    def exp(self, x: Decimal) -> Decimal:
        """Work out EXPF as a power of ten.

        The power's whole part becomes the exponent. Steps of .34 are taken from its fraction, and
        the rest goes through Taylor's series.
        """
        if not x:
            return ONE
        mantissa, exponent = self._precision.unpack(x)
        unit = self._unit
        unit_1 = self._unit_1
        unit_3 = self._unit_3
        product = mantissa * self._log10_e
        if exponent == -LARGEST_EXPONENT and product < unit * unit_1:
            exponent = 1  # 1620: the exponent wraps round, so EXPF(.1E-99) is e
        power_of_ten = shift(product, exponent - self._digits)
        if power_of_ten < 100:
            return ONE
        whole, fraction = divmod(power_of_ten, self._unit_2)
        if whole >= LARGEST_EXPONENT:
            self._report("F5" if x.is_signed() else "F4")
            return ZERO if x.is_signed() else self._arithmetic.huge
        steps, fraction = divmod(fraction, 34 * unit)
        term = argument = fraction * (self._ln_10 // 10) // unit
        total = unit_3
        n = 2
        while term:
            total += term
            term = term * argument // unit_3 // n
            n += 1
        total //= 100
        for _ in range(steps):
            total = total * self._step // unit_1
        if not x.is_signed():
            return self._precision.pack(total // 100, whole + 1)
        if total == unit_1:
            return self._precision.pack(unit // 10, 1 - whole)
        return self._precision.pack(unit * unit_1 // total, -whole)

    def real_power(self, base: Decimal, power: Decimal) -> Decimal:
        """Raise a real to a real power."""
        if not power:
            return ONE
        if not base:
            if not power.is_signed():
                return base
            self._report("G7")
            return self._arithmetic.huge
        # 1620: by logarithms even for X**2., each of the three results cut to length.
        result = self.exp(self._arithmetic.multiply(self.log(base.copy_abs()), power))
        if base.is_signed():
            self._report("F6")  # 1620: and the result stays positive
        return result

    def sin(self, x: Decimal) -> Decimal:
        """Work out SINF. A very small angle is its own sine."""
        if self._precision.unpack(x)[1] <= -(self._digits // 2):
            return x
        return self._sine(x, 0, x.is_signed())

    def cos(self, x: Decimal) -> Decimal:
        """Work out COSF, as the sine of an angle that is a quarter turn greater."""
        return self._sine(x, self._half_pi, False)

    def _sine(self, x: Decimal, lead: int, negative: bool) -> Decimal:
        """Return the sine of |x| + lead, negated if `negative`.

        `lead` is an angle in fixed point. The cosine series is summed about the nearest peak or
        trough.
        """
        mantissa, exponent = self._precision.unpack(x)
        if exponent > self._digits:
            self._report("F1")
            return ZERO
        past_half_turn = self._pi - -(shift(mantissa, exponent + 1) + lead) % self._two_pi
        angle = self._half_pi - abs(past_half_turn)
        unit = self._unit_1
        square = angle * angle // unit
        total = unit
        term = square // 2
        n = 2
        sign = -1
        while term:
            total += sign * term
            n = n + 2
            sign = -sign
            term = square * term // unit // (n * (n - 1))
        # 1620: f decimals are kept, not f digits, so a small result ends in zeros.
        digits = abs(total) // 10
        return self._precision.cut(digits, self._digits, negative != (past_half_turn >= 0))

    def atan(self, x: Decimal) -> Decimal:
        """Work out ATANF.

        A magnitude above 1 is inverted. One of .29 or more then has arctan .6 taken from its angle,
        and a series does the rest.
        """
        if not x:
            return ZERO
        precision = self._precision
        f = self._digits
        unit = self._unit
        unit_1 = self._unit_1
        negative = x.is_signed()
        tenth = unit // 10
        mantissa, exponent = precision.unpack(x)
        if (mantissa, exponent) == (tenth, 1):
            return precision.pack(_fixed(_QUARTER_PI, f), 0, negative)
        inverted = exponent > 0
        if inverted and mantissa == tenth:
            exponent = 2 - exponent
        elif inverted:
            mantissa = unit * tenth // mantissa
            exponent = 1 - exponent
        tangent = shift(mantissa, exponent)
        if exponent < -((f - 1) // 2):
            if not inverted:
                return x
            return precision.pack((self._half_pi // 10 - tangent) // 10, 1, negative)
        moved = 100 * tangent >= 29 * unit
        distance = tangent - 6 * tenth
        if moved:
            tangent = abs(distance) * unit_1 // (unit_1 + 6 * tangent)
        square = tangent * tangent // unit
        series = 0
        for coefficient in self._arctan_coefficients:
            series = (coefficient - series) * square // unit
        product = (unit_1 - series) * tangent
        if not inverted and not moved:
            return precision.cut(product // tenth, f + 2, negative)
        angle = product // unit
        if moved:
            angle = _fixed(_ARCTAN_SIX_TENTHS, f + 1) + (angle if distance >= 0 else -angle)
        return precision.cut(self._half_pi - angle if inverted else angle, f + 1, negative)
