"""Each expected page here is exact arithmetic on small numbers, which both machines get right."""

import pytest

from emulator import restore
from tests.emulator.restoring.scans import scan_of

DATA = "   1.   2.   4.   8.\n"
TIMES_THREE = "3.00\n6.00\n12.00\n24.00\n"


def scan(*statements):
    return scan_of(
        "DIMENSION X(4),Z(4)",
        "READ 1,X",
        "DO 2 I=1,4",
        *statements,
        "2 PRINT 3,Y",
        "1 FORMAT(4F5.0)",
        "3 FORMAT(1X,F9.2)",
        "END",
    )


def changes(result):
    return [change.restored for change in result.changes]


@pytest.mark.parametrize("machine", ["1620", "7090"])
def test_the_printout_settles_a_doubtful_subscript(machine):
    result = restore(scan("Y=2.*X(1)+X(I)"), DATA, TIMES_THREE, machine=machine)
    assert changes(result) == ["Y=2.*X(I)+X(I)"]
    assert result.changes[0].evidence[-1] == (
        "the run gives 4 of 4 printed figures with this reading, and 1 with Y=2.*X(1)+X(I)"
    )
    assert (result.matching, result.figures, result.doubts) == (4, 4, [])


def test_a_subscript_that_is_meant_stays_and_is_in_doubt_no_longer():
    result = restore(scan("Y=X(I)+X(1)"), DATA, "2.00\n3.00\n5.00\n9.00\n")
    assert (result.changes, result.doubts, result.matching) == ([], [], 4)


def test_misreadings_that_hide_each_other_are_mended_and_a_needless_change_is_not_made():
    result = restore(scan("Z(1)=X(1)+X(I)", "Y=Z(I)+X(I)*X(1)"), DATA, TIMES_THREE)
    assert changes(result) == ["Z(I)=X(I)+X(I)"]


@pytest.mark.parametrize(("printed", "meant"), [("25.00", "25."), ("2.50", "2.5")])
def test_the_printout_says_which_point_is_the_stray_one(printed, meant):
    assert changes(restore(scan("Y=2.5.*X(I)"), DATA, printed)) == [f"Y={meant}*X(I)"]


def test_a_look_alike_that_raised_no_doubt_is_found():
    assert changes(restore(scan("K=I+I+1", "Y=K"), DATA, "3.00\n6.00\n9.00\n12.00")) == ["K=I+I+I"]


def test_a_letter_in_a_heading_is_read_as_the_digit_that_was_printed():
    text = scan_of("PRINT 1", "1 FORMAT(3H -1,4X,1HO,4X,2H+1)", "END")
    assert changes(restore(text, None, "-1 0 +1")) == ["1 FORMAT(3H -1,4X,1H0,4X,2H+1)"]


def test_a_like_digit_that_explains_every_figure_is_suggested_and_not_taken():
    result = restore(scan("Y=8.*X(I)"), DATA, TIMES_THREE)
    assert (result.changes, result.matching) == ([], 0)
    assert "Y=3.*X(I) would give 4 of 4 printed figures, and not 0" in result.log


def test_a_number_is_never_bent_to_fit():
    result = restore(scan("Y=2.*X(I)"), DATA, TIMES_THREE)
    assert (result.changes, result.matching) == ([], 0)


def test_a_like_digit_is_not_suggested_if_some_figures_still_differ():
    result = restore(scan("Y=8.*X(I)"), DATA, "3.00\n6.00\n12.00\n27.00\n")
    assert result.changes == []
    assert "Y=3.*X(I)" not in result.log


def test_a_like_digit_that_gains_one_figure_is_only_suggested():
    result = restore(scan("Y=8.+X(I)"), DATA, "11.00\n")
    assert result.changes == []
    assert "Y=3.+X(I) would give 1 of 1 printed figures" in result.log


def test_a_reading_that_loops_for_ever_is_cut_short():
    lines = ("DIMENSION K(3)", "DO 2 I=1,3", "K(I)=0", "1 K(1)=K(I)+1", "IF(K(I)-I)1,2,2")
    runs = []
    text = scan_of(*lines, "2 PRINT 3,K(I)", "3 FORMAT(I4)", "END")
    result = restore(text, None, "1\n2\n3\n", progress=runs.append)
    assert changes(result) == ["1 K(I)=K(I)+1"]
    assert [tuple(each) for each in runs[:2]] == [(1, 1, 3), (2, 3, 3)]


def test_a_deck_that_compiles_is_changed_only_on_the_printouts_evidence():
    deck = restore(scan("Y=2.*X(1)+X(I)")).deck
    assert restore(deck).deck == deck
    assert restore(deck, DATA, TIMES_THREE).deck == deck.replace("X(1)", "X(I)")
