import pytest

from tests.harness.chipline_command import chipline, chipline_json
from tests.pyport.sheet_checks import SHEETS, book_of


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--column", "Miles"], "should be like"),
        (["--column", "Miles=to", "--column", "miles=name"], "named twice"),
        (["--column", "Miles=to", "--ignore", "MILES"], "named twice"),
    ],
)
def test_choices_that_make_no_sense_are_usage_errors(words, cause):
    result = chipline("optimize", SHEETS / "zt.csv", *words)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_choices_are_refused_where_there_is_no_sheet():
    assert "do not apply" in chipline("optimize", "table-i", "--ignore", "Head").stderr


def test_a_sheet_is_chosen_by_its_name(tmp_path):
    header = ["Line", "Miles", "Tons/day"]
    book_of(A=[header, ["a", 5, 400]], B=[header, ["b", 9, 300]]).save(tmp_path / "two.xlsx")
    report = chipline_json("optimize", tmp_path / "two.xlsx", "--sheet", "b")
    assert [line["name"] for line in report["lines"]] == ["b"]
