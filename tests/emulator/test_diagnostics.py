"""The wording and places of compile-time errors and warnings."""

import pytest

import emulator
from tests.emulator.sample_decks import deck, places


def test_an_error_has_its_place_cause_number_card_caret_and_fix():
    (error,) = emulator.check(deck("X=2.", "Y=3.+", ">     1   X*-2.", "END"), name="a.f")
    assert str(error) == (
        "a.f:3:12: error: two operators stand together (IBM ERROR 38)\n"
        "     1   X*-2.\n"
        "           ^\n"
        "  fix: use parentheses, as in A*(-B)"
    )


def test_every_faulty_statement_is_reported_in_one_pass_and_in_order():
    errors = emulator.check(deck("GO TO 9", "1 X=I+1.", "AVERAGE=1.", "RETURN", "END"))
    assert [(error.line, error.ibm) for error in errors] == [
        (1, "ERROR 59"),
        (2, "MIXED MODE"),
        (3, "ERROR 08"),
        (4, "ERROR 57"),
    ]


def test_errors_past_the_25th_are_counted():
    with pytest.raises(emulator.DeckError) as refusal:
        emulator.run(deck(*["X=*"] * 40, "END"))
    assert str(refusal.value).count(": error:") == 25
    assert str(refusal.value).endswith("\nand 15 more errors")


def test_a_bad_define_disk_stops_nothing_and_hides_nothing():
    result = emulator.run(deck("GO TO 5", "5 DEFINE DISK (D", "6 I=7", "END"))
    assert (result.variables, [w.ibm for w in result.warnings]) == ({"I": 7}, ["ERROR 60"])
    found = emulator.check(deck("DEFINE DISK (99,2)", "RETURN", "END"))
    assert [diagnostic.ibm for diagnostic in found] == ["ERROR 60", "ERROR 57"]


def test_crossed_do_ranges_are_rejected():
    (error,) = emulator.check(deck("DO 1 I=1,2", "DO 2 J=1,2", "1 K=1", "2 K=2", "END"))
    assert (error.line, error.ibm) == (3, "IMPROPER DO NESTING")


@pytest.mark.parametrize(
    ("statement", "named", "fix"),
    [
        ("READ INPUT TAPE 5,9,X", "704", "READ n, list"),
        ("WRITE OUTPUT TAPE 6,9,X", "704", "PRINT n, list"),
        ("WRITE(6,9) X", "FORTRAN IV", "PRINT n, list"),
        ("READ(5,9) X", "FORTRAN IV", "READ n, list"),
        ("IF (X.GT.1.) GO TO 8", "logical IF", "IF (A-B)"),
        ("IF (X .EQ. 1.) X=2.", "logical IF", "IF (A-B)"),
        ("IF (X > 1.) THEN", "FORTRAN 77", "IF (A-B)"),
        ("PRINT *, 'HELLO'", "without a FORMAT", "PRINT 10"),
        ("INTEGER COUNT", "type statements", "I to N"),
        ("READ(5,9,END=8) X", "FORTRAN IV", "READ n, list"),
        ("IF (L) X=2.", "logical IF", "IF (A-B)"),
        ("IF (L) WRITE(6,9) X", "logical IF", "IF (A-B)"),
        ("DO 8, I=1,2", "FORTRAN 77", "comma"),
        ("CHARACTER*8 NAME", "FORTRAN 77", "A field"),
        ("Y='ONE'", "quoted text", "H field"),
        ("Y=3HONE", "H text outside a FORMAT", "A field"),
        ("NAMELIST /N/ X", "FORTRAN IV", "FORMAT"),
        ("ENTRY E(X)", "FORTRAN IV", "COMMON"),
        ("SAVE", "FORTRAN 77", "leave it out"),
        (">* A REMARK", "FORTRAN 77", "C in column 1"),
        (">PRINT9,X", "free form", "7-72"),
        ("DATA X/1./", "DATA", "assign"),
        ("real :: y", "free-form", "columns"),
        (">  y = 1. ! one", "remark after !", "C in column 1"),
        ("program hello", "PROGRAM", "leave"),
        ("7 FORMAT('HELLO')", "quoted", "5HHELLO"),
    ],
)
def test_a_statement_of_another_fortran_is_named(statement, named, fix):
    found = emulator.check(deck("X=1.", statement, "8 X=2.", "9 FORMAT(F5.1)", "END"))
    (error,) = [diagnostic for diagnostic in found if diagnostic.severity == "error"]
    assert named in error.message
    assert fix in error.fix


@pytest.mark.parametrize(
    ("card", "column", "cause"),
    [
        ("CALL EXIT", 1, "comment"),
        ("COST = A*2.", 1, "comment"),
        ("N=1000", 6, "0 in column 6"),
        ("X=1.25", 6, "continues the last"),
        ("     +N=3", 6, "continues nothing"),
        ("N=3", 1, "starts in column 1"),
        ("      N=" + " " * 62 + "1234", 73, "past column 72"),
        ("      N=" + " " * 62 + "1 +22", 73, "past column 72"),
    ],
)
def test_columns_that_look_unmeant_get_a_warning(card, column, cause):
    (warning,) = emulator.check(deck("M=1", ">" + card, "END"))
    assert (warning.severity, places([warning])) == ("warning", [(2, column)])
    assert cause in warning.message


@pytest.mark.parametrize(
    "card",
    ["C     CALL EXIT", "COMMENT ON THE METHOD", "C = THE SPEED OF LIGHT", "C*********", "C====="],
)
def test_ordinary_comments_get_none(card):
    assert emulator.check(deck(">" + card, "END")) == []


def test_a_free_form_program_is_named_once():
    found = emulator.check("program p\n  implicit none\n  real :: x\n  x = 1.5\nend\n")
    (warning,) = [diagnostic for diagnostic in found if diagnostic.severity == "warning"]
    assert "3 cards from here on have text in column 6, as free-form" in warning.message


def test_errors_are_still_found_after_a_block_of_fortran_77():
    *found, _ = emulator.check(
        deck("IF (I.EQ.1) THEN", "END IF", "DO I=1,2", "END DO", "X=", "END")
    )
    assert [(error.line, error.severity) for error in found] == [(n, "error") for n in range(1, 6)]


def test_end_if_with_no_block_ends_the_source_as_it_did():
    result = emulator.run(deck("READ 1,I", "1 FORMAT(I2)", "END IF", ">42"))
    assert (result.variables, places(result.warnings)) == ({"I": 42}, [(3, 7)])


def test_control_characters_never_reach_the_terminal():
    (error,) = emulator.check(deck("X=\x1b[2J\u202e", "END"), name="\x1b]0;t\a")
    assert all(line.isprintable() for line in str(error).split("\n"))
    assert "\x1b" not in emulator.run(deck("PRINT 1", "1 FORMAT(5H \x1b[2J)", "END")).printer


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (deck("DIMENSION A(9999,9999,9999)", "END"), "limit of 3,000,000"),
        (deck("1 FORMAT(99999(I1))", "END"), "limit of 9999"),
        (deck(*["I=1"] * 30_001, "END"), "limit of 30,000 statements"),
        ("\n" * 500_001, "limit of 500,000 cards"),
        (deck("I=1", *[">     1+1"] * 500, "END"), "at most 4 continuation"),
    ],
    ids=["storage", "repeat", "statements", "cards", "length"],
)
def test_past_a_limit_comes_a_short_refusal(text, cause):
    (error,) = emulator.check(text)
    assert (error.severity, cause in error.message) == ("error", True)


@pytest.mark.parametrize(
    ("statement", "value"),
    [
        ("I=" + "(" * 163 + "7" + ")" * 163, 7),
        ("I=" + "-" * 326 + "7", 7),
        ("I=" + "-(" * 108 + "7" + ")" * 108, 7),
        ("I=1" + "+1" * 163, 164),
        ("I=7" + "**1" * 108, 7),
        ("I=" + "ABS(" * 65 + "7" + ")" * 65, 7),
    ],
    ids=["parentheses", "signs", "both", "sum", "powers", "calls"],
)
def test_the_deepest_statements_that_five_cards_hold_still_run(statement, value):
    cards = [f">     {n // 66}{statement[n : n + 66]}" for n in range(0, len(statement), 66)]
    assert emulator.run(deck(*cards, "END")).variables == {"I": value}


@pytest.mark.parametrize(("size", "warned"), [(4400, False), (4600, True)])
def test_a_program_too_large_for_the_real_core_runs_with_a_warning(size, warned):
    result = emulator.run(deck(f"DIMENSION A({size})", f"A({size})=1.", "END"))
    assert result.variables["A"][-1] == 1
    assert ["room for about 46,000" in warning.message for warning in result.warnings] == [
        True
    ] * warned


def test_a_name_of_six_characters_is_not_taken_for_a_later_fortrans_statement():
    assert emulator.run(deck("REAL X=2.", "REAL XY=3.", "END")).variables == {
        "REALX": 2,
        "REALXY": 3,
    }


@pytest.mark.parametrize(("layout", "is_left_over"), [("(2HAB?,I4)", True), ("(2HAB,?I4)", False)])
def test_a_stray_character_is_blamed_on_an_h_count_only_if_it_touches_the_text(
    layout, is_left_over
):
    (error,) = emulator.check(deck("PRINT 1", f"1 FORMAT{layout}", "END"))
    assert ("begins no field" not in error.message) == is_left_over
