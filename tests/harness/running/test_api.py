"""The documented Python calls give what the commands give."""

import pytest

import pyport
from emulator import DeckError
from harness.crosschecking.api import crosscheck
from harness.running.api import run
from tests.harness.chipline_command import chipline, chipline_json
from tests.harness.tree_samples import FOUR_LINES, series
from tests.paths import GOLDEN


def recorded(case):
    return [(GOLDEN / case / f"{name}.txt").read_text() for name in ("printer", "punch", "console")]


@pytest.mark.parametrize(
    ("data", "options", "case"),
    [
        ("appendix-e", {}, "thesis/appendix-e-27"),
        (pyport.read_deck("appendix-e"), {}, "thesis/appendix-e-27"),
        ("table-ii", {"switch": 2}, "thesis/switch-3-on-at-third-test"),
        ("table-ix", {"rates": {"R7": 7000, "HSA": "1,200"}}, "thesis/table-ix-stated-rates"),
        (pyport.parse_network(FOUR_LINES), {}, "trees/four-lines"),
    ],
    ids=range(5),
)
def test_run_gives_ibms_output(data, options, case):
    result = run(data, **options)
    assert [result.printer, result.punch, result.console] == recorded(case)
    assert result.warnings == ()


def test_run_names_a_networks_lines_and_gives_the_commands_warnings(tmp_path):
    path = tmp_path / "tiny.csv"
    path.write_text(FOUR_LINES.replace(",60,", ",2,"))
    result = run(path, engine="python", rates={"CDEV": 0.006})
    command = chipline("run", path, "--engine", "python", "--rate", "CDEV=.006")
    assert (result.lines, result.printer) == (("trunk", "a", "b", "c"), command.stdout)
    warning_and_its_fix = "\n".join(command.stderr.splitlines()[:2])
    assert result.warnings == (warning_and_its_fix,)


@pytest.mark.parametrize(
    ("data", "options", "failure", "words"),
    [
        (pyport.parse_network(series(10)), {}, DeckError, "chipline optimize"),
        ("table-xii", {}, DeckError, "no such file"),
        ("table-i", {"engine": "7090"}, ValueError, "'1620' or 'python'"),
        ("table-i", {"depth": 4}, ValueError, "2 or 3"),
        ("table-i", {"switch": True}, ValueError, "a count"),
        ("table-i", {"rates": {"R77": 1}}, ValueError, "R77"),
        ([], {}, TypeError, "not list"),
    ],
    ids=range(7),
)
def test_run_refuses_what_it_cannot_use(data, options, failure, words):
    with pytest.raises(failure, match=words):
        run(data, **options)


def test_crosscheck_gives_the_commands_document():
    result = crosscheck("table-i", random=1, seed=3)
    assert result.to_dict() == chipline_json("crosscheck", "table-i", "--random", 1, "--seed", 3)
    assert (result.passed, sum(result.counts.values())) == (True, 2)
