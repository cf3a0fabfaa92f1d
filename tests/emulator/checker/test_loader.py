"""The loader: which units make up each job, and which jobs can run."""

import pytest

import emulator
from emulator.session import load
from tests.emulator.sample_decks import deck, places

ONE = ("SUBROUTINE ONE", "CALL TWO", "RETURN", "END")
TWO = ("SUBROUTINE TWO", "RETURN", "END")
UNUSED = ("SUBROUTINE UNUSED", "RETURN", "END")
READS = ("READ 1,I", "1 FORMAT(I2)", "CALL EXIT", "END")
BOTH = pytest.mark.parametrize("machine", ["1620", "7090"])


@BOTH
def test_a_program_holds_the_units_that_its_calls_reach_and_no_others(machine):
    compiled = load(deck("CALL ONE", "CALL EXIT", "END", *UNUSED, *TWO, *ONE), machine=machine)
    assert [unit.name for unit in compiled.jobs[0].program.units] == ["MAIN", "ONE", "TWO"]
    assert len(compiled.all_units) == 4


def test_a_job_that_calls_a_faulty_subprogram_does_not_run_and_draws_no_second_error():
    stores = ("||JOB", "||FOR", "*LDISK", "SUBROUTINE TWO", "X=*", "RETURN", "END")
    compiled = load(deck(*stores, "||JOB", "||FORX", "CALL TWO", "END", "||JOB", "||FORX", *READS))
    assert [error.line for error in compiled.errors] == [5]
    assert [job.program.main.place.card.line for job in compiled.jobs] == [14]


@BOTH
def test_an_empty_line_between_end_and_the_data_draws_a_warning(machine):
    result = emulator.run(deck(*READS, ">", ">42"), machine=machine)
    assert (result.variables["I"], places(result.warnings)) == (0, [(5, 1)])
    assert "empty line after END" in result.warnings[0].message


def test_an_empty_line_that_is_the_only_data_draws_a_warning_too():
    assert "empty line after END" in emulator.run(deck(*READS, ">")).warnings[0].message


@pytest.mark.parametrize("cards", [(*READS, ">42", ">", ">43"), ("I=1", "END", ">", ">42")])
def test_an_empty_line_that_no_read_takes_first_draws_none(cards):
    assert emulator.run(deck(*cards)).warnings == []
