"""How a stack of cards falls into programs, data and jobs."""

from itertools import permutations

import pytest

import emulator
from tests.emulator.sample_decks import deck, places

MAIN = deck("READ 1,I", "CALL TWICE(I)", "J=NEXT(I)", "1 FORMAT(I6)", "END")
TWICE = deck(">C     DOUBLES", ">", "SUBROUTINE TWICE(K)", "K=2*K", "RETURN", "END")
NEXT = deck("FUNCTION NEXT(K)", "NEXT=K+1", "RETURN", "END")
TITLE = deck("READ 1", "PUNCH 1", "1 FORMAT(20H....................)", "END")


@pytest.mark.parametrize("units", list(permutations([MAIN, TWICE, NEXT])))
def test_program_units_come_in_any_order(units):
    result = emulator.run("".join(units) + "    20\n")
    assert (result.variables, result.warnings) == ({"I": 40, "J": 41}, [])


@pytest.mark.parametrize("card", ["COSTS FOR 1967", "FUNCTION TABLE", "", "     11", "* NOTE"])
def test_data_begins_at_the_first_card_that_opens_no_unit(card):
    assert emulator.run(f"{TITLE}{card}\nMORE\n").punch == card + "\n"


def test_separate_data_is_data_whatever_it_looks_like():
    assert emulator.run(TITLE, "      SUBROUTINE A\n").punch == "      SUBROUTINE A\n"


def test_separate_data_replaces_the_decks_own_with_a_warning():
    result = emulator.run(TITLE + "OWN\n", "GIVEN\n")
    assert (result.punch, places(result.warnings)) == ("GIVEN\n", [(5, 1)])


@pytest.mark.parametrize(("opening", "punched"), [("ZZJOB\nZZFORX5\n", ""), ("", "ZZZZ\n")])
def test_zzzz_ends_separate_data_only_in_a_deck_from_a_listing(opening, punched):
    assert emulator.run(opening + TITLE, "ZZZZ\n").punch == punched


def test_a_missing_end_is_supplied():
    result = emulator.run(deck("READ 1,I", "1 FORMAT(I2)"), "42\n")
    assert result.variables == {"I": 42}
    assert ["without an END" in warning.message for warning in result.warnings] == [True]


def test_one_fandk_card_serves_a_whole_bare_deck():
    result = emulator.run("*FANDK1206\n" + MAIN + TWICE + NEXT + "123456\n")
    assert result.variables == {"I": 246912, "J": 246913}


@pytest.mark.parametrize(("digits", "third"), [(None, "0.333"), (5, "0.33333"), ((2, 9), "0.33")])
def test_digits_overrides_fandk(digits, third):
    result = emulator.run(deck("*FANDK0304", "X=1./3.", "END"), digits=digits)
    assert str(result.variables["X"]) == third


def test_a_linked_program_must_have_the_same_lengths():
    stored = deck("||JOB", "||FOR 5", "*LDISKLONG", "*FANDK1206", "END")
    result = emulator.run(stored + deck("||FORX5", "CALL LINK (LONG)", "END"))
    assert (result.console, result.fault.line) == (" ERROR L 6\n", 7)


def test_a_second_main_program_is_not_taken_for_data_in_silence():
    (warning,) = emulator.run(deck("I=1", "END", "J=2", "END")).warnings
    assert (warning.line, "taken as data" in warning.message) == (3, True)


def test_a_subprogram_after_the_data_is_pointed_out():
    (warning,) = emulator.run(TITLE + "COSTS\n  12\n" + NEXT).warnings
    assert (warning.line, "subprogram is taken as data" in warning.message) == (7, True)


@pytest.mark.parametrize("digits", [29, (8, 3), (8, 4, 4), "8", 8.0])
def test_digits_that_are_no_lengths_are_refused(digits):
    with pytest.raises(ValueError, match="2 to 28"):
        emulator.run(TITLE, digits=digits)


def test_cards_after_the_end_of_a_job_are_not_skipped_in_silence():
    (warning,) = emulator.run(deck("||JOB", "||FORX5", "END", "||||", ">  12")).warnings
    assert (warning.line, "skips" in warning.message) == (5, True)


def test_a_subprogram_without_ldisk_is_not_found():
    job = "||JOB\n||FOR 5\n" + NEXT + "||FORX5\n" + deck("I=NEXT(1)", "END")
    with pytest.raises(emulator.DeckError, match=r"(?s)no FUNCTION NEXT.*\*LDISK"):
        emulator.run(job)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no program here"),
        ("C ONLY A COMMENT\n", "no program here"),
        (NEXT, "no main program"),
        ("||JOB\n||XEQSGONE\n", "no program is stored under the name GONE"),
        ("||JOB\n||SPS\n      TF A,B\n", "SPS assembly"),
    ],
)
def test_a_deck_with_nothing_to_run_says_so(text, cause):
    with pytest.raises(emulator.DeckError, match=cause):
        emulator.run(text)


def test_a_stored_subprogram_must_have_the_same_lengths():
    stored = deck("||JOB", "||FOR 5", "*LDISK", "*FANDK1206", "SUBROUTINE S", "RETURN", "END")
    (error,) = emulator.check(stored + deck("||FORX5", "CALL S", "END"))
    assert (error.line, error.ibm) == (5, "ERROR L 6")


@pytest.mark.parametrize(("machine", "last"), [("1620", "||||"), ("7090", "~")])
def test_data_after_the_card_that_ends_it_is_not_dropped_in_silence(machine, last):
    assert emulator.run(TITLE, f"ONE\n{last}\n\n", machine=machine).warnings == []
    (warning,) = emulator.run(TITLE, f"ONE\n{last}\nTWO\n", machine=machine).warnings
    assert (warning.line, "are not read" in warning.message) == (3, True)


def test_an_empty_last_line_is_not_read_as_data_in_silence():
    (warning,) = emulator.run(
        deck("1 READ 2,I", "GO TO 1", "2 FORMAT(I4)", "END"), "  42\n\n"
    ).warnings
    assert (warning.line, "empty line" in warning.message) == (2, True)
