"""The built-in and library functions, to the last bit. Each has its FORTRAN name in small letters.

IBM's routines work in fixed point, so most steps here are on whole numbers, and the octal
constants are the coefficients of their rational approximations.
"""

from math import copysign, ldexp, trunc

from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.numbers import (
    MAGNITUDE,
    SIGN_BIT,
    Number,
    is_negative,
    magnitude_bits,
    negate_integer,
    real_from_word,
    split_real,
    word_of,
)
from emulator.machines.ibm7090.numbers import integer_from_bits as _integer

_LN_2 = real_from_word(0o200542710277)
_LOG10_E = real_from_word(0o177674557305)
_LOG2_E = 0o270524354513  # times 2**34
_ROOT_HALF = 0o132404746316  # times 2**34
_LARGEST_FOR_EXP = real_from_word(0o207540071260)
_HALF_PI = real_from_word(0o201622077325)
_FIXED_PI, _FIXED_HALF_PI, _FIXED_SMALL_ANGLE = 0o144417665210, 0o62207732503, 0o11463146314

_TANH_IS_X, _TANH_IS_ONE = real_from_word(0o165544410070), real_from_word(0o204544410070)
_TANH_TERMS = tuple(
    map(real_from_word, (0o203561250731, 0o204704333566, 0o211535527021, 0o173433723377))
)
# From which argument a row applies, three terms that reduce it, and the angle that is taken off.
_ATAN_ROWS = [
    tuple(map(real_from_word, row))
    for row in (
        (0o202537532534, 0o176551074172, 0o176531427747, 0o173730570600, 0o201545343022),
        (0o201461055415, 0o200447464721, 0o176676654157, 0o175602761366, 0o201414052216),
        (0o200447464721, 0o201461055415, 0o177625431617, 0o176617307170, 0o200545343022),
        (0o176551074172, 0o202537532534, 0o201546070234, 0o177714301134, 0o177545343022),
    )
]
_ATAN_SCALE = real_from_word(0o176517101123)
_ATAN_TERMS = tuple(map(real_from_word, (0o170543147755, 0o174642612432, 0o176673545053)))


def _rank(value: Number) -> int:
    """7090: words are compared, so -0 is below +0."""
    word = word_of(value)
    return MAGNITUDE - word if word & SIGN_BIT else word


def _shifted(whole: int, places: int) -> int:
    return whole << places if places >= 0 else whole >> -places


class Library:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic, self._warn, self._cut = arithmetic, arithmetic.warn, arithmetic.cut
        self._add, self._subtract = arithmetic.add, arithmetic.subtract
        self._multiply, self._divide = arithmetic.multiply, arithmetic.divide
        self.absf = abs
        self.floatf = arithmetic.to_real
        self.xfixf = self.xintf = arithmetic.to_integer

    def xabsf(self, value: int) -> int:
        return negate_integer(value) if is_negative(value) else value

    def intf(self, x: float) -> float:
        return copysign(trunc(x), x)

    def signf(self, x: float, sign: float) -> float:
        return -x if is_negative(x) != is_negative(sign) else x

    def xsignf(self, value: int, sign: int) -> int:
        return negate_integer(value) if is_negative(value) != is_negative(sign) else value

    def dimf(self, a: float, b: float) -> float:
        return max(0.0, self._subtract(a, b))

    def xdimf(self, a: int, b: int) -> int:
        return max(0, self._arithmetic.subtract_integers(a, b))

    def modf(self, a: float, b: float) -> float:
        return self._add(self._multiply(self.intf(self._divide(-a, b)), b), a) or 0.0

    def xmodf(self, a: int, b: int) -> int:
        if not b:
            self._arithmetic.divided_by_zero("XMODF divides by zero; the result is zero")
        return _integer(is_negative(a), magnitude_bits(a) % magnitude_bits(b) if b else 0)

    def max1f(self, a: float, b: float, *more: float) -> float:
        greater = (b if b > a else a) or max(a, b, key=_rank)
        return self.max1f(greater, *more) if more else greater

    def min1f(self, a: float, b: float, *more: float) -> float:
        lesser = (b if b < a else a) or min(a, b, key=_rank)
        return self.min1f(lesser, *more) if more else lesser

    def xmax0f(self, *values: int) -> int:
        return max(values) or max(values, key=_rank)

    def xmin0f(self, *values: int) -> int:
        return min(values) or min(values, key=_rank)

    def max0f(self, *values: int) -> float:
        return self.floatf(self.xmax0f(*values))

    def min0f(self, *values: int) -> float:
        return self.floatf(self.xmin0f(*values))

    def xmax1f(self, *values: float) -> int:
        return self.xfixf(self.max1f(*values))

    def xmin1f(self, *values: float) -> int:
        return self.xfixf(self.min1f(*values))

    def sqrtf(self, x: float) -> float:
        if x <= 0:
            if x:
                self._warn("root", "the root of a negative number; the result is that number")
            return x
        m, e = split_real(x)
        if e % 2:
            a = 128 * m + 18
            p = 14 * a
            guess, low = (p >> 4) + 0o107250456615, p % 16 << 31
        else:
            a = 256 * m + 37
            p = 37 * a
            guess, low = (p >> 6) + 0o154000000000, (p % 64 << 29) + (a >> 6)
        # Two of Newton's steps. 7090: each takes in the bits that the last left in a register.
        quotient, remainder = divmod((a << 14) + (low >> 21), guess)
        doubled = (quotient << 21) + guess
        low = (doubled % 2 << 34) + (remainder % 2**14 << 20) + (low % 2**21 >> 1)
        guess = doubled >> 1 | 0o7777777
        return ldexp((((a << 35) + low) // guess + guess) >> 9, (e + 1) // 2 - 27)

    def logf(self, x: float) -> float:
        if x <= 0:
            what = "a negative number; its magnitude is used" if x else "zero; the result is zero"
            self._warn("logarithm", f"the logarithm of {what}")
        return self._multiply(self._log2(x), _LN_2) if x else x

    def log10f(self, x: float) -> float:
        return self._multiply(self.logf(x), _LOG10_E)

    def _log2(self, x: float) -> float:
        m, e = split_real(x)
        n = 128 * m - _ROOT_HALF
        z = (abs(n) << 29) // (128 * m + _ROOT_HALF)
        p = 25 * (z * z >> 28)
        u = 0o4116753015 - (p >> 6)
        w = ((0o2073464641 << 32) + (p % 64 << 26)) // u - u + 0o42011037513
        t = (w >> 7) * z >> 26
        total = (2 * e - 1 << 26) + (-t if n < 0 else t)
        return self._cut((total or n) < 0, abs(total), -27)  # 7090: so LOGF(1.) is -0

    def expf(self, x: float) -> float:
        if abs(x) > _LARGEST_FOR_EXP:
            return self._arithmetic.overflowed() if x > 0 else 0.0
        m, e = split_real(x)
        return self._two_to(_shifted(m * _LOG2_E, e - 26), is_negative(x))

    def _two_to(self, power: int, negative: bool) -> float:
        """2 to the power / 2**35, or to minus that."""
        sign = -1 if negative else 1
        f = (power & MAGNITUDE) >> 4
        g = f * f >> 35
        k = ((0o46477071523 << 35) + (f * f & MAGNITUDE)) // (g + 0o127325604305)
        d = (g * 0o10676467774 >> 31) - k + 0o237214030720 - sign * f
        r = ((f << 27) + 0o403000000) // d
        return self._cut(False, 2**26 + sign * r, sign * (power >> 35) - 26)

    def real_power(self, base: float, exponent: float) -> float:
        if not base:
            return self._arithmetic.zero_to_a_power(base, exponent)
        if base < 0:
            self._warn("root", "a real power of a negative number; its magnitude is used")
        p = self._multiply(self._log2(base), exponent)
        if abs(p) >= 128:
            return self._arithmetic.overflowed() if p > 0 else 0.0
        return self._two_to(int(ldexp(abs(p), 35)), is_negative(p))

    def tanhf(self, x: float, after_division: bool = False) -> float:
        """7090: the routine takes in the exponent of whatever was left in the MQ register.

        After a division or a READ that is the argument's own, and otherwise mostly 27 less.
        """
        if abs(x) < _TANH_IS_X:
            return x
        if abs(x) >= _TANH_IS_ONE:
            return copysign(1.0, x)
        add, multiply, divide = self._add, self._multiply, self._divide
        m, e = split_real(x)
        left_over = e + (128 if after_division else 101)
        power = _shifted((256 * m + left_over) * _LOG2_E, e - 34)
        if power < 2**33:
            scale, a, b, c = _TANH_TERMS
            t = multiply(x, scale)
            s = multiply(t, t)
            return divide(t, add(multiply(add(divide(a, add(s, b)), c), s), scale))
        rising = self._two_to(power, x < 0)
        falling = divide(1.0, rising)
        return divide(self._subtract(rising, falling), add(rising, falling))

    def tanhf_after_division(self, x: float) -> float:
        return self.tanhf(x, after_division=True)

    def cosf(self, x: float) -> float:
        return self.sinf(self._add(x, _HALF_PI))

    def sinf(self, x: float) -> float:
        m, e = split_real(x)
        if not m or e <= -8:
            return x
        negative = x < 0
        if e > 27:
            self._warn("angle", "the angle is too large for its sine or cosine to have any digits")
        if e > 36:
            return real_from_word(negative * SIGN_BIT | 1024 * m & MAGNITUDE)
        y = _shifted(m, e + 5)  # the angle times 2**32
        if e > -2:
            half_turns, y = divmod(y, _FIXED_PI)
            negative ^= half_turns % 2 == 1
            if y > _FIXED_HALF_PI:
                y = _FIXED_PI - y
            if y > _FIXED_SMALL_ANGLE:
                return self._cut(negative, _fixed_cosine(abs(_FIXED_HALF_PI - y)), -28)
            x = self._cut(negative, y >> 4, -28)
        q = y * y + 2**34 >> 35
        k = ((0o202273236275 << 35) + (y * y & MAGNITUDE)) // (q + 0o310075742536)
        return self._multiply(ldexp(2 * (k - 0o236610717605) + q >> 4, -27), x)

    def atanf(self, x: float) -> float:
        size = abs(x)
        if size < 2**-30:
            return x
        if size >= 2**26:
            return copysign(_HALF_PI, x)
        add, divide = self._add, self._divide
        for start, a, b, c, angle in _ATAN_ROWS:  # noqa: B007
            if size >= start:
                t = add(divide(-b, add(size, a)), c)
                break
        else:
            t, angle = self._multiply(size, _ATAN_SCALE), 0.0
        a, b, c = _ATAN_TERMS
        s = self._multiply(t, t)
        return copysign(add(divide(t, add(add(divide(-a, add(s, b)), c), s)), angle), x)


def _fixed_cosine(y: int) -> int:
    """2**28 times the cosine of y / 2**32."""
    q = y * y + 2**34 >> 35
    k, r = divmod((0o107367056521 << 35) + (y * y & MAGNITUDE), q + 0o140450575062)
    h = 2 * (k + 0o245122165275) + q >> 2
    a = 0o146305340704 - 2 * q - (q >> 1)
    n = ((a << 35) + (q % 2 << 34) + 2 * (r >> 2)) // h
    return (0o233642316731 - n >> 2) - q
