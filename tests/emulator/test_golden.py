"""Every case under golden/, through the command, against what IBM's compiler recorded."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from emulator.decks.reading import read_cards
from emulator.decks.statements import statements
from emulator.ui.cli import main

GOLDEN = Path(__file__).parents[2] / "golden"
CASES = sorted(deck.parent for deck in GOLDEN.rglob("job.deck"))
DEVICES = ("printer", "punch", "console")


def cases(rejected):
    chosen = [case for case in CASES if (case / "error.txt").exists() == rejected]
    return pytest.mark.parametrize("case", chosen, ids=lambda c: f"{c.parent.name}/{c.name}")


def recorded(path):
    return path.read_bytes().decode() if path.exists() else ""


def run_case(case, folder, *more):
    words = ["run", str(case / "job.deck"), *more]
    for device in DEVICES:
        words += [f"--{device}", str(folder / device)]
    for switch in recorded(case / "switches.txt").split():
        words += ["--switch", switch]
    if (case / "typed.txt").exists():
        words += ["--typed", str(case / "typed.txt")]
    return CliRunner().invoke(main, words, catch_exceptions=False)


@cases(rejected=False)
@pytest.mark.parametrize("stepping", [[], ["--max-statements", "9999999"]], ids=["free", "stepped"])
def test_all_three_devices_equal_ibms(case, stepping, tmp_path):
    result = run_case(case, tmp_path, *stepping)
    assert result.exit_code == 0, result.stderr
    for device in DEVICES:
        assert recorded(tmp_path / device) == recorded(case / f"{device}.txt"), device


@cases(rejected=True)
def test_a_rejected_deck_gets_ibms_error_at_ibms_statement(case, tmp_path):
    wording, line = re.fullmatch(r"(.+) line (\d+)\s*", recorded(case / "error.txt")).groups()
    result = run_case(case, tmp_path)
    assert result.exit_code == 1
    errors = re.findall(r"job\.deck:(\d+):\d+: error: .*\(IBM (.+)\)", result.stderr)
    assert [ibm for _, ibm in errors] == [wording], result.stderr
    if int(line):
        cards = read_cards(recorded(case / "job.deck"), "")[int(line) - 1 :]
        assert int(errors[0][0]) in [card.line for card in next(statements(cards)).cards]
    assert not list(tmp_path.iterdir())
