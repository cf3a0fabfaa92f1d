"""The example programs, run by name, against what IBM's compiler recorded for the same cards."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.ui.cli import main
from emulator.ui.examples import example_names, example_path, example_title

RECORDED = Path(__file__).parents[2] / "golden" / "examples"
DEVICES = ("printer", "punch", "console")
LESSON_WARNINGS = {"factorials": ["an integer wraps around"]}
every_example = pytest.mark.parametrize("name", example_names())


def recorded(path):
    return path.read_bytes().decode() if path.exists() else ""


@pytest.mark.parametrize("case", sorted({*example_names(), *(c.name for c in RECORDED.iterdir())}))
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


@every_example
def test_the_recorded_job_holds_the_examples_own_cards(name):
    job = recorded(RECORDED / name / "job.deck").splitlines()
    cards = [card for card in job if not card.startswith(("||", "*LDISK"))]
    assert sorted(cards) == sorted(recorded(Path(example_path(name))).splitlines())


@every_example
def test_an_example_opens_with_its_title_and_keeps_to_the_columns(name):
    cards = recorded(Path(example_path(name))).splitlines()
    assert cards[0] == f"C     {example_title(name)}"
    assert max(map(len, cards)) <= 72
