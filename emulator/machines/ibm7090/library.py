"""The built-in and library functions, to the last bit.

IBM's routines worked in fixed point, and the long octal constants are the coefficients of their
rational approximations. In each routine, `m` is the argument's mantissa and `e` is its exponent.

All of this is in the subset of Python that `emulator.native` compiles.
"""

from emulator.machines.ibm7090 import memory as cells
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.numbers import (
    MAGNITUDE,
    MANTISSA,
    ONE,
    SIGN,
    exponent_of,
    long_quotient,
    lower_product,
    shifted,
    upper_product,
)

_NOT_SIGN = ~SIGN

# These are reals.
_LN_2 = 0o200542710277
_LOG10_E = 0o177674557305
_HALF_PI = 0o201622077325
_LARGEST_FOR_EXP = 0o207540071260  # 88.028
_TANH_IS_X = 0o165544410070  # below this
_TANH_IS_ONE = 0o204544410070  # from this up
_TANH_SCALE = 0o203561250731
# For each range of ATANF's argument: where it starts, three terms that reduce it, and the angle
# that the reduction takes off.
_ATAN_STARTS = (0o202537532534, 0o201461055415, 0o200447464721, 0o176551074172)
_ATAN_A = (0o176551074172, 0o200447464721, 0o201461055415, 0o202537532534)
_ATAN_B = (0o176531427747, 0o176676654157, 0o177625431617, 0o201546070234)
_ATAN_C = (0o173730570600, 0o175602761366, 0o176617307170, 0o177714301134)
_ATAN_ANGLES = (0o201545343022, 0o201414052216, 0o200545343022, 0o177545343022)

# These are in fixed point, with 34 bits after the point.
_LOG2_E = 0o270524354513
_ROOT_HALF = 0o132404746316
# These have 32 bits after the point.
_FIXED_PI = 0o144417665210
_FIXED_HALF_PI = 0o62207732503
_FIXED_SMALL_ANGLE = 0o11463146314  # 0.3


class Library(Arithmetic):
    """The 7090's built-in and library functions, on top of its operators. All take words."""

    def absf(self, x: int) -> int:
        return x & _NOT_SIGN

    def intf(self, x: int) -> int:
        e = exponent_of(x)
        return self.cut(x & SIGN, (x & MANTISSA) >> max(27 - e, 0), max(e - 27, 0))

    def signf(self, x: int, sign: int) -> int:
        return x & _NOT_SIGN | sign & SIGN

    def dimf(self, a: int, b: int) -> int:
        difference = self.subtract(a, b)
        return 0 if difference & SIGN else difference

    def xdimf(self, a: int, b: int) -> int:
        difference = self.subtract_integers(a, b)
        return 0 if difference & SIGN else difference

    def modf(self, a: int, b: int) -> int:
        remainder = self.add(self.multiply(self.intf(self.divide(a ^ SIGN, b)), b), a)
        return remainder if remainder & MAGNITUDE else 0

    def xmodf(self, a: int, b: int) -> int:
        if not b & MAGNITUDE:
            self.set_divide_check(cells.REMAINDER_BY_ZERO)
            return a & SIGN
        return a & SIGN | (a & MAGNITUDE) % (b & MAGNITUDE)

    def greater(self, a: int, b: int) -> int:
        """Return the greater of two reals or two integers. 7090: -0 is below +0."""
        return b if (b if b < SIGN else ~b) > (a if a < SIGN else ~a) else a

    def lesser(self, a: int, b: int) -> int:
        return a ^ b ^ self.greater(a, b)

    def max0f(self, a: int, b: int) -> int:
        return self.to_real(self.greater(a, b))

    def min0f(self, a: int, b: int) -> int:
        return self.to_real(self.lesser(a, b))

    def xmax1f(self, a: int, b: int) -> int:
        return self.to_integer(self.greater(a, b))

    def xmin1f(self, a: int, b: int) -> int:
        return self.to_integer(self.lesser(a, b))

    def sqrtf(self, x: int) -> int:
        if x & SIGN or not x:
            if x & MAGNITUDE:
                self.memory.warn(cells.ROOT_OF_NEGATIVE, 0, 0)
            return x
        m = x & MANTISSA
        e = exponent_of(x)
        if e & 1:
            a = 128 * m + 18
            guess = (14 * a >> 4) + 0o107250456615
            low = (14 * a & 15) << 31
        else:
            a = 256 * m + 37
            guess = (37 * a >> 6) + 0o154000000000
            low = ((37 * a & 63) << 29) + (a >> 6)
        # Two of Newton's steps. 7090: each takes in the bits that the last left in a register.
        dividend = (a << 14) + (low >> 21)
        quotient = dividend // guess
        remainder = dividend - quotient * guess
        doubled = (quotient << 21) + guess
        low = ((doubled & 1) << 34) + ((remainder & 0o37777) << 20) + ((low & 0o7777777) >> 1)
        guess = doubled >> 1 | 0o7777777
        return (e + 257 >> 1 << 27) + (long_quotient(a, low, guess) + guess >> 9)

    def logf(self, x: int) -> int:
        if not x & MAGNITUDE:
            self.memory.warn(cells.LOGARITHM_OF_ZERO, 0, 0)
            return x
        if x & SIGN:
            self.memory.warn(cells.LOGARITHM_OF_NEGATIVE, 0, 0)
        return self.multiply(self._log2(x), _LN_2)

    def log10f(self, x: int) -> int:
        return self.multiply(self.logf(x), _LOG10_E)

    def _log2(self, x: int) -> int:
        m = x & MANTISSA
        if not m >> 26:
            self.memory.warn(cells.IMPROPER_LOGARITHM, 0, 0)
        n = 128 * m - _ROOT_HALF
        z = (abs(n) << 29) // (128 * m + _ROOT_HALF)
        p = 25 * (z * z >> 28)
        u = 0o4116753015 - (p >> 6)
        w = ((0o2073464641 << 32) + ((p & 63) << 26)) // u - u + 0o42011037513
        t = (w >> 7) * z >> 26
        total = (2 * exponent_of(x) - 1 << 26) + (-t if n < 0 else t)
        return self.cut(SIGN if (total or n) < 0 else 0, abs(total), -27)  # 7090: LOGF(1.) is -0

    def expf(self, x: int) -> int:
        if x & MAGNITUDE > _LARGEST_FOR_EXP:
            return 0 if x & SIGN else self.overflowed(0)
        return self._two_to((x & MANTISSA) * _LOG2_E >> 26 - exponent_of(x), x & SIGN)

    def _two_to(self, power: int, sign: int) -> int:
        """Raise 2 to a power that has 35 bits after its point, and this sign bit."""
        direction = -1 if sign else 1
        f = (power & MAGNITUDE) >> 4
        g = f * f >> 35
        k = long_quotient(0o46477071523, f * f & MAGNITUDE, g + 0o127325604305)
        d = (g * 0o10676467774 >> 31) - k + 0o237214030720 - direction * f
        r = ((f << 27) + 0o403000000) // d
        return self.cut(0, (1 << 26) + direction * r, direction * (power >> 35) - 26)

    def real_power(self, base: int, exponent: int) -> int:
        if not base & MAGNITUDE:
            return self.zero_to_a_power(base, exponent)
        if base & SIGN:
            self.memory.warn(cells.POWER_OF_NEGATIVE, 0, 0)
        p = self.multiply(self._log2(base), exponent)
        if exponent_of(p) > 7:
            return 0 if p & SIGN else self.overflowed(0)
        return self._two_to(shifted(p & MANTISSA, exponent_of(p) + 8), p & SIGN)

    def tanhf(self, x: int) -> int:
        return self._tanh(x, exponent_of(x) + 101)

    def tanhf_after_division(self, x: int) -> int:
        return self._tanh(x, exponent_of(x) + 128)

    def _tanh(self, x: int, left_over: int) -> int:
        """Return TANHF(x), where `left_over` is the exponent field last left in the MQ register.

        7090: that field affects the last bits. After a division or a READ it is the argument's own.
        Otherwise it is mostly 27 less.
        """
        if x & MAGNITUDE < _TANH_IS_X:
            return x
        if x & MAGNITUDE >= _TANH_IS_ONE:
            return x & SIGN | ONE
        power = upper_product(256 * (x & MANTISSA) + left_over, _LOG2_E) >> 16 - exponent_of(x)
        if power < 1 << 33:
            t = self.multiply(x, _TANH_SCALE)
            s = self.multiply(t, t)
            u = self.add(self.divide(0o204704333566, self.add(s, 0o211535527021)), 0o173433723377)
            return self.divide(t, self.add(self.multiply(u, s), _TANH_SCALE))
        rising = self._two_to(power, x & SIGN)
        falling = self.divide(ONE, rising)
        return self.divide(self.subtract(rising, falling), self.add(rising, falling))

    def cosf(self, x: int) -> int:
        return self.sinf(self.add(x, _HALF_PI))

    def sinf(self, x: int) -> int:
        m = x & MANTISSA
        e = exponent_of(x)
        if e <= -8:
            return x
        sign = x & SIGN
        if e > 27:
            self.memory.warn(cells.ANGLE_TOO_LARGE, 0, 0)
        if e > 36:
            return sign | 1024 * m & MAGNITUDE
        y = shifted(m, min(e, 30) + 5)  # the angle, with 32 bits after the point
        if e > -2:
            y %= 2 * _FIXED_PI
            if e > 30:  # the rest of the shift, which would not have fitted before
                y = (y << e - 30) % (2 * _FIXED_PI)
            if y >= _FIXED_PI:
                y -= _FIXED_PI
                sign ^= SIGN
            if y > _FIXED_HALF_PI:
                y = _FIXED_PI - y
            if y > _FIXED_SMALL_ANGLE:
                return self.cut(sign, _fixed_cosine(abs(_FIXED_HALF_PI - y)), -28)
            x = self.cut(sign, y >> 4, -28)
        q = y * y + (1 << 34) >> 35
        k = long_quotient(0o202273236275, y * y & MAGNITUDE, q + 0o310075742536)
        return self.multiply(self.cut(0, 2 * (k - 0o236610717605) + q >> 4, -27), x)

    def atanf(self, x: int) -> int:
        if exponent_of(x) <= -30:
            return x
        if exponent_of(x) > 26:
            return x & SIGN | _HALF_PI
        size = x & MAGNITUDE
        row = 0
        while row < 4 and size < _ATAN_STARTS[row]:
            row += 1
        if row < 4:
            reduced = self.divide(SIGN | _ATAN_B[row], self.add(size, _ATAN_A[row]))
            t = self.add(reduced, _ATAN_C[row])
            angle = _ATAN_ANGLES[row]
        else:
            t = self.multiply(size, 0o176517101123)
            angle = 0
        s = self.multiply(t, t)
        u = self.divide(SIGN | 0o170543147755, self.add(s, 0o174642612432))
        series = self.divide(t, self.add(self.add(u, 0o176673545053), s))
        return self.signf(self.add(series, angle), x)


def _fixed_cosine(y: int) -> int:
    """Return a cosine in fixed point, with 28 bits after the point. The angle `y` has 32."""
    q = upper_product(y, y) + (1 << 16) >> 17
    low = lower_product(y, y)
    divisor = q + 0o140450575062
    k = long_quotient(0o107367056521, low, divisor)
    remainder = low - lower_product(k, divisor) & MAGNITUDE
    h = 2 * (k + 0o245122165275) + q >> 2
    n = long_quotient(0o146305340704 - 2 * q - (q >> 1), ((q & 1) << 34) + 2 * (remainder >> 2), h)
    return (0o233642316731 - n >> 2) - q
