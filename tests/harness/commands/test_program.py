"""Working on Appendix F: copying it, editing it, and regressing the edit."""

import json
import subprocess
import sys

import pytest

import emulator
import pyport
from tests.harness.chipline_command import chipline, chipline_json
from tests.paths import ROOT

SOURCE_FOLDER = ROOT / "fortran_src"
PUMPS = "      CPST(N) = R3*HPPM(N)*PL(N)\n"
SM = "      SM=COP(N)*((CM+1.)*SODC-1.)+1.\n"


@pytest.fixture
def edit(tmp_path):
    folder = tmp_path / "mine"
    assert chipline("program", "--copy", folder).exit_code == 0

    def edit(old="", new="", name="general-group.f"):
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new, 1))
        return folder

    return edit


def test_the_assembled_deck_prints_what_run_does():
    deck = chipline("program", "table-ix", "--rate", "E=70%").stdout
    page = chipline("run", "table-ix", "--rate", "pump_efficiency=.7").stdout
    assert emulator.run(deck).printer == page != chipline("run", "table-ix").stdout


def test_a_copy_has_the_files_own_names_and_never_overwrites(edit):
    folder = edit(PUMPS, "")
    (folder / "insert-5-line.f").unlink()
    assert "--copy" in chipline("run", "table-xi", "--program", folder).stderr
    assert "left as it is" in chipline("program", "table-x", "--copy", folder).stderr
    assert PUMPS not in (folder / "general-group.f").read_text()
    names = {path.name for path in SOURCE_FOLDER.glob("*.f")}
    assert {path.name for path in folder.iterdir()} == {*names, "table-x.deck"}


@pytest.mark.parametrize(
    "words", [("run", "table-i"), ("run", "table-xi"), ("verify",), ("crosscheck",)]
)
def test_a_mistake_is_placed_in_the_users_file_whatever_the_insert(edit, words):
    folder = edit(PUMPS, PUMPS.replace("PL(N)", "PL(N"))
    line = (SOURCE_FOLDER / "general-group.f").read_text().splitlines(True).index(PUMPS) + 1
    result = chipline(*words, "--program", folder)
    assert result.exit_code == 1
    assert f"{folder / 'general-group.f'}:{line}:" in result.stderr


def test_verify_shows_what_mending_the_pump_slip_moves(edit):
    folder = edit(PUMPS, PUMPS.replace("\n", "/E\n"))
    result = chipline("verify", "--program", folder, "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["ran"]["edited_files"]) == (1, ["general-group.f"])
    assert {move["column"] for move in report["moved"]} == {"PUMP", "FIRST"}
    for move in report["moved"]:
        if move["column"] == "PUMP":
            assert float(move["after"]) == pytest.approx(float(move["before"]) / 0.65, abs=3)
    assert "+53.85%" in chipline("verify", "--program", folder).stdout


def test_without_the_sm_card_every_figure_matches(edit):
    report = chipline_json("verify", "--program", edit(SM, ""))
    assert (report["program"]["matching"], len(report["moved"])) == (644, 3)
    assert "all 644 printed figures match" in chipline("verify").stdout


def test_crosscheck_takes_an_edit_and_rates(edit):
    rates = ("--rate", "R1=$0.02", "--rate", "U2=30,000", "--rate", "CDEV=0.001")
    report = chipline_json("crosscheck", "table-i", "--random", 1, "--program", edit(), *rates)
    assert all("30000." in "".join(deck["cards"]) for deck in report["decks"])
    result = chipline("crosscheck", "table-i", "--program", edit(PUMPS, PUMPS[:-1] + "/E\n"))
    assert (result.exit_code, "CPST(1)" in result.stdout) == (1, True)
    assert "lacks CPST" in chipline("crosscheck", "table-i", "--program", _renamed(edit())).stderr


def _renamed(folder):
    path = folder / "general-group.f"
    path.write_text(path.read_text().replace("CPST", "PUMP"))
    return folder


def test_an_edit_that_reshapes_the_search_runs_to_its_end(edit):
    folder = edit("DO 61 J=1,2", "DO 61 J=1,3", "insert-1-line.f")
    result = chipline("run", "table-i", "--program", folder)
    assert (result.exit_code, "12.000" in result.stdout) == (0, True)
    assert "have no effect on it" in chipline("run", "table-x", "--program", folder).stderr


def test_an_edit_that_leaves_a_variable_unset_is_warned_of(edit):
    result = chipline("run", "table-i", "--program", edit("      CONS2=ZT(N)/PL(N)\n", ""))
    assert "CONS2" in result.stderr


def test_an_edit_that_never_ends_is_stopped(edit, monkeypatch):
    monkeypatch.setattr("harness.running.loaded_program.STATEMENTS_FOR_A_PROBLEM", 1000)
    result = chipline("verify", "--program", edit("      GO TO 401", "  402 GO TO 402"))
    assert (result.exit_code, "may never end" in result.stderr) == (1, True)


def test_output_that_goes_nowhere_is_mentioned(edit):
    folder = edit("      GO TO 401", "      PUNCH TAPE 47,N,XTOP\n      GO TO 401")
    result = chipline("run", "table-i", "--program", folder, "--list")
    assert "the program wrote to the tape" in result.stderr
    assert "add --printer FILE" in result.stderr


def test_labels_on_data_cards_reach_the_assembled_deck():
    cards = [f"{card:72}LABEL{n}" for n, card in enumerate(pyport.read_deck("table-i").cards)]
    deck = chipline("program", "-", stdin="\n".join(cards)).stdout
    assert deck.splitlines()[-10:] == cards


def test_a_program_that_does_not_compile_leaves_the_old_output(edit, tmp_path):
    old = tmp_path / "page.txt"
    old.write_text("old")
    folder = edit(PUMPS, PUMPS.replace("PL(N)", "PL(N"))
    result = chipline("run", "table-i", "--program", folder, "--printer", old)
    assert (result.exit_code, old.read_text()) == (1, "old")


def test_an_output_is_never_a_source_file(edit):
    path = edit() / "general-group.f"
    result = chipline("run", "table-i", "--program", path.parent, "--punch", path)
    assert (result.exit_code, PUMPS in path.read_text()) == (1, True)


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (("--program", "nowhere"), 1, "there is no such folder"),
        (("--program", SOURCE_FOLDER, "--engine", "python"), 2, "leave out --engine"),
        (("--rate", "CDEV=much"), 2, "CDEV is a step"),
        (("--rate", "R1=9"), 0, "is it in cents"),
        (("--rate", "CMAX=50%"), 0, "a pipe plugs"),
    ],
)
def test_a_bad_or_odd_option_gets_a_message(words, code, message):
    result = chipline("run", "table-i", *words)
    assert (result.exit_code, message in result.stderr) == (code, True)


def test_a_run_on_the_1620_does_without_numpy():
    words = [sys.executable, "-X", "importtime", "-m", "harness", "run", "table-xi"]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "harness.running.on_1620" in done.stderr
    assert "numpy" not in done.stderr


def test_the_debugger_stops_in_the_users_own_file(edit):
    folder = edit(PUMPS, PUMPS.replace("R3*", "2.*R3*"))
    script = ["-c", "break 70", "-c", "continue", "-c", "print W(1)"]
    result = chipline("debug", "table-ix", "--program", folder, *script)
    assert result.exit_code == 0
    assert f"> {folder}/general-group.f:" in result.stdout
    assert "W(1) = 403." in result.stdout


def test_a_trace_and_the_clock_leave_the_page_as_it_was(tmp_path):
    result = chipline("run", "table-ix", "--trace", tmp_path / "trace", "--time")
    assert result.stdout == chipline("run", "table-ix").stdout
    assert "on a 1620 Model 1 without floating-point hardware" in result.stderr
    trace = (tmp_path / "trace").read_text()
    assert trace.startswith("0.000 s  general-group.f:17: 401 READ 2,LINES,NDIA,CDEV,CMAX\n")
    assert "    XTOP = .7004" in trace
