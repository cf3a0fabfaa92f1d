"""The plotter, the tapes and the clock, from the command line."""

import json
import re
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
