import math
import re
from decimal import Decimal

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import emulator
from emulator.machines.ibm1620 import routines as routines_1620
from emulator.machines.ibm7090 import routines as routines_7090
from emulator.ui.cli import main
from emulator.ui.explain.mathematics import exactly, settled
from tests.paths import GOLDEN

TRUNCATION = GOLDEN / "examples" / "truncation" / "printer.txt"


def invoke(*words):
    return CliRunner().invoke(main, ["explain", *words], catch_exceptions=False)


def explained(*words):
    """The lines, with each run of blanks as one."""
    result = invoke(*words)
    assert result.exit_code == 0, result.stderr
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def answer(*words):
    (line,) = (line for line in explained(*words) if line.startswith("The 1620 gets"))
    return Decimal(line.split()[-1])


def titles(*words):
    return [line.partition(": ")[2] for line in explained(*words) if line.startswith("Operation")]


@pytest.mark.parametrize("line", TRUNCATION.read_text().splitlines()[2:7])
def test_the_answer_is_ibms(line):
    expression, printed, _ = line.split()
    assert answer(expression) == Decimal(printed)


def test_operations_come_in_the_compilers_order():
    assert titles("-2.**3**2*4.+(+5.)/6.") == [
        "3**2",
        "2.**3**2",
        "-2.**3**2",
        "-2.**3**2*4.",
        "(5.)/6.",
        "-2.**3**2*4.+(5.)/6.",
    ]


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        (["2./3."], ["exact .6666666666666666...", "dropped .0000000066666666..."]),
        (["2./3.", "--digits=3"], ["kept .666 .666E+00"]),
        (["1./3.*3."], ["The true value is 1.", "It is off by -.00000001"]),
        (["1./3.*3.-1."], ["The true value is 0."]),
        (["SQRTF(2.)**2"], ["The true value is 2."]),
        (["2.+2."], ["gives 4.0000000 .40000000E+01", "That is the true value."]),
        (["(-7)/2"], ["exact -3.5", "kept -3 -0003", "dropped -.5"]),
        (["-123*456"], ["exact -56088", "kept -6088 -6088", "dropped -50000"]),
        (["-123*456", "--digits=8,5"], ["gives -56088 -56088"]),
        ([".999999999"], ["exact .999999999", "dropped .000000009"]),
        (["I=-2.9"], ["kept -2 -0002", "An integer has no fraction."]),
        (["2.**3."], ["exact 8.", "off by -.0000004"]),
        (["1.E20+1."], ["kept .10000000E+21", "dropped .1E+01"]),
        (["1./0."], ["Mathematics gives no value that can be written down."]),
    ],
)
def test_what_is_shown(words, lines):
    assert set(lines) <= set(explained(*words))


def test_the_missing_guard_digit_is_shown():
    assert any("cut to .9999999 first" in line for line in explained("1.-.99999999"))


def test_each_report_stands_under_its_own_operation():
    text = "\n".join(explained("1.E60*1.E60+1./0."))
    assert re.findall(r"Operation \d|ER \w+", text) == [
        *("Operation 1", "ER E3", "Operation 2", "ER E7", "Operation 3", "ER E1")
    ]


def test_variables_take_their_values_in_order_and_carry_the_true_one():
    words = ["R*W", "w=403", "R = 7500./W"]
    assert titles(*words) == ["7500./W", "R*W"]
    assert "The true value is 7500." in explained(*words)
    assert explained(*words[1:], words[0]) == explained(*words)
    assert answer("X0+X1", "X0=1.", "X1=2.") == 3


@pytest.mark.parametrize("words", [["-h*2.", "h=1."], ["--", "-2."], ["--digits=4", "---2"]])
def test_a_leading_minus_is_no_option(words):
    assert answer(*words) == -2


@pytest.mark.parametrize("option", ["-h", "--help"])
def test_help(option):
    assert invoke(option).stdout.startswith("Usage:")


@pytest.mark.parametrize("words", [[], ["1.", "+", "2."], ["1.", "--digts=3"], ["1.", ""]])
def test_usage_errors(words):
    assert invoke(*words).exit_code == 2


@pytest.mark.parametrize(
    ("words", "start"),
    [
        (["1.+2"], ":1:3: error: + stands between a real and an integer"),
        (["1.+" * 50 + "2"], ":1:150: error: + stands between"),
        (["2.*x"], ":1:4: error: X has no value"),
        (["X", "X=1.+Y"], ":2:6: error: Y has no value"),
        (["7,500."], ":1:2: error: a comma"),
        (["1.|2."], ":1:3: error: a record mark"),
        (["1." + "+1." * 90], ":1:265: error: an expression has at most"),
        (["1.+FOO(2.)"], ":1:4: error: there is no FUNCTION FOO"),
        (["SQRTF(4)"], ":1:1: error: SQRTF is given an integer"),
        ([" "], ": error: it is empty"),
    ],
)
def test_an_error_points_into_what_was_typed(words, start):
    result = invoke(*words)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith(f"expression{start}")


def expressions(constants, forms):
    def joined(inner):
        return st.builds(str.format, st.sampled_from(forms), inner, inner)

    return st.recursive(st.sampled_from(constants), joined, max_leaves=5)


OPERATORS = ["({}+{})", "({}-{})", "{}*{}", "{}/{}", "{}**{}", "(-{})", "ABSF({})"]
FUNCTIONS = [f"{name}F({{}})" for name in ("SQRT", "LOG", "EXP", "SIN", "COS", "ATAN")]
REALS = ["0.", "1.", "3.", ".999999999", "9.9E98", ".1E-99", "403.", "1.E-9", "1.5**7"]


@settings(max_examples=120, deadline=None)
@given(
    expressions(REALS, OPERATORS + FUNCTIONS) | expressions(["0", "1", "7", "9999"], OPERATORS),
    st.sampled_from([2, 8, 28]),
)
def test_any_expression_gets_the_answer_that_a_program_would(expression, digits):
    result = invoke(expression, f"--digits={digits}")
    if "MIXED MODE" in result.stderr:
        return
    name = "X" if "." in expression else "I"
    deck = "\n     1".join(re.findall(".{1,60}", f"      {name}={expression}")) + "\n      END"
    assert (
        answer(expression, f"--digits={digits}")
        == emulator.run(deck, digits=digits).variables[name]
    )
    assert max(map(len, result.stdout.splitlines())) < 200


@settings(max_examples=200, deadline=None)
@given(st.text("0123456789.+-*/()=, EIXF|\t'", max_size=8))
def test_any_text_gets_an_answer_or_an_error(text):
    result = invoke("--", text, "X=2.", "I=3")
    assert "The 1620 gets" in result.stdout or "error:" in result.stderr.lower()


@pytest.mark.parametrize("name", ["sin", "cos", "atan", "exp", "log", "sqrt"])
@pytest.mark.parametrize("x", [2**-30, 0.75, 3, 700])
def test_the_true_values_agree_with_the_hosts(name, x):
    assert float(exactly(name, [Decimal(x)])) == pytest.approx(getattr(math, name)(x), rel=1e-14)


def test_the_true_values_hold_far_beyond_the_longest_mantissa():
    half_turn = exactly("multiply", [4, exactly("atan", [1])])
    assert str(half_turn).startswith("3.14159265358979323846264338327950288419716939937510")
    assert settled(exactly("sin", [exactly("divide", [half_turn, 6])])) == Decimal(".5")


@pytest.mark.parametrize(
    "table",
    [
        routines_1620.OPERATIONS,
        routines_7090.OPERATIONS,
        routines_7090.BUILT_IN,
        routines_7090.LIBRARY,
    ],
)
def test_every_routine_has_its_mathematics(table):
    for routine in table.values():
        operands = [2] * len(routine.takes.rstrip("*"))
        assert exactly(routine.meaning, operands) is not None
