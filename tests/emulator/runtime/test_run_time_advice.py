"""Warnings for what the 1620 passed in silence, and faults where it would have run wild."""

from decimal import Decimal

import pytest

import emulator
from tests.emulator.sample_decks import deck, places


def thrice(*statements, declarations=(), data=None):
    return emulator.run(
        deck(*declarations, "DO 99 NN=1,3", *statements, "99 CONTINUE", "END"), data
    )


def test_an_unset_variable_reads_as_zero_with_one_warning_for_each_variable():
    result = thrice("X=1.+Y", "I=J", "Z=Y")
    assert (result.variables["X"], result.variables["I"], result.variables["Y"]) == (1, 0, None)
    assert places(result.warnings) == [(2, 12), (3, 9)]
    assert result.warnings[0].message == "Y is used but never set"


def test_an_unset_element_is_named():
    (warning,) = thrice("I=2", "X=A(I,3)", "A(1,1)=X", declarations=["DIMENSION A(2,3)"]).warnings
    assert warning.message.startswith("A(2,3) is used before")


def test_a_variable_set_to_zero_is_set():
    assert thrice("X=0.", "I=0", "Y=X", "J=I").warnings == []


def test_wraparound_is_mentioned_once():
    (warning,) = thrice("I=200*300").warnings
    assert "60000 has more than 4 digits, and becomes 0" in warning.message


def test_a_subscript_outside_its_array_reaches_the_neighbour():
    result = thrice("I=3", "A(I)=5.", declarations=["DIMENSION A(2),B(2)"])
    assert result.variables["B"] == [5, None]
    assert [w.message for w in result.warnings] == ["A(3) is outside A(2), and lands on B(1)"]


def test_a_dummy_array_has_the_bounds_of_the_array_that_was_passed():
    fill = deck("SUBROUTINE FILL(V,N)", "DIMENSION V(1)", "V(N)=1.", "RETURN", "END")
    main = deck("DIMENSION A(5),B(2)", "CALL FILL(A,N)", "END")
    assert emulator.run(main.replace(",N", ",5") + fill).warnings == []
    (warning,) = emulator.run(main.replace(",N", ",6") + fill).warnings
    assert "lands on B(1)" in warning.message


@pytest.mark.parametrize(
    ("layout", "warned"), [("I3", 1), ("2HAB,I3", 1), ("1H0,I3", 0), ("I5", 0)]
)
def test_a_character_lost_to_carriage_control(layout, warned):
    result = thrice("I=125", "PRINT 1,I", f"1 FORMAT({layout})")
    assert ["carriage control" in w.message for w in result.warnings] == [True] * warned


def test_each_er_message_is_explained_once_at_its_card():
    result = thrice("X=0.", "Y=1./X", "Z=SQRTF(-Y)")
    assert result.printer == "ER E7\nER F6\n" * 3
    assert [(w.line, w.ibm) for w in result.warnings] == [(3, "ER E7"), (4, "ER F6")]


def read(layout, card, names="X,Y"):
    return emulator.run(deck(f"READ 1,{names}", f"1 FORMAT({layout})", "END"), card + "\n")


@pytest.mark.parametrize(
    ("layout", "card", "column", "cause"),
    [
        ("2I4", "12     7", 3, "blanks after it are zeros"),
        ("2E8.2", "1.5E+2       1.5", 7, "blanks after it are zeros"),
        ("2F8.0", "5             1.", 2, "blanks after it are zeros"),
        ("2F8.0", "1.5\t2.5", 4, "tab"),
        ("2F8.0", "1.5,2.5", 4, "comma"),
        ("2F8.0", "1.5 2.5", 4, "do not separate"),
        ("2F8.0", "      1.25    3.", 7, "1.25 straddles"),
        ("2F8.0", "      1.      403.", 15, "403. straddles"),
        ("2F8.0", "     1O.      3.", 7, "letter O"),
        ("2F8.0", "     l0.      3.", 6, "letter l"),
        ("2I4", "1E+2   7", 1, "before the last sign"),
        ("I2,2X,I2", "12\t 345", 3, "tab stands between"),
        ("I2,1X,I2", "12,34", 3, "comma stands between"),
        ("F5.0,5X,F5.0", "  12.   123.5", 9, "123.5 straddles the start"),
        ("I2,2X,I2", "12 -34", 4, "-34 straddles the start"),
        ("2I4", "   112345", 5, "12345 straddles the end"),
        ("2I4", "   1    5", 9, "just past its field"),
        ("2F8.0", "1.5E2", 4, "no exponent"),
        ("2A4", "WHO?", 4, "has no character '?'"),
    ],
)
def test_mistyped_data_gets_a_warning_at_its_card_and_column(layout, card, column, cause):
    (warning,) = [warning for warning in read(layout, card).warnings if warning.ibm is None]
    assert (warning.path, warning.line, warning.column) == ("<data>", 1, column)
    assert cause in warning.message


@pytest.mark.parametrize(
    ("layout", "card"),
    [
        ("2I4", "12345678"),
        ("2I4", "  121234"),
        ("2F8.0", "1.5     2.5"),
        ("2F4.0", "403.717."),
        ("2F8.2", ""),
        ("2I4", "0   0"),
        ("F4.1,I2", " 1.512"),
        ("I4,A4", "  12ABCD"),
        ("I2,9X,I2", "12SMITH, J.34"),
        ("I2,4X,I4", "12  561234"),
        ("I2,4X,F4.1", "12 3.512.5"),
        ("2I4", "   1    1234   7"),
        ("2E8.2", "  1.5E+2   15E-1"),
    ],
)
def test_sound_data_gets_none(layout, card):
    assert read(layout, card).warnings == []


def test_an_integer_too_long_to_read_is_explained():
    (warning,) = read("I6", "123456", names="I").warnings
    assert (warning.ibm, "has 4 digits" in warning.message) == ("ER F7", True)


def test_a_line_far_longer_than_a_card_is_cut_with_a_warning():
    result = read("2I4", "1" * 200_000 + "X ", names="I,J")
    assert (result.variables, places(result.warnings)) == ({"I": 1111, "J": 1111}, [(1, 81)])


def test_the_same_slip_on_later_cards_is_summed_up():
    first, rest = thrice("READ 1,I", "1 FORMAT(I4)", data="1\n2\n3\n").warnings
    assert (first.line, rest.message) == (1, "the same again on 2 later cards (lines 2, 3)")


@pytest.mark.parametrize(
    ("statements", "line", "cause"),
    [
        (("DIMENSION A(2)", "I=500", "A(I)=1.", "END"), 5, "outside the program's variables"),
        (("DIMENSION A(2)", "DO 2 I=1,9", "2 A(I)=1.", "X=1.", "END"), 4, "I was destroyed"),
        (("I=3", "GO TO (2,2),I", "2 END"), 4, "its index is 3"),
        (("I=0", "GO TO (2,2),I", "2 END"), 4, "its index is 0"),
        (("CALL A(1)", "END", "SUBROUTINE A", "RETURN", "END"), 3, "takes 0 arguments"),
        (("I=1", "PRINT 2,I", "2 FORMAT(1X)", "END"), 4, "no field"),
        (("ACCEPT 1", "END"), 3, "no typed line"),
        (("CALL LINK (GONE)", "END"), 3, "stored as GONE"),
    ],
)
def test_a_fault_names_its_card_and_keeps_the_output_so_far(statements, line, cause):
    result = emulator.run(deck("PRINT 1", "1 FORMAT(7H SO FAR)", *statements))
    assert (result.printer, result.fault.line) == ("SO FAR\n", line)
    assert cause in result.fault.message


@pytest.mark.parametrize(
    "endless", [("1 GO TO 1",), ("PUNCH 1,(I,I=1,9999)", "1 FORMAT(I4)")], ids=["jump", "list"]
)
def test_max_statements_bounds_any_loop(endless):
    fault = emulator.run(deck(*endless, "END"), max_statements=50).fault
    assert (fault.line, "limit of 50 statements" in fault.message) == (1, True)


def test_max_statements_allows_exactly_so_many():
    program = deck("X=.5", "X=X+X", "END")
    assert emulator.run(program, max_statements=3).fault is None
    assert emulator.run(program, max_statements=1).variables == {"X": Decimal(".5")}
