import json

import pytest
from click.testing import CliRunner

from emulator.ui.cli import fortran7090, main
from tests.paths import GOLDEN

LOAN = str(GOLDEN / "programs/loan-table/job.deck")
PRINTED = "Table 2\n1 122.19 14.32 2842.13\n2 122.19 13.76 2533.70 9.5\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def verify(*words, text=None, command=main):
    return CliRunner().invoke(command, ["verify", *words], text, catch_exceptions=False)


def test_differences_are_listed_side_by_side():
    result = verify(LOAN, "--printed", "-", text=PRINTED)
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "line  printed  computed  likely cause",
        "   2  2842.13   2642.13  a look-alike digit (8 for 6)",
        "   3      9.5      none  the run's row has no figure in this place",
        "",
        "not compared, as part of a heading or a label: 2 on line 1",
        "7 of 9 figures match",
    ]


def test_the_rows_of_the_report_serve_as_an_accept_file(tmp_path):
    report = verify(LOAN, "--printed", "-", text=PRINTED).stdout
    (tmp_path / "known.txt").write_text(report.partition("\n\n")[0])
    result = verify(LOAN, "--printed", "-", "--accept", "known.txt", text=PRINTED)
    assert result.exit_code == 0
    assert result.stdout.endswith("7 of 9 figures match, with 2 differences accepted\n")

    mended = PRINTED.replace("2842", "2642")
    result = verify(LOAN, "--printed", "-", "--accept", "known.txt", text=mended)
    assert result.exit_code == 1
    assert "known.txt:2:1: error: this entry is stale" in result.stderr


def test_json_has_the_counts_and_each_difference():
    report = json.loads(verify(LOAN, "--printed", "-", "--json", text=PRINTED).stdout)
    assert (report["figures"], report["matching"], report["passed"]) == (9, 7, False)
    assert report["differences"][0] == {
        "line": 2,
        "printed": "2842.13",
        "computed": "2642.13",
        "likely_cause": "a look-alike digit (8 for 6)",
        "found_at": "printer line 4",
        "reason": None,
    }


def test_the_7090_has_the_command_too():
    case = GOLDEN / "7090/programs/runge-kutta-orbit"
    words = str(case / "job.deck"), "--printed", str(case / "printer.txt")
    result = verify(*words, command=fortran7090)
    assert result.exit_code == 0
    assert result.stdout == "72 of 72 figures match\n"
