"""The warnings for subscripts that IBM's compiler got wrong. `golden/` holds IBM's own results."""

import pytest

import emulator
from tests.emulator.machines.ibm7090.paths_of_execution import run_on_every_path
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

AS_IBM = "miscompiled"
AS_WRITTEN = "may be miscompiled"
UP = ("SUBROUTINE UP", "COMMON N", "N=N+1", "RETURN", "END")


def warnings_of(result):
    return [each for each in result.warnings if each.topic in (AS_IBM, AS_WRITTEN)]


@pytest.mark.parametrize(
    ("case", "line", "words"),
    [
        ("zero-in-two-subscripts", 6, "K(I+1,J+1) takes K(1,3)"),
        ("index-in-two-subscripts", 4, "after its round for 4"),
    ],
)
def test_a_result_that_is_ibms_and_not_the_programs_is_warned_of(case, line, words):
    (warning,) = warnings_of(run_on_every_path(GOLDEN / "7090/language" / case / "job.deck"))
    assert (warning.topic, warning.line) == (AS_IBM, line)
    assert words in warning.message


@pytest.mark.parametrize(
    ("case", "line", "as_written"),
    [
        ("do-limit-changed-through-common", 6, "2 2 3 3 4 4"),
        ("empty-inner-loop", 4, "3"),
        ("odd-rows-in-a-nest", 5, "9 1 0 4 0 7 2 0 5 0 8 3 0 6 0 9"),
        ("subscript-set-in-extended-range", 5, "0 2"),
        ("subscript-set-through-common", 6, "3 33"),
        ("zero-origin-nest", 5, "16"),
    ],
)
def test_where_ibms_result_is_not_known_the_programs_is_given_with_a_warning(
    case, line, as_written
):
    folder = GOLDEN / "7090/miscompiled" / case
    result = run_on_every_path(folder / "deck.f")
    assert (
        result.printer.split() == as_written.split() != (folder / "printer.txt").read_text().split()
    )
    assert [(each.topic, each.line) for each in warnings_of(result)] == [(AS_WRITTEN, line)]


@pytest.mark.parametrize(
    ("is_sound", "statements"),
    [
        (True, "M=3; DO 1 I=1,M; DO 1 J=1,M; 1 K(2*I-1,2*J-1)=1"),
        (False, "M=4; DO 1 I=1,M; DO 1 J=1,3; 1 K(2*I-1,2*J-1)=1"),
        (True, "DO 1 I=1,3; DO 1 J=1,4; 1 K(2*I-1,2*J-1)=1"),
        (True, "DO 1 I=1,9; DO 1 J=1,2; IF(I-7)2,2,1; 2 K(I,J)=1; 1 CONTINUE"),
        (False, "DO 1 I=1,4; 1 K(2*I-1,I)=1"),
        (True, "DO 1 I=1,4; K(2*I-1,I)=1; IF(M)1,1,2; 1 CONTINUE; 2 CONTINUE"),
        (True, "DO 1 I=0,3; 1 K(I+1,2)=1"),
        (True, "J=2; DO 1 I=2,8; 1 K(I-1,J)=1"),
        (True, "DO 1 I=1,49; 1 K(I,1)=1"),
        (True, "I=0; J=1; K(I+1,J)=1"),
        (True, "M=1; DO 1 I=1,2; DO 1 J=2,M; 1 K(J,1)=1"),
        (True, "N=1; CALL UP; DO 1 I=1,2; 1 K(I,N)=1"),
        (False, "N=1; DO 1 I=1,2; CALL UP; 1 K(I,N)=1"),
        (True, "N=1; DO 1 I=1,2; CALL UP; N=N; 1 K(I,N)=1"),
        (True, "N=1; CALL UP; M=2; K(M,N)=1"),
        (False, "N=1; M=2; CALL UP; K(M,N)=1"),
        (True, "N=1; DO 1 J=1,2; CALL UP; DO 1 I=1,N; 1 K(I,1)=1"),
        (False, "N=1; CALL UP; GO TO (1,1),N; 1 CONTINUE"),
        (False, "EQUIVALENCE (I,J); I=1; J=3; K(I,2)=1"),
        (True, "EQUIVALENCE (I,J); I=1; J=3; K(J,2)=1"),
    ],
)
def test_a_program_is_judged_by_its_values_at_run_time(is_sound, statements):
    cards = deck("DIMENSION K(7,7)", "COMMON N", *statements.split("; "), "END", *UP)
    result = emulator.run(cards, machine="7090")
    assert result.fault is None
    assert len(warnings_of(result)) == (not is_sound)


@pytest.mark.parametrize(
    ("dummies", "statement", "times", "is_refused"),
    [
        ("A", "X=A", 100, False),
        ("A", "X=A", 101, True),
        ("A", "X=A**3", 34, True),
        ("A", "X=(A+1.)*(A+1.)", 99, False),
        ("I", "X=Y(I)", 120, False),
        (",".join("ABCDEFGHIJKLM"), "X=A", 104, False),
        (",".join("ABCDEFGHIJKLM"), "X=A", 105, True),
    ],
)
def test_a_subprogram_that_uses_its_dummies_too_often_is_warned_of(
    dummies, statement, times, is_refused
):
    cards = deck("END", f"SUBROUTINE S({dummies})", "DIMENSION Y(5)", *[statement] * times, "END")
    warnings = [each for each in emulator.check(cards, machine="7090") if "dummy" in each.message]
    assert [each.line for each in warnings] == [2] * is_refused
