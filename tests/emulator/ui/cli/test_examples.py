"""The example programs, run by name, against what IBM's compiler recorded for the same cards."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.ui.cli import fortran7090, main
from emulator.ui.examples import example_names, example_path, example_title
from tests.paths import GOLDEN

RECORDED = GOLDEN / "examples"
DEVICES = ("printer", "punch", "console")
LESSON_WARNINGS = {"factorials": ["an integer wraps around"]}
UNPLOTTED = [name for name in example_names() if name != "concentration"]  # IBM's pack has no PLOT
EXAMPLES = [(name, machine) for machine in ("1620", "7090") for name in example_names(machine)]


def recorded(path):
    return path.read_bytes().decode() if path.exists() else ""


@pytest.mark.parametrize("case", sorted({*UNPLOTTED, *(c.name for c in RECORDED.iterdir())}))
def test_an_example_gives_ibms_output_and_no_unmeant_warning(case, tmp_path):
    name, folder = case.partition("-switch")[0], RECORDED / case
    words = ["run", name, *(f"--{device}={tmp_path / device}" for device in DEVICES)]
    words += [f"--switch={switch}" for switch in recorded(folder / "switches.txt").split()]
    if name == "guess":
        words.append(f"--typed={folder / 'typed.txt'}")
    result = CliRunner().invoke(main, words)
    assert result.exit_code == 0
    for device in DEVICES:
        assert recorded(tmp_path / device) == recorded(folder / f"{device}.txt"), device
    warnings = [line.split(": ")[2] for line in result.stderr.splitlines() if "warning:" in line]
    assert warnings == LESSON_WARNINGS.get(name, [])


@pytest.mark.parametrize("name", UNPLOTTED)
def test_the_recorded_job_holds_the_examples_own_cards(name):
    job = recorded(RECORDED / name / "job.deck").splitlines()
    cards = [card for card in job if not card.startswith(("||", "*LDISK"))]
    assert sorted(cards) == sorted(recorded(Path(example_path(name))).splitlines())


@pytest.mark.parametrize("name", example_names("7090"))
def test_an_example_for_the_7090_gives_ibms_output_and_no_warning(name):
    case = RECORDED.parent / "7090" / "examples" / name
    assert recorded(case / "job.deck") == recorded(Path(example_path(name, "7090")))
    result = CliRunner().invoke(fortran7090, ["run", name])
    assert (result.exit_code, result.output) == (0, recorded(case / "printer.txt"))


def test_the_plotted_costs_pass_through_table_ixs(tmp_path):
    result = CliRunner().invoke(main, ["run", "concentration", f"--plotter={tmp_path / 'pen.txt'}"])
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.splitlines()[2].split() == ["6", ".07004"]
    # At 20 steps to a per cent and 75 to a cent, from 10 per cent and 6 cents.
    assert re.search(r" (39[0-9]|400),75 40[0-9],7[45] ", recorded(tmp_path / "pen.txt"))


@pytest.mark.parametrize(("name", "machine"), EXAMPLES)
def test_an_example_opens_with_its_title_and_keeps_to_the_columns(name, machine):
    cards = recorded(Path(example_path(name, machine))).splitlines()
    assert cards[0] == f"C     {example_title(name, machine)}"
    assert max(map(len, cards)) <= 72
