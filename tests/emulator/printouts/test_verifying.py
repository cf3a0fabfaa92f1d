import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.diagnostics import DeckError
from emulator.printouts import verifying
from emulator.printouts.verifying import verify
from tests.paths import GOLDEN

LOAN = GOLDEN / "programs/loan-table"
LINE = GOLDEN / "programs/least-squares-line"
PAYROLL = GOLDEN / "7090/programs/payroll-on-tape"
CASES = [
    case
    for case in sorted([*GOLDEN.glob("programs/*"), *GOLDEN.glob("7090/programs/*")])
    if not case.name.startswith(("bench", "printer-plot"))
]
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)


def check(case, printed, **options):
    machine = "7090" if "7090" in case.parts else "1620"
    switches = {2: 0} if case.name == "pipe-network" else {}
    return verify(case / "job.deck", printed, machine=machine, switches=switches, **options)


def page(case):
    return (case / "printer.txt").read_text()


def differences(case, printed):
    return [each[:3] for each in check(case, printed).differences]


@pytest.fixture
def no_other_runs(monkeypatch):
    monkeypatch.setattr(verifying, "better_run", lambda *arguments: None)


@every_case
@pytest.mark.parametrize("blank", [None, " ", "\t", ""])
def test_ibms_own_page_matches_whatever_becomes_of_its_blanks(case, blank):
    printed = page(case) if blank is None else re.sub(" +", blank, page(case))
    result = check(case, printed)
    assert result.differences == []
    assert result.passed
    assert result.matching == result.figures >= len(re.findall(r"\d*\.\d+", page(case)))


@every_case
def test_any_rows_may_be_left_out(case):
    lines = page(case).splitlines()
    for start in range(2):
        assert check(case, "\n".join(lines[start::2])).differences == []


@every_case
@pytest.mark.usefixtures("no_other_runs")
def test_a_figure_from_elsewhere_in_the_run_never_passes_in_anothers_place(case):
    text = page(case)
    found = list(re.finditer(r"(?<!\S)-?\d*\.?\d+(E[-+ ]\d\d)?(?!\S)", text))
    chooser = random.Random(1)
    for _ in range(10):
        one, other = chooser.sample(found, 2)
        if float(one[0].replace(" ", "+")) != float(other[0].replace(" ", "+")):
            printed = text[: one.start()] + other[0] + text[one.end() :]
            line = text.count("\n", 0, one.start()) + 1
            assert differences(case, printed) == [(line, other[0], one[0])]


def test_tables_may_come_in_any_order_from_any_device_with_new_headings_and_labels():
    punched = (LINE / "punch.txt").read_text()
    printed = (
        f"Table 4.1 Coefficients\n{punched}\nTable 4.2 The fit\n"
        "(a) 30.0 26.19 26.2261\nPoint 4: 40.0 27.22 27.1869\n\nSlope 0.096072\n"
    )
    result = check(LINE, printed)
    assert result.differences == []
    assert result.matching == 10
    assert [label.printed for label in result.labels] == ["4.1", "4.2"]


def test_a_row_may_be_wrapped_and_a_figure_broken_by_a_blank():
    assert differences(LOAN, "1 122.19\n14.32 2642.13\n2 122. 19 13.76 2,533.70") == []


def test_lines_that_were_printed_over_each_other_may_be_one_row():
    assert differences(LOAN, "1 122.19 14.32 2642.13 2 122.19 13.76 2533.70") == []


def test_a_row_that_cannot_be_placed_is_unmatched():
    result = check(LOAN, "77.7 88.8\n1 122.19 14.32 2642.13")
    assert (result.figures, result.matching, result.passed) == (6, 4, False)
    assert [each.computed for each in result.differences] == [None, None]


def test_rows_of_one_table_must_keep_their_order():
    assert len(differences(LOAN, "5 122.19 12.06 2205.02\n1 122.19 14.32 2642.13")) >= 3


def test_one_row_of_the_run_does_not_answer_for_two():
    result = check(LOAN, "1 122.19 14.32 2642.13\n\n1 122.19 14.32 2642.13")
    assert (result.figures, result.matching) == (8, 4)


def test_a_second_table_may_repeat_several_rows_but_not_just_one():
    rows = "1 122.19 14.32 2642.13\n2 122.19 13.76 2533.70\n"
    assert differences(LOAN, f"{rows}The same again\n{rows}") == []
    assert len(differences(LOAN, f"{rows}\n{rows}")) == 8
    assert len(differences(LOAN, f"{rows}The third month\n{rows.splitlines()[0]}")) == 4


def test_a_row_belongs_between_its_neighbours_though_it_is_like_another():
    rows = ["4 122.19 12.63 2315.15", "1 122.19 14.32 2642.13", "6 122.19 11.48 2094.31"]
    assert differences(LOAN, "\n\n".join(rows))[0] == (3, "1", "5")


def test_a_named_figure_is_compared_with_its_namesake():
    assert differences(LINE, "SLOPE 23.344001") == [(1, "23.344001", ".096072")]
    assert differences(PAYROLL, "TOTAL $ 117.80")[0][:2] == (1, "117.80")


def test_a_lone_figure_is_not_picked_out_of_a_wider_row():
    (difference,) = check(LOAN, "Final balance 2424.71").differences
    assert "nothing shows that this lone figure" in difference.likely_cause


def test_a_table_of_some_columns_keeps_to_them():
    assert differences(LOAN, "2642.13\n2533.70\n2424.71") == []
    printed = "1 24.3100\n2 25.2700\n3 26.2261\n4 27.2200"
    assert differences(LINE, printed) == [(3, "26.2261", "26.1900")]


def test_a_new_label_may_be_a_word_that_the_run_uses_elsewhere():
    assert differences(PAYROLL, "TOTAL 98.00 10.62 87.38") == []


SAG = """\
      A=.25
      B=.75
      PRINT 1,A,B,B,A
    1 FORMAT(5H K1 =,F5.2,5H K2 =,F5.2/5H MEAN,F5.2/9H VARIANCE,F5.2)
      DO 2 I=1,4
      X=I*100
      Y=X/8.
      Z=7.-Y
      PUNCH 3,I,X,Y,Z
    2 PRINT 3,I,X,Y,Z
    3 FORMAT(1X,I3,F6.0,2F7.1)
      END
"""


@pytest.mark.usefixtures("no_other_runs")
@pytest.mark.parametrize(
    ("printed", "wrong"),
    [
        ("1 100. \N{EM DASH}12.5 -5.5", "-12.5"),
        ("1 100. - 12.5 -5.5", "-12.5"),
        ("1 100. 12.5- -5.5", "-12.5"),
        ("1 100. lZ.SS -5.5", "lZ.SS"),
        ("1 990cfs 12.5 -5.5", "990"),
        ("Peak 990cfs\n1 100. 12.5 -5.5", "990"),
        ("7) 100. 12.5 -5.5", "7"),
        ("K1 = .75", ".75"),
        ("The mean is .25", ".25"),
        ("100. 12.5\n200. -18.0", "-18.0"),
        ("1 100. 12.5 -5.5\n1 100. 12.5 -5.5", "100."),
        ("2 200. 25.0 -18.0\n1 100. 12.5 -5.5", "100."),
    ],
)
def test_a_wrong_figure_is_listed_however_it_is_written(printed, wrong):
    assert wrong in [each.printed for each in verify(SAG, printed).differences]


@pytest.mark.parametrize(
    "printed",
    [
        "1 100cfs 12.5 \N{EM DASH}5.5\n2 200. 25.0 - 18.0\n3 300. 37.5 30.5-",
        "Table 1\n100. 12.5\n200. 25.0\nTable 2\n300. -30.5\n400. -43.0",
        "The variance about the mean is .25",
    ],
)
def test_a_right_figure_matches_however_it_is_written(printed):
    assert verify(SAG, printed).differences == []


def test_a_dash_that_the_run_prints_too_is_no_minus_sign():
    deck = "      X=2.5\n      PRINT 1,X\n    1 FORMAT(7H COST -,F6.1)\n      END\n"
    assert verify(deck, "COST - 2.5").passed
    assert verify(deck, "Cost 2.5").passed


def test_a_speck_before_a_figure_is_a_difference():
    assert differences(LOAN, "2  11     .122.19       8.57    1532.08") != []


def test_a_figure_too_many_is_a_difference():
    assert differences(LOAN, "1 122.19 14.32 9.99 2642.13") == [(1, "9.99", None)]


def test_a_wrong_digit_is_found_in_a_row_that_has_no_blanks():
    assert differences(LOAN, "1122.1914.322642.13\n2122.1913.762583.70") == [
        (2, "2583.70", "2533.70")
    ]


@pytest.mark.usefixtures("no_other_runs")
@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("2842.13", "a look-alike digit (8 for 6)"),
        ("2G42.l3", "a look-alike digit (G for 6, l for 1)"),
        ("2642.12", "the last place only"),
        ("2642.18", "the last place only, or a look-alike digit (8 for 3)"),
        ("2642.1", "the computed figure, given to fewer places"),
        ("-2642.13", "the sign only"),
        ("264213", "the decimal point only"),
        ("2462.13", "two neighbouring digits change places"),
        ("2742.13", None),
    ],
)
def test_a_cause_is_given_only_if_it_can_be_shown(printed, cause):
    (difference,) = check(LOAN, f"1 122.19 14.32 {printed}").differences
    assert difference[:4] == (1, printed, "2642.13", cause)


THIRDS = "      X=1./3.\n      Y=X*3.\n      PRINT 1,X,Y\n    1 FORMAT(1X,2F16.12)\n      END\n"


def test_a_longer_mantissa_is_named_when_it_gives_the_printed_figures():
    causes = {each.likely_cause for each in verify(THIRDS, ".3333333333 .9999999999").differences}
    assert causes == {"it matches with --digits 10"}


def test_another_length_is_not_named_if_it_loses_as_many_figures_as_it_gains():
    (difference,) = verify(THIRDS, ".33333333 .999999999999").differences
    assert difference.likely_cause is None


def test_the_other_machine_is_named_when_it_gives_the_printed_figures():
    case = GOLDEN / "programs/gauss-elimination"
    cards = (case / "job.deck").read_text().splitlines(keepends=True)
    deck = "".join(card for card in cards if not card.startswith("||"))
    result = verify(deck, page(case), machine="7090")
    assert {each.likely_cause for each in result.differences} == {"it matches on the 1620"}


def test_an_accepted_difference_passes_and_a_stale_entry_fails():
    accept = "# Known misprints\nline printed computed reason\n1 2642.31 2642.13 a misprint\n"
    result = check(LOAN, "1 122.19 14.32 2642.31", accept=accept)
    assert result.passed
    assert (result.matching, result.differences[0].reason) == (3, "a misprint")
    for printed in ("2642.13", "2642.32"):
        result = check(LOAN, f"1 122.19 14.32 {printed}", accept=accept)
        assert not result.passed
        assert [entry.line for entry in result.stale] == [3]


def test_an_entry_does_not_cover_another_computed_figure():
    assert not check(LOAN, "1 122.19 14.32 2642.31", accept="1 2642.31 2642.14 a misprint").passed


@pytest.mark.parametrize(
    ("accept", "message"),
    [("1 0.5E 01 0.6E 01", "has no reason"), ("1 2.5 a misprint", "not a difference")],
)
def test_an_entry_needs_both_figures_and_a_reason(accept, message):
    with pytest.raises(DeckError, match=f"<accept>:1:.*{message}"):
        check(LOAN, "122.19", accept=accept)


def test_a_run_that_faults_does_not_pass_though_its_figures_match():
    deck = "      PRINT 1\n    1 FORMAT(6H X 1.5)\n    2 GO TO 3\n    3 GO TO 2\n      END\n"
    result = verify(deck, "X 1.5", max_statements=100)
    assert (result.matching, result.passed) == (1, False)


@pytest.mark.parametrize(
    ("printed", "message"),
    [
        ("", "no figures"),
        ("TABLE 3\nno numbers", "no figures"),
        ("1\n" * 20_001, "limit of 20,000 lines"),
        ("1 " * 151, "limit of 150 figures"),
        ("1" * 5_001, "limit of 5,000 characters"),
    ],
    ids=lambda text: text[:12],
)
def test_a_printout_that_cannot_be_used_is_refused(printed, message):
    with pytest.raises(DeckError, match=message):
        check(LOAN, printed)


PIECES = ["122.19", "14.32", "1", "2", " ", "\n", "\t", ".", "-", "E", "O", ",", "TOTAL", "9" * 50]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=25).map("".join))
def test_any_text_is_counted_or_refused(printed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(verifying, "better_run", lambda *arguments: None)
        try:
            result = check(LOAN, printed)
        except DeckError as refusal:
            assert "no figures" in str(refusal)
        else:
            assert result.matching + len(result.differences) == result.figures
