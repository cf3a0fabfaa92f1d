"""The 7090's arithmetic against its rules, stated here on exact fractions, and IBM's own values."""

import random
from fractions import Fraction
from math import copysign, frexp, ldexp

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from emulator.machines.ibm7090 import arithmetic as arithmetic_module
from emulator.machines.ibm7090 import characters, decimals, library, memory, numbers
from emulator.machines.ibm7090.library import Library
from emulator.machines.ibm7090.memory import DIVIDE_CHECK, OVERFLOW, Memory
from emulator.machines.ibm7090.numbers import MAGNITUDE, SIGN
from emulator.machines.ibm7090.routines import BUILT_IN, CUT, DIVIDE_FURTHER, LIBRARY, OPERATIONS
from emulator.machines.ibm7090.words import integer_of, real_of, word_of
from emulator.native.program import NativeProgram

HUGE = real_of(MAGNITUDE)
MINUS_ZERO = integer_of(SIGN)

many = settings(max_examples=300)

mantissas = st.integers(2**26, 2**27 - 1) | st.sampled_from([2**26, 2**26 + 1, 2**27 - 1])
exponents = st.integers(-128, 127) | st.integers(-30, 30) | st.sampled_from([-128, -127, 126, 127])
signs = st.sampled_from([1, -1])
reals = st.builds(lambda s, m, e: s * ldexp(m, e - 27), signs, mantissas, exponents)
reals_and_zeros = st.one_of(reals, reals, reals, st.sampled_from([0.0, -0.0]))
integers = st.integers(-131071, 131071) | st.sampled_from([0, MINUS_ZERO, 1, -1, 131071, -131071])
words = st.integers(0, 2**36 - 1)


def negative(value):
    return value is MINUS_ZERO or copysign(1, value) < 0


def cut(exact, negative_zero=False):
    """The word and the overflow flag that an exact value leaves."""
    sign = (exact < 0 if exact else negative_zero) << 35
    size = abs(exact)
    e = size.numerator.bit_length() - size.denominator.bit_length()
    e += size >= Fraction(2) ** e
    if not exact or e < -128:
        return sign, False
    if e > 127:
        return sign | 2**35 - 1, True
    return sign | e + 128 << 27 | int(size * Fraction(2) ** (27 - e)), False


def new_library(report=lambda kind, first, second: None):
    return Library(Memory(report))


def outcome(operation, *operands):
    routines = new_library()
    return getattr(routines, operation)(*map(word_of, operands)), routines.memory.words[OVERFLOW]


def expected_sum(a, b):
    if a and b and abs(frexp(a)[1] - frexp(b)[1]) >= 54:
        return cut(Fraction(max(a, b, key=abs)))
    return cut(Fraction(a) + Fraction(b), negative(a))


@many
@given(reals_and_zeros, reals_and_zeros)
@example(-1.0, 1.0)
@example(HUGE, HUGE)
def test_a_sum_is_the_exact_one_cut(a, b):
    assert outcome("add", a, b) == outcome("subtract", a, -b) == expected_sum(a, b)


@many
@given(mantissas, mantissas, st.integers(24, 57), signs, signs)
@example(2**26, 2**27 - 1, 54, 1, -1)
@example(2**26, 2**26, 53, 1, -1)
def test_a_term_far_below_the_other_still_counts(m, n, apart, sign, other_sign):
    a, b = sign * float(m), other_sign * ldexp(n, -apart)
    assert outcome("add", a, b) == outcome("add", b, a) == expected_sum(a, b)
    assert outcome("subtract", a, -b) == outcome("subtract", b, -a) == expected_sum(a, b)


@many
@given(reals_and_zeros, reals_and_zeros)
def test_a_product_is_the_exact_one_cut(a, b):
    assert outcome("multiply", a, b) == cut(Fraction(a) * Fraction(b), negative(a) != negative(b))


@many
@given(mantissas.map(lambda m: m | 1), signs)
def test_a_product_that_ends_in_ones_is_not_rounded_up(m, sign):
    n = -pow(m, -1, 2**27) % 2**27  # the product ends in 27 ones
    assert outcome("multiply", sign * float(m), float(n)) == cut(Fraction(sign * m * n))


@many
@given(reals_and_zeros, reals)
def test_a_quotient_is_the_exact_one_cut(a, b):
    assert outcome("divide", a, b) == cut(Fraction(a) / Fraction(b), negative(a) != negative(b))


@many
@given(mantissas.map(lambda m: m | 1), st.sampled_from([1, -1, 2, -2]))
def test_a_quotient_a_hair_from_a_real_falls_on_the_right_side(n, miss):
    quotient = miss * pow(n, -1, 2**27) % 2**27
    m = (quotient * n - miss) >> 27
    assert outcome("divide", float(m), float(n)) == cut(Fraction(m, n))


def integer_word(exact, negative_zero):
    return (exact < 0 if exact else negative_zero) << 35 | abs(exact) % 2**17 << 18


@many
@given(integers, integers)
def test_integers_wrap_at_19_bits_and_are_stored_with_17(a, b):
    arithmetic, differ = new_library(), negative(a) != negative(b)
    rules = [
        (arithmetic.add_integers, a + b, negative(a)),
        (arithmetic.subtract_integers, a - b, negative(a)),
        (arithmetic.multiply_integers, a * b, differ),
        (arithmetic.divide_integers, int(Fraction(a, b)) if b else 0, differ if b else negative(a)),
    ]
    for operation, exact, negative_zero in rules:
        result = operation(word_of(a), word_of(b))
        assert abs(integer_of(result)) == abs(exact) % 2**19
        assert arithmetic.cut_integer(result) == integer_word(exact, negative_zero)
    assert (arithmetic.memory.words[DIVIDE_CHECK], arithmetic.memory.words[OVERFLOW]) == (
        not b,
        False,
    )


@many
@given(reals_and_zeros)
def test_a_real_becomes_its_low_17_whole_bits(x):
    fraction, e = frexp(x)
    whole = int(ldexp(fraction, 27) if e > 27 else x)
    assert outcome("to_integer", x) == (integer_word(whole, negative(x)), False)


@many
@given(words)
def test_either_mode_holds_any_word(word):
    assert word_of(real_of(word)) == word_of(integer_of(word)) == word


@many
@given(words, words | st.integers(0, 63))
def test_integers_compare_words_exactly(word, changes):
    def signed(word):
        return -(word % 2**35) if word >> 35 else word

    difference = new_library().subtract_integers(word, word ^ changes)
    size = numbers.magnitude_of(difference)
    assert (-size if difference & SIGN else size) == signed(word) - signed(word ^ changes)


def test_text_is_six_bits_to_a_character():
    assert characters.word_from_text("A1(") == 0o210174606060
    assert list(map(characters.text_of_word, characters.words_from_text("IBM 7090"))) == [
        "IBM 70",
        "90    ",
    ]


@pytest.mark.parametrize(
    ("function", "arguments", "word"),
    [
        ("sqrtf", [2], 0o201552023631),
        ("sqrtf", [4], 0o202400000000),
        ("logf", [10], 0o202446566156),
        ("logf", [1], 0o400000000000),
        ("log10f", [10], 0o200777777776),
        ("real_power", [3, 2], 0o204437777776),
        ("expf", [1], 0o202533741242),
        ("expf", [-1], 0o177570552616),
        ("sinf", [0.125], 0o175776525673),
        ("sinf", [1], 0o200656652443),
        ("sinf", [3], 0o176441007032),
        ("cosf", [1], 0o200424505005),
        ("atanf", [0.125], 0o175775267247),
        ("atanf", [1], 0o200622077323),
        ("tanhf", [0.125], 0o175775263114),
        ("tanhf", [1], 0o200605737255),
    ],
)
def test_the_library_gives_ibms_words(function, arguments, word):
    assert outcome(function, *map(float, arguments))[0] == word


def test_constants_are_converted_as_the_compiler_did():
    assert decimals.real_constant(".1") == 0o175631463146
    assert decimals.real_constant("3.1415926500") != decimals.real_constant("3.14159265")
    assert [decimals.real_constant(text) for text in ("2.E38", "1.E-39", "0.E99")] == [
        None,
        None,
        0,
    ]


@many
@given(st.integers(0, MAGNITUDE), st.integers(0, MAGNITUDE), st.integers(2**20, 2**36))
def test_the_long_product_and_quotient_are_exact(a, b, divisor):
    assert numbers.upper_product(a, b) == a * b >> 18
    assert numbers.lower_product(a, b) == a * b & MAGNITUDE
    assert numbers.long_quotient(a, b, divisor) == ((a << 35) + b) // divisor


ROUTINES = [*OPERATIONS.values(), *BUILT_IN.values(), *LIBRARY.values(), DIVIDE_FURTHER, CUT]


@pytest.mark.parametrize(
    "routine", {each.name: each for each in ROUTINES}.values(), ids=lambda each: each.name
)
def test_a_routine_gives_the_same_word_natively_for_any_words(routine):
    """This fails if one of the routine's values does not fit in 64 bits."""
    routines = new_library()
    function, count = getattr(routines, routine.name), len(routine.takes.rstrip("*"))
    source = f"def main(a, b): return function({', '.join('ab'[:count])})"
    modules = [arithmetic_module, library, memory, numbers]
    native = NativeProgram(source, "main", {"function": function}, modules, routines.memory.words)
    rng = random.Random(7090)

    def any_word():
        bits = rng.getrandbits(36)
        real = bits & ~(255 << 27) | rng.randint(110, 170) << 27 | 1 << 26
        edges = [0, SIGN, MAGNITUDE, bits & SIGN | 1 << rng.randrange(35)]
        return rng.choice([bits, real, real, bits >> rng.randint(18, 35) << 18, rng.choice(edges)])

    for _ in range(400):
        a, b = any_word(), any_word()
        assert native(a, b) == function(*(a, b)[:count]), (oct(a), oct(b))
