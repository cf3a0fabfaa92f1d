"""The plotter, the tapes and the clock, from the command line."""

import json
import re
import sys
import tracemalloc
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import emulator
from emulator import limits
from emulator.machines.ibm1620.plotter.pen import Pen
from emulator.ui.cli import main
from tests.emulator.sample_decks import deck
from tests.paths import GOLDEN

SCALES = "CALL PLOT(201,0.,1.,1.,1.,0.,1.,1.,1.)"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words, text=None):
    return CliRunner().invoke(main, ["run", *map(str, words)], text, catch_exceptions=False)


def test_the_svg_has_the_recorded_strokes_at_true_size():
    case = GOLDEN / "plotter" / "labelled-cost-curve"
    assert run(case / "job.deck", "--plotter", "a.svg").exit_code == 0
    svg = ElementTree.parse("a.svg").getroot()
    drawn = [line.get("points").split() for line in svg.iterfind(".//{*}polyline")]
    strokes = [line.split() for line in (case / "pen.txt").read_text().splitlines()[:-1]]
    assert drawn == [stroke if stroke[1:] else stroke * 2 for stroke in strokes]
    assert svg.get("width") == f"{int(svg.get('viewBox').split()[2]) / 100}in"


def test_a_drawing_that_is_not_kept_gets_one_line():
    assert run("concentration").stderr.count("\n") == 1


def test_a_subprogram_of_the_users_replaces_the_librarys():
    own = deck("SUBROUTINE PLOT(I)", "I=I+1", "RETURN", "END")
    assert emulator.run(deck("I=1", "CALL PLOT(I)", "END") + own).variables == {"I": 2}


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        (["CALL PLOT(0,1.,1.)"], "scales"),
        (["CALL CHAR(0,.1,0)", "X=1."], "FORMAT as the very next statement"),
        (
            [SCALES, "1 CALL PLOT(98,90.,0.)", "CALL PLOT(98,0.,0.)", "GO TO 1"],
            "limit of 5,000,000",
        ),
    ],
)
def test_what_was_undefined_or_endless_stops_with_the_cause(statements, cause):
    assert cause in emulator.run(deck(*statements, "END")).fault.message


@pytest.mark.parametrize("reel", ["reel.txt", "reel.pt"])
def test_a_punched_tape_reads_back(reel):
    layout = "1 FORMAT(I4,F6.2)"
    run("-", "--tape-out", reel, text=deck("I=7", "X=-2.5", "PUNCH TAPE 1,I,X", layout, "END"))
    reader = deck("ACCEPT TAPE 1,I,X", "PRINT 1,I,X", layout, "END")
    assert run("-", "--tape-in", reel, text=reader).output == "  7 -2.50\n"


def test_time_names_the_model_and_the_longest_statements():
    told = run(GOLDEN / "thesis" / "table-xi" / "job.deck", "--time").stderr
    assert re.search("About 8[2-6] minutes on a 1620 Model 1 without floating-point", told)
    assert len(re.findall(r"(?m)^ *\d+% .*job\.deck:\d+: ", told)) == 5


def test_the_trace_the_debugger_and_json_show_the_same_clock():
    seconds = json.loads(run("truncation", "--time", "--json").stdout)["machine_seconds"]
    session = emulator.Session(GOLDEN / "examples" / "truncation" / "job.deck")
    session.run()
    assert session.clock.seconds == pytest.approx(seconds, abs=0.001)
    session = emulator.Session(GOLDEN / "examples" / "truncation" / "job.deck")
    session.run(3)
    shown = f"{session.clock.seconds:.3f}"
    assert shown in run("truncation", "--trace", "-", "--time", "--printer", "paper").stdout
    assert shown in CliRunner().invoke(main, ["debug", "truncation"], "step 3\ntime\n").output


def test_chars_overflow_messages_are_typed_one_after_another():
    calls = ["CALL CHAR(1,.1,0,123)", "1 FORMAT(I2)", "CALL CHAR(1,.1,0,456)", "2 FORMAT(I2)"]
    assert emulator.run(deck(*calls, "END")).console == "ER F8 123ER F8 456\n"


DRAWS = (SCALES, "CALL PLOT(90,1.,1.)", "PUNCH TAPE 1", "1 FORMAT(2HAB)")


@pytest.mark.parametrize("option", ["--plotter=old.svg", "--tape-out=old.svg"])
def test_a_run_that_does_not_finish_leaves_the_old_drawing_or_tape(option):
    Path("old.svg").write_text("old")
    result = run("-", option, "--max-statements=9", text=deck(*DRAWS, "2 X=1.", "GO TO 2", "END"))
    assert (Path("old.svg").read_text(), "left as it was" in result.stderr) == ("old", True)
    run("-", option, text=deck(*DRAWS, "END"))
    assert Path("old.svg").read_text() != "old"


@pytest.mark.parametrize("option", ["--plotter=a.svg", "--tape-out=a.pt"])
def test_a_drawing_or_binary_tape_shares_no_file(option):
    assert run("concentration", option, "--printer", option.partition("=")[2]).exit_code == 2
    assert list(Path().iterdir()) == []


def test_a_tape_as_text_may_share_a_file_like_any_device():
    text = deck("PUNCH TAPE 1", "PUNCH 2", "1 FORMAT(2HAB)", "2 FORMAT(2HCD)", "END")
    run("-", "--tape-out=a", "--punch=a", text=text)
    assert Path("a").read_text().split() == ["AB", "CD"]


def test_the_debugger_keeps_a_drawing_or_says_that_it_is_not_kept():
    words = ["debug", "concentration", "-c", "continue"]
    assert "add --plotter" in CliRunner().invoke(main, words).stderr
    CliRunner().invoke(main, [*words, "-c", "restart", "--plotter", "debug.svg"])
    run("concentration", "--plotter", "run.svg")
    assert Path("debug.svg").read_text() == Path("run.svg").read_text()


def test_blank_lines_count_towards_the_limit_of_json(monkeypatch):
    monkeypatch.setattr(limits, "JSON_LINES", 50)
    text = deck("2 PRINT 1", "GO TO 2", "1 FORMAT(1H )", "END")
    assert "limit of 50 lines" in run("-", "--json", "--max-statements=999", text=text).stdout


@pytest.mark.parametrize(("inches", "is_mentioned"), [("11.", False), ("11.5", True)])
def test_a_drawing_wider_than_the_real_paper_is_mentioned(inches, is_mentioned):
    text = deck(SCALES, f"CALL PLOT(90,0.,{inches})", "END")
    assert ("stopped at 11" in run("-", "--plotter=a.svg", text=text).stderr) == is_mentioned


def test_a_long_stroke_is_written_in_little_memory():
    pen = Pen()
    pen.lower()
    for _ in range(100):
        pen.line(1000, 470)
    tracemalloc.start()
    length = sum(map(len, pen.as_svg()))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * length


def plots_each_number(statement):
    return deck(
        SCALES, f"2 {statement} 1,X", "CALL PLOT(90,X,X)", "GO TO 2", "1 FORMAT(F3.1)", "END"
    )


@pytest.mark.parametrize("command", [["run"], ["debug", "-c", "continue"]])
@pytest.mark.parametrize(
    ("statement", "option"), [("ACCEPT TAPE", "--tape-in"), ("ACCEPT", "--typed")]
)
@pytest.mark.parametrize(
    ("numbers", "drawing"), [("0.5\n1.0\n", "end 100,100 down\n"), ("", "old")]
)
def test_a_job_that_uses_up_its_input_has_finished_unless_it_had_none(
    command, statement, option, numbers, drawing
):
    Path("a.f").write_text(plots_each_number(statement))
    Path("numbers").write_text(numbers)
    Path("pen.txt").write_text("old")
    CliRunner().invoke(main, [*command, "a.f", option, "numbers", "--plotter=pen.txt"])
    assert Path("pen.txt").read_text().endswith(drawing)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on a file's size")
@pytest.mark.parametrize("records", [20, 500])
def test_a_full_disk_is_put_down_to_the_tape_and_loses_no_other_file(records):
    import resource

    Path("a.f").write_text(deck(*DRAWS, f"DO 2 I=1,{records}", "2 PUNCH TAPE 1", "END"))
    Path("old.pt").write_text("old")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, before[1]))
    try:
        result = run("a.f", "--tape-out=old.pt", "--plotter=pen.txt", "--json")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    (error,) = json.loads(result.stdout)["diagnostics"]
    assert (result.exit_code, error["path"]) == (1, "old.pt")
    assert Path("old.pt").read_text() == "old"
    assert "100,100" in Path("pen.txt").read_text()


def test_python_is_told_of_a_drawing_that_it_does_not_get():
    (note,) = emulator.run(deck(SCALES, "END")).warnings
    assert "the plotter has drawn" in note.message


def test_an_interrupted_run_still_mentions_the_output_that_went_nowhere(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("emulator.ui.cli.operator._typed_line", interrupt)
    Path("a.f").write_text(deck(*DRAWS, "ACCEPT 1", "END"))
    result = run("a.f")
    assert (result.exit_code, "add --plotter" in result.stderr) == (130, True)
