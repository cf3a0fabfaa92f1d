import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.printouts.figures import read_row, value_of


def figures(line):
    row = read_row("page", 1, line)
    return [f"({each.text})" if each.may_be_label else each.text for each in row.figures]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("DC\t15.7\t403.\t-95.\t.3000", ["15.7", "403.", "-95.", ".3000"]),
        ("-0.2606854E 02 4.0000E+03 1.5e-7", ["-0.2606854E 02", "4.0000E+03", "1.5e-7"]),
        ("1.0E+04.0308-1.2-3.4", ["1.0E+04", ".0308", "-1.2", "-3.4"]),
        ("$1,253,208. and -$4.50 or \N{MINUS SIGN}7", ["1,253,208.", "-4.50", "-7"]),
        ("| 1.5 | 2 |3.5|", ["1.5", "2", "3.5"]),
        ("1.5,2,3.25", ["1.5", "2", "3.25"]),
        ("l5.7 4O3. .30OO 1?3.4 12O. .O5", ["l5.7", "4O3.", ".30OO", "1?3.4", "12O.", ".O5"]),
        ("TOTAL......12.5 ----3", ["12.5", "3"]),
        ("SYSTEM OF 4 EQUATIONS", ["4"]),
        ("SYSTEMOF4EQUATIONS", ["(4)"]),
        ("TOTAL12.5 COST.25", ["12.5", ".25"]),
        ("Table 3.2 of the 5-line network, X1", ["(3.2)", "(5)", "(1)"]),
        ("(1) Case 2: 7", ["(1)", "(2)", "7"]),
        ("  - 37 -", []),
    ],
)
def test_a_line_is_read_as_its_figures_and_its_possible_labels(line, expected):
    assert figures(line) == expected


def test_spellings_of_one_number_have_one_value():
    assert len({value_of(text) for text in (".50", "0.5", "+.5", "5.0E-01", "0.05E 01")}) == 1
    assert len({value_of(text) for text in ("5", "50", "-5", ".5", "0.", "-0.", "5O")}) == 7


@given(st.text("0123456789 .,-+$EOlIS|X(", max_size=30))
def test_no_digit_is_lost_between_figures(line):
    found = "".join(figure.text for figure in read_row("page", 1, "X " + line).figures)
    assert [c for c in found if c.isdigit()] == [c for c in line if c.isdigit()]
