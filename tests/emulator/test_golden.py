"""Every case under golden/, through its command, against what IBM's compiler recorded."""

import csv
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

from emulator import Session
from emulator.decks.reading import read_cards
from emulator.machines import machine_named
from emulator.session import RunSettings
from emulator.ui import cli
from tests.emulator.machines.ibm7090.paths_of_execution import run_on_every_path
from tests.paths import GOLDEN

# These take too long as Python, so they run only as the command would run them.
LONG_CASES = [*GOLDEN.glob("7090/programs/bench-*"), *sorted(GOLDEN.glob("7090/long/*"))]
CASES = sorted(deck.parent for deck in GOLDEN.rglob("job.deck") if deck.parent not in LONG_CASES)
OUTPUTS = {
    "1620": {"printer": "--printer", "punch": "--punch", "console": "--console"}
    | {"pen": "--plotter", "tape": "--tape-out"},
    "7090": {"printer": "--printer", "punch": "--punch"},
}
INPUTS = {"typed": "--typed", "tape-in": "--tape-in", "carriage": "--carriage"}
TERMINATED = "EXECUTION TERMINATED BY EXEM.\n"


def machine_of(case):
    return "7090" if GOLDEN / "7090" in case.parents else "1620"


def cases(rejected, machines=("1620", "7090")):
    chosen = [c for c in CASES if (c / "error.txt").exists() == rejected]
    return pytest.mark.parametrize(
        "case",
        [case for case in chosen if machine_of(case) in machines],
        ids=lambda case: case.relative_to(GOLDEN).as_posix(),
    )


def recorded(path):
    return path.read_bytes().decode() if path.exists() else ""


def run_case(case, folder, *more):
    words = ["run", str(case / "job.deck"), *more]
    for device, option in OUTPUTS[machine_of(case)].items():
        words += [option, str(folder / f"{device}.txt")]
    for switch in recorded(case / "switches.txt").split():
        words += ["--switch", switch]
    for name, option in INPUTS.items():
        words += [option, str(case / f"{name}.txt")] * (case / f"{name}.txt").exists()
    command = cli.main if machine_of(case) == "1620" else cli.fortran7090
    return CliRunner().invoke(command, words, catch_exceptions=False)


def lines_of_statement(case, line):
    cards = read_cards(recorded(case / "job.deck"), "")[line - 1 :]
    rules = machine_named(machine_of(case)).dialect.cards
    return [card.line for card in next(rules.statements(cards)).cards]


@cases(rejected=False)
@pytest.mark.parametrize("stepping", [[], ["--max-statements", "9999999"]], ids=["free", "stepped"])
def test_every_device_equals_ibms(case, stepping, tmp_path):
    result = run_case(case, tmp_path, *stepping)
    assert result.exit_code == recorded(case / "printer.txt").endswith(TERMINATED), result.stderr
    for device in OUTPUTS[machine_of(case)]:
        assert recorded(tmp_path / f"{device}.txt") == recorded(case / f"{device}.txt"), device


@cases(rejected=False, machines=["7090"])
def test_native_code_equals_ibms_and_agrees_with_python(case):
    switches = dict.fromkeys(map(int, recorded(case / "switches.txt").split()), 0)
    result = run_on_every_path(case / "job.deck", switches=switches)
    assert result.printer == recorded(case / "printer.txt")
    assert result.punch == recorded(case / "punch.txt")


@pytest.mark.parametrize("case", LONG_CASES, ids=lambda case: case.name)
def test_a_long_job_equals_ibms(case, tmp_path):
    run_case(case, tmp_path)
    assert recorded(tmp_path / "printer.txt") == recorded(case / "printer.txt")


@cases(rejected=True, machines=["1620"])
def test_a_rejected_deck_gets_ibms_error_at_ibms_statement(case, tmp_path):
    wording, line = re.fullmatch(r"(.+) line (\d+)\s*", recorded(case / "error.txt")).groups()
    result = run_case(case, tmp_path)
    assert result.exit_code == 1
    errors = re.findall(r"job\.deck:(\d+):\d+: error: .*\(IBM (.+)\)", result.stderr)
    # IBM's loader never ran after an error, so it could not report a missing subprogram too.
    errors = [error for error in errors if error[1] == wording or "LOAD" not in error[1]]
    assert [ibm for _, ibm in errors] == [wording], result.stderr
    if int(line):
        assert int(errors[0][0]) in lines_of_statement(case, int(line))
    assert not list(tmp_path.iterdir())


@cases(rejected=True, machines=["7090"])
def test_a_deck_that_the_7090_rejected_gets_an_error_at_that_statement(case, tmp_path):
    lines = [int(word) for word in recorded(case / "error.txt").splitlines()[0].split()[1:]]
    result = run_case(case, tmp_path)
    assert result.exit_code == 1
    found = [int(line) for line in re.findall(r"job\.deck:(\d+):\d+: error", result.stderr)]
    assert found, result.stderr
    if lines != [0]:
        assert any(n in found for line in lines for n in lines_of_statement(case, line))


@pytest.mark.parametrize(
    "row", [*csv.DictReader(recorded(GOLDEN / "timing.csv").splitlines())], ids=lambda r: r["case"]
)
def test_the_clock_is_within_12_percent_of_the_real_machines(row):
    case = GOLDEN / row["case"]
    keys = (word.partition("@") for word in recorded(case / "switches.txt").split())
    switches = {int(number): int(tests or 0) for number, _, tests in keys}
    settings = RunSettings(stepping=False, timed=True)
    session = Session(case / "job.deck", switches=switches, settings=settings)
    session.run()
    total = float(row["processor_seconds"]) + float(row["device_seconds"])
    assert session.clock.seconds == pytest.approx(total, rel=0.12)
    assert session.clock.device_seconds == pytest.approx(float(row["device_seconds"]), abs=2)


def test_words_compare_the_same_under_the_pure_python_decimal():
    case = next(GOLDEN.rglob("a-words-compared"))
    script = "import sys; sys.modules['_decimal'] = None; from emulator.ui.cli import main; main()"
    words = [sys.executable, "-c", script, "run", case / "job.deck"]
    assert subprocess.run(words, capture_output=True).stdout == (case / "printer.txt").read_bytes()
