"""The 7090's arithmetic against its rules, stated here on exact fractions, and IBM's own values."""

from fractions import Fraction
from math import copysign, frexp, ldexp

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import emulator
from emulator.diagnostics import Fault
from emulator.machines.ibm7090 import decimals, numbers
from emulator.machines.ibm7090.arithmetic import Arithmetic
from emulator.machines.ibm7090.library import Library
from emulator.machines.ibm7090.numbers import HUGE, MINUS_ZERO, word_of
from tests.emulator.sample_decks import deck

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


def outcome(operation, *operands):
    arithmetic = Arithmetic()
    return word_of(getattr(arithmetic, operation)(*operands)), arithmetic.overflow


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
def test_a_term_that_the_host_rounds_away_still_counts(m, n, apart, sign, other_sign):
    a, b = sign * float(m), other_sign * ldexp(n, -apart)
    assert outcome("add", a, b) == outcome("add", b, a) == expected_sum(a, b)
    assert outcome("subtract", a, -b) == outcome("subtract", b, -a) == expected_sum(a, b)


@many
@given(reals_and_zeros, reals_and_zeros)
def test_a_product_is_the_exact_one_cut(a, b):
    assert outcome("multiply", a, b) == cut(Fraction(a) * Fraction(b), negative(a) != negative(b))


@many
@given(mantissas.map(lambda m: m | 1), signs)
def test_a_product_that_the_host_rounds_up_is_not_rounded_twice(m, sign):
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
    arithmetic, differ = Arithmetic(), negative(a) != negative(b)
    rules = [
        (arithmetic.add_integers, a + b, negative(a)),
        (arithmetic.subtract_integers, a - b, negative(a)),
        (arithmetic.multiply_integers, a * b, differ),
        (arithmetic.divide_integers, int(Fraction(a, b)) if b else 0, differ if b else negative(a)),
    ]
    for operation, exact, negative_zero in rules:
        result = operation(a, b)
        assert abs(result) == abs(exact) % 2**19
        assert word_of(arithmetic.cut_integer(result)) == integer_word(exact, negative_zero)
    assert (arithmetic.divide_check, arithmetic.overflow) == (not b, False)


@many
@given(reals_and_zeros)
def test_a_real_becomes_its_low_17_whole_bits(x):
    fraction, e = frexp(x)
    whole = int(ldexp(fraction, 27) if e > 27 else x)
    assert outcome("to_integer", x) == (integer_word(whole, negative(x)), False)


@many
@given(words)
def test_either_mode_holds_any_word(word):
    assert word_of(numbers.real_from_word(word)) == word_of(numbers.integer_from_word(word)) == word
    assert word_of(-numbers.real_from_word(word)) == word ^ 2**35


@many
@given(words, words | st.integers(0, 63))
def test_integers_compare_words_exactly(word, changes):
    def signed(word):
        return -(word % 2**35) if word >> 35 else word

    a, b = map(numbers.integer_from_word, (word, word ^ changes))
    difference, exact = Arithmetic().subtract_integers(a, b), signed(word) - signed(word ^ changes)
    assert (difference < 0, not difference, difference > 0) == (exact < 0, not exact, exact > 0)


def test_text_is_six_bits_to_a_character():
    assert numbers.word_from_text("A1(") == 0o210174606060
    assert list(map(numbers.text_of_word, numbers.words_from_text("IBM 7090"))) == [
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
    assert word_of(getattr(Library(Arithmetic()), function)(*map(float, arguments))) == word


def test_constants_are_converted_as_the_compiler_did():
    assert word_of(decimals.real_constant(".1")) == 0o175631463146
    assert decimals.real_constant("3.1415926500") != decimals.real_constant("3.14159265")
    assert [decimals.real_constant(text) for text in ("2.E38", "1.E-39", "0.E99")] == [
        None,
        None,
        0,
    ]


def test_silent_faults_are_warned_of_and_set_their_flags():
    topics = []
    arithmetic = Arithmetic(lambda topic, message: topics.append(topic))
    arithmetic.multiply(HUGE, 2.0)
    arithmetic.divide(1.0, 0.0)
    arithmetic.cut_integer(200000)
    assert topics == ["overflow", "division by zero", "wrap"]
    assert [arithmetic.test_overflow(), arithmetic.test_overflow()] == [True, False]
    assert [arithmetic.test_divide_check(), arithmetic.test_divide_check()] == [True, False]


def test_a_negative_power_of_a_tiny_real_halts_the_machine():
    with pytest.raises(Fault, match="halted"):
        Arithmetic().power(2.0**-100, -2)


@given(st.integers(0, 2**36 - 1), st.integers(-60, 60), st.integers(0, 2**36 - 1))
def test_a_loops_short_cuts_give_what_the_routines_do(word, apart, other):
    exponent = ((word >> 27) + apart) % 256 << 27
    data = f"{word | 1 << 26:012o}{other & ~(255 << 27) | exponent | 1 << 26:012o}"
    work = ["S=A+B", "D=A-B", "H=.25*A", "T=B*8.", "G=MAX1F(A,B)", "Q=MIN1F(A,B)", "Z=A-A"]
    ends = ("READ 1,A,B", "1 FORMAT(7O12)"), ("2 CONTINUE", "PRINT 1,A,S,D,H,T,G,Q,Z", "END")
    plain, looped = (
        emulator.run(deck(*ends[0], *loop, *work, *ends[1]), data, machine="7090").printer
        for loop in ((), ("DO 2 I=1,1",))
    )
    assert plain == looped != ""
