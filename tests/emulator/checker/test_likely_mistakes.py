"""Names that are never set, H counts that are wrong, and numbers in the wrong columns."""

import pytest
from click.testing import CliRunner

import emulator
from emulator.ui import cli
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN


@pytest.fixture(params=["1620", "7090"])
def check(request):
    return lambda *cards: emulator.check(deck(*cards), machine=request.param)


def test_a_name_that_is_never_set_is_warned_of_once_with_the_name_that_was_meant(check):
    found = check("DIMENSION W(5)", "DO 1 I=1,5", "1 W(I)=1.", "X1O=2.", "Y=X10+W(II)*X10", "END")
    assert sorted((each.severity, each.message, each.fix) for each in found) == [
        ("warning", "II is used but never set", "did you mean I?"),
        ("warning", "X10 is used but never set", "did you mean X1O?"),
    ]


@pytest.mark.parametrize(
    "cards",
    [
        ["IF(N)1,1,1", "1 STOP"],
        ["DO 1 I=1,N", "1 CONTINUE"],
        ["GO TO (1,1),N", "1 STOP"],
        ["DIMENSION A(3)", "READ 1,(A(I),I=1,N)", "1 FORMAT(F5.1)"],
        ["DIMENSION N(3)", "PRINT 1,N", "1 FORMAT(I5)"],
        ["X=2.**N"],
        ["CALL S(N)", "END", "SUBROUTINE S(K)", "J=K", "RETURN"],
    ],
)
def test_any_kind_of_use_counts(check, cards):
    assert [each.message for each in check(*cards, "END")] == ["N is used but never set"]


@pytest.mark.parametrize(
    "cards",
    [
        ["READ 1,N", "1 FORMAT(I5)"],
        ["DIMENSION A(3)", "READ 1,(A(N),N=1,3)", "1 FORMAT(F5.1)"],
        ["COMMON N"],
        ["EQUIVALENCE (M,N)", "M=1"],
        ["CALL S(N)"],
        ["CALL T(N)"],
    ],
)
def test_a_name_that_may_be_set_in_any_way_draws_no_warning(check, cards):
    called = ["SUBROUTINE S(K)", "K=1", "RETURN", "END", "SUBROUTINE T(K)", "CALL S(K)", "RETURN"]
    assert check(*cards, "I=N", "END", *called, "END") == []


def test_a_faulty_statement_may_be_the_one_that_sets_a_name(check):
    assert [each.severity for each in check("X=)", "Y=X", "END")] == ["error"]


def test_a_missing_function_may_be_a_mistyped_array(check):
    (error,) = check("DIMENSION X1OP(5)", "X1OP(1)=2.", "Y=X10P(1)", "END")
    assert error.fix == "did you mean the array X1OP?"


def test_a_subprogram_with_a_similar_name_may_still_be_missing(check):
    (error,) = check("CALL PART2", "END", "SUBROUTINE PART1", "RETURN", "END")
    assert error.fix.startswith("did you mean PART1? If not, add its deck")


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ("(1X,7HTOTAL =',I5)", "count of 7 is short"),
        ("(1X,3HTOTAL,I5)", "count of 3 is short"),
        ("(1X,6HDON'T GO',I5)", "count of 6 is short"),
        ("(1X,8HSUM =,F10.2)", "5H would end before it"),
        ("(1X,8HSUM =,I5,F8.2)", "5H would end before it"),
        ("(1X,9HTOTAL,F8.2)", "5H would end before it"),
        ("(1X,8HVALUE//I5)", "5H would end before it"),
        ("(1X,9HFIRST,5X,4HLAST)", "5H would end before it"),
        ("(90X,12H EXP COSTS /22X,1H$)", "11H would end before it"),
    ],
)
def test_a_wrong_h_count_is_named_as_the_cause(check, layout, words):
    found = check("PRINT 1", f"1 FORMAT{layout}", "END")
    assert [each for each in found if words in str(each)]
    assert "FORTRAN IV" not in str(found)


@pytest.mark.parametrize(
    "layout",
    ["(5HMILE/F8.2)", "(8HA1,A2,A3,I5)", "(3HX, ,2HY,,I5)", "(7HTON /HR,I5)", "(3H  /,I5)"],
)
def test_text_with_commas_and_slashes_draws_no_warning(check, layout):
    assert check("PRINT 1", f"1 FORMAT{layout}", "END") == []


@pytest.mark.parametrize("indent", [4, 5, 10])
def test_a_statement_number_past_column_5_is_named(indent):
    text = deck("X=1.", "PRINT 10,X", f">{' ' * indent}10 FORMAT(F5.1)", "END")
    found = emulator.check(text, machine="7090")
    assert [each for each in found if "10 is past column 5" in each.message]
    assert len(found) == 1 or indent == 4


@pytest.mark.parametrize("command", [cli.main, cli.fortran7090])
def test_a_run_of_a_scan_ends_by_naming_restore(command):
    scan = "DIMENSION A(5)\nDO 1 I=1,5\n1 A(I)=I\nPRINT 2,A\n2 FORMAT(5F8.2)\nEND\n"
    last_line = CliRunner().invoke(command, ["run", "-"], scan).stderr.splitlines()[-1]
    assert f"{command.name} restore" in last_line
    for other in (deck("X=)", "END"), "PROGRAM P\n" + scan):
        assert "restore" not in CliRunner().invoke(command, ["run", "-"], other).stderr


def test_no_recorded_program_draws_these_warnings():
    folders = ("examples", "programs", "thesis", "plotter", "7090/programs")
    decks = [path for folder in folders for path in (GOLDEN / folder).rglob("job.deck")]
    assert len(decks) > 50
    for path in decks:
        found = emulator.check(path, machine="7090" if "7090" in path.parts else "1620")
        assert not [d for d in found if "never set" in d.message or "count of" in d.message]
