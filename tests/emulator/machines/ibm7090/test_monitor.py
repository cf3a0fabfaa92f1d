"""Where a 7090 job ends, and what is said of assembly language."""

from itertools import permutations

import pytest

import emulator
from tests.emulator.sample_decks import deck

ECHO = deck("1 READ 2,N", "PRINT 2,N", "2 FORMAT(I5)", "GO TO 1", "END")
JOB = f"$JOB           DEMO\n$EXECUTE       FORTRAN\n*      XEQ\n{ECHO}*      DATA\n   12\n"


def run(*arguments):
    result = emulator.run(*arguments, machine="7090")
    assert result.fault is None
    return result.printer.split(), [warning.message for warning in result.warnings]


@pytest.mark.parametrize(
    "ending", ["~\n$IBSYS\n$STOP\n", "~\n", "~eof\n~\n\n", "$EOF\n$STOP\n", "$IBSYS\n$STOP\n"]
)
def test_the_cards_that_end_a_job_are_not_its_data(ending):
    assert run(JOB + ending) == (["12"], [])


@pytest.mark.parametrize("between", ["~\n", "$EOF\n", "~\n$IBSYS\n", ""])
def test_each_job_of_a_stack_runs_on_its_own_data(between):
    assert run("~\n" + JOB + between + JOB.replace("12", "34")) == (["12", "34"], [])


def test_an_end_of_file_card_may_have_a_sequence_number():
    assert run(JOB + "~".ljust(72) + "DECK0120\n") == (["12"], [])


def test_an_end_of_file_card_ends_a_bare_deck_or_a_data_file():
    assert run(ECHO + "   12\n~\n") == run(ECHO, "   12\n~\n") == (["12"], [])
    assert run([ECHO + "~\n"], "   12\n") == (["12"], [])


def test_cards_after_the_end_of_a_job_are_not_dropped_in_silence():
    printed, (warning,) = run(JOB + "~\n   34\n")
    assert (printed, "are not read" in warning) == (["12"], True)


def test_a_dollar_card_is_data_in_a_deck_that_is_no_ibsys_job():
    text = deck("READ 1", "PRINT 1", "1 FORMAT(1X,4H....)", "CALL EXIT", "END")
    text += "*      DATA\n$STOP\n"
    assert run(text) == (["STOP"], [])


MAIN = deck("CALL HELPER", "CALL EXIT", "END")
FAP = [
    "        ENTRY   HELPER\n HELPER TRA     1,4\n        END\n",
    "* NOTE\n\tCOUNT\t9\n\tENTRY\tHELPER\nHELPER\tCLA*\t1,4\n\tADD\t=1\n\tTRA\t2,4\n\tEND\n",
    "       ENTRY   HELPER\nHELPER CLA     =1.\n       TSX     $(FPT),4\n       END\n",
    "       ENTRY   HELPER\nCLOCK  TRA     1,4\n       END\n",
    "*      FAP\n       ENTRY   HELPER\nHELPER TRA     1,4\n       END\n",
]


@pytest.mark.parametrize("files", [order for fap in FAP for order in permutations([MAIN, fap])])
@pytest.mark.parametrize("arrange", [list, "".join], ids=["two files", "one file"])
def test_fap_is_named_once_with_the_routine_to_write_instead(files, arrange):
    (error,) = emulator.check(arrange(files), machine="7090")
    assert "FAP" in error.message
    assert "stand in for HELPER" in error.fix


def test_sps_is_named_too():
    (error,) = emulator.check("     DORG 402\nSTART TFM X,0\n      H\n      DEND START\n")
    assert "SPS assembly" in error.message


def test_fortran_and_data_that_use_the_names_of_instructions_are_not_assembly():
    text = deck("ADD = 1.", "SUB = 2.", "STO P", "END", ">ADD 1", ">SUB 2", ">      END")
    assert emulator.check(text, machine="7090") == []


def test_data_that_could_pass_for_comments_is_still_read():
    text = deck("READ 1", "PRINT 1", "1 FORMAT(1X,5H.....)", "CALL EXIT", "END")
    assert run(text + "COSTS\n") == (["OSTS"], [])


@pytest.mark.parametrize("machine", ["1620", "7090"])
def test_subprograms_named_like_instructions_are_not_assembly(machine):
    bodies = (deck(f"SUBROUTINE {name}", "COMMON A", "RETURN", "END") for name in ("S", "B"))
    main = deck(">COMPUTE A", ">COMPUTE B", "CALL S", "CALL B", "END")
    assert emulator.check([*bodies, main], machine=machine) == []
