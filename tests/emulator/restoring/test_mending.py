import pytest

from emulator import restore
from tests.emulator.restoring.scans import restored, scan_of

BEFORE = ("DIMENSION X(9),X1OP(9)", "READ 1,SODC,TOTAL,N,X,X1OP", "DO 2 I=1,N")
AFTER = ("2 PRINT 1,X(I),X1OP(I),SODC,TOTAL,Y", "1 FORMAT(9F8.2)", "END")


def in_loop(statement, machine="1620"):
    return restored(*BEFORE, statement, *AFTER, machine=machine)[len(BEFORE)]


@pytest.mark.parametrize("machine", ["1620", "7090"])
@pytest.mark.parametrize(
    ("scanned", "meant"),
    [
        ("Y=X(1I)", "Y=X(I)"),
        ("Y=X(T)*X(TI)", "Y=X(I)*X(I)"),
        ("Y=X(41)4+X(14+1)", "Y=X(1)+X(I+1)"),
        ("Y=$ODC", "Y=SODC"),
        ("Y=X10P(I)", "Y=X1OP(I)"),
        ("Y=T0TAL", "Y=TOTAL"),
        ("Y=TOTAE", "Y=TOTAL"),
        ("Y=SORTF(TOTAL)", "Y=SQRTF(TOTAL)"),
        ("Y=TOTAL/I0O.", "Y=TOTAL/100."),
        ("Y=TOTAL*9,5", "Y=TOTAL*9.5"),
        ("¥=x{l}", "Y=X(I)"),
        ("Y=xX(I)", "Y=X(I)"),
        ("Y-TOTAL", "Y=TOTAL"),
        ("Y=SQRTF(X(I)", "Y=SQRTF(X(I))"),
        ("READ 1,Y,(X(J),J=1.N)", "READ 1,Y,(X(J),J=1,N)"),
        ("REAO l,Y", "READ 1,Y"),
        ("RFAD 7,Y", "READ 1,Y"),
    ],
)
def test_what_cannot_be_right_is_mended(scanned, meant, machine):
    assert in_loop(scanned, machine) == meant


@pytest.mark.parametrize("statement", ["Y=X(1)", "Y=X(I)/X(1)", "Y=N-1", "Y=.18*SODC"])
def test_what_may_be_right_is_left_as_it_is(statement):
    assert in_loop(statement) == statement


def test_a_doubtful_subscript_is_listed_with_its_candidate():
    (doubt,) = restore(scan_of(*BEFORE, "Y=X(1)", *AFTER)).doubts
    assert (doubt.line, doubt.restored, doubt.candidates) == (4, "Y=X(1)", ["Y=X(I)"])


def test_an_implied_do_must_use_its_index():
    lines = "DIMENSION X(9)", "READ 1,(X(1),1=1,9)", "PRINT 1,X", "1 FORMAT(9F8.2)", "END"
    assert restored(*lines)[1] == "READ 1,(X(I),I=1,9)"


def test_the_spelling_that_occurs_more_often_wins():
    lines = ["DIMENSION CIS(5),B(5)", "DO 1 I=1,5", "CISS(II)=1.", "1 PRINT 2,CISS(II),CISS(II)"]
    cards = restored(*lines, "2 FORMAT(2F5.1)", "END")
    assert cards[:4] == ["DIMENSION CISS(5),B(5)", "DO 1 II=1,5", *lines[2:]]


def test_a_name_with_two_spellings_is_given_one():
    cards = restored("T0TAL=1.", "TOTAL=TOTAL+T0TAL", "PRINT 1,TOTAL", "1 FORMAT(F5.1)", "END")
    assert cards[:2] == ["TOTAL=1.", "TOTAL=TOTAL+TOTAL"]


@pytest.mark.parametrize("line", ["18 X=1.", "l3 X=1.", "1B X=1."])
def test_a_statement_takes_the_number_that_the_program_lacks(line):
    cards = restored("GO TO 13", line, "PRINT 1,X", "1 FORMAT(F5.1)", "END")
    assert cards[:2] == ["GO TO 13", "13 X=1."]


def test_a_loop_that_reads_as_an_assignment_is_mended():
    assert restored("DO 5 I=1.10", "5 PRINT 1,I", "1 FORMAT(I4)", "END")[0] == "DO 5 I=1,10"


def test_a_short_text_constant_is_padded_on_the_7090():
    lines = "X=1.", "CALL PUT(6HAB,X)", "END", "SUBROUTINE PUT(A,B)", "RETURN", "END"
    assert restored(*lines, machine="7090")[1] == "CALL PUT(6HAB    ,X)"


def test_a_missing_dimension_is_reported_and_not_edited_away():
    lines = "DIMENSION W(5)", "READ 1,N,W", "Q(N)=W(N)", "PRINT 1,Q(N)", "1 FORMAT(I2)", "END"
    result = restore(scan_of(*lines))
    assert result.changes == []
    assert result.errors[0].line == 3
    assert [doubt.line for doubt in result.doubts] == [3, 4]


def test_each_change_has_its_line_both_readings_and_the_evidence():
    result = restore(scan_of(*BEFORE, "Y=X10P(I)", *AFTER))
    assert result.log.splitlines() == [
        "1 change",
        "",
        "line 4",
        "  scan: Y=X10P(I)",
        "  deck: Y=X1OP(I)",
        "  why:  0 is read as O",
        "        X10P is no array, and no subprogram of the deck or the library",
        "",
        "0 places in doubt",
    ]
