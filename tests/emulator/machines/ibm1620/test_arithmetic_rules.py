"""Holds the arithmetic to its rules, restated here in exact fractions, at every precision."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.library import Library
from emulator.machines.ibm1620.numbers import Precision

TEN = Fraction(10)
many = settings(max_examples=300)


def exponent_of(value):
    """The e for which the magnitude lies from .1 * 10**e up to 10**e."""
    exponent = len(str(abs(value.numerator))) - len(str(value.denominator))
    return exponent + (abs(value) >= TEN**exponent)


def cut_at(value, last_place):
    return math.trunc(value / TEN**last_place) * TEN**last_place


def cut(value, digits):
    return cut_at(value, exponent_of(value) - digits) if value else value


def settle(exact, digits, overflow, underflow):
    """The value, its sign and the reports that an exact result should give."""
    value = cut(exact, digits)
    if value and exponent_of(value) > 99:
        return (1 - TEN**-digits) * TEN**99 * (-1 if exact < 0 else 1), exact < 0, [overflow]
    if value and exponent_of(value) < -99:
        return 0, exact < 0, [underflow]
    return value, exact < 0, []


def operate(precision, name, *operands):
    reports = []
    arithmetic = Arithmetic(precision, reports.append)
    operation = getattr(arithmetic, name, None) or getattr(Library(arithmetic), name)
    with localcontext(arithmetic.context):
        result = operation(*operands)
    if isinstance(result, int):
        return result, reports
    return Fraction(result), result.is_signed(), reports


@st.composite
def reals(draw, count):
    """Operands that are often close together, zero, or at the ends of the range."""
    digits = draw(st.integers(2, 28))
    low, high = 10 ** (digits - 1), 10**digits - 1
    centre = draw(st.sampled_from([-99, -50, 0, 50, 99]) | st.integers(-99, 99))
    values = []
    for _ in range(count):
        mantissa = draw(st.integers(low, high) | st.sampled_from([0, low, low + 1, high]))
        near = st.integers(max(centre - 3, -99), min(centre + 3, 99))
        exponent = draw(near | near | st.integers(-99, 99))
        sign = draw(st.sampled_from("+-"))
        values.append(Decimal(f"{sign}{mantissa}E{exponent - digits}" if mantissa else f"{sign}0"))
    return Precision(digits, draw(st.integers(4, 10))), *values


@st.composite
def integers(draw):
    digits = draw(st.integers(4, 10))
    value = st.integers(1 - 10**digits, 10**digits - 1) | st.integers(-12, 12)
    return Precision(draw(st.integers(2, 28)), digits), draw(value), draw(value)


@many
@given(reals(2), st.sampled_from([("add", 1), ("subtract", -1)]))
def test_a_sum_loses_low_digits_before_it_is_formed(operands, operation):
    precision, a, b = operands
    name, sign = operation
    terms = [Fraction(a), sign * Fraction(b)]
    last_place = max((exponent_of(term) for term in terms if term), default=0) - precision.mantissa
    total = sum(cut_at(term, last_place) for term in terms)
    assert operate(precision, name, a, b) == settle(total, precision.mantissa, "E1", "E2")


@many
@given(reals(2))
def test_a_product_is_the_exact_one_cut(operands):
    precision, a, b = operands
    exact = Fraction(a) * Fraction(b)
    assert operate(precision, "multiply", a, b) == settle(exact, precision.mantissa, "E3", "E4")


@many
@given(reals(2))
def test_a_quotient_is_the_exact_one_cut(operands):
    precision, a, b = operands
    exact = Fraction(a) / Fraction(b) if b else TEN**100 * (-1 if a.is_signed() else 1)
    expected = settle(exact, precision.mantissa, "E5" if b else "E7", "E6")
    assert operate(precision, "divide", a, b) == expected


@many
@given(reals(1))
def test_a_root_is_the_largest_whose_square_fits(operands):
    precision, x = operands
    root, negative, reports = operate(precision, "sqrt", x)
    next_up = root + TEN ** (exponent_of(root) - precision.mantissa)
    assert root == cut(root, precision.mantissa)
    assert root**2 <= abs(Fraction(x)) < next_up**2
    assert (negative, reports) == (False, ["F6"] if x < 0 else [])


@many
@given(reals(1), st.integers(-12, 12))
def test_a_power_is_a_chain_of_products_on_two_more_digits(operands, count):
    precision, x = operands
    digits, base = precision.mantissa, Fraction(x)
    if not count:
        expected = (1, False, [])
    elif not base:
        huge = settle(TEN**100, digits, "G4", "")
        expected = (0, x.is_signed(), []) if count > 0 else huge
    else:
        product = factor = base if count > 0 else cut(1 / base, digits + 1)
        for _ in range(abs(count) - 1):
            last_place = exponent_of(product) + exponent_of(factor) - digits - 2
            product = cut_at(product * factor, last_place)
        expected = settle(product, digits, "G5", "G6")
    assert operate(precision, "power", x, count) == expected


@many
@given(integers())
def test_integers_keep_their_sign_and_low_digits(operands):
    precision, a, b = operands
    for name, exact in (("add", a + b), ("subtract", a - b), ("multiply", a * b)):
        kept = int(str(abs(exact))[-precision.integer :]) * (-1 if exact < 0 else 1)
        assert operate(precision, f"{name}_integers", a, b) == (kept, [])
    quotient = (math.trunc(Fraction(a, b)), []) if b else (10**precision.integer - 1, ["E8"])
    assert operate(precision, "divide_integers", a, b) == quotient


@many
@given(integers(), st.integers(0, 40))
def test_an_integer_power_sticks_at_the_largest_integer(operands, count):
    precision, base, _ = operands
    exact, top = base**count, 10**precision.integer - 1
    expected = (max(-top, min(exact, top)), ["G3"] if abs(exact) > top else [])
    assert operate(precision, "integer_power", base, count) == expected


@many
@given(reals(1), st.integers(-9999, 9999))
def test_conversions_drop_digits(operands, whole):
    precision, x = operands
    exact, top = math.trunc(Fraction(x)), 10**precision.integer - 1
    expected = (max(-top, min(exact, top)), ["E9"] if abs(exact) > top else [])
    assert operate(precision, "to_integer", x) == expected
    floated = cut(Fraction(whole), precision.mantissa)
    assert operate(precision, "to_real", whole) == (floated, whole < 0, [])
