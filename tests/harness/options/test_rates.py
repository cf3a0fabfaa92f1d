import pytest

from harness.commands import main
from tests.harness.chipline_command import chipline, chipline_json


@pytest.fixture
def rates(tmp_path):
    path = tmp_path / "rates.toml"
    path.write_text('R1 = 0.09\nE = "70%"\n')
    return path


def test_every_command_that_takes_a_rate_takes_a_file_of_them():
    commands = [main.get_command(None, name) for name in main.list_commands(None)]
    options = [{option for p in command.params for option in p.opts} for command in commands]
    assert sum("--rate" in own for own in options) >= 10
    assert all(("--rate" in own) == ("--rates" in own) for own in options)


@pytest.mark.parametrize("command", ["optimize", "deck", "program"])
def test_a_file_gives_what_the_same_rates_typed_give(rates, command):
    typed = chipline(command, "table-i", "--rate", "R1=0.09", "--rate", "E=70%").stdout
    assert chipline(command, "table-i", "--rates", rates).stdout == typed
    assert chipline(command, "table-i").stdout != typed


def test_a_typed_rate_overrides_the_file_in_either_order(rates):
    for words in (["--rate", "R1=0.05", "--rates", rates], ["--rates", rates, "--rate", "R1=0.05"]):
        found = chipline_json("optimize", "table-i", *words)["rates"]
        assert (found["energy_per_kwh"], found["pump_efficiency"]) == (0.05, 0.7)


def test_a_rate_from_the_file_may_be_swept(rates):
    swept = chipline_json("optimize", "table-i", "--rates", rates, "--sweep", "R1=0.01:0.02:2")
    assert [point["value"] for point in swept["points"]] == [0.01, 0.02]


@pytest.mark.parametrize("option", ["--csv", "--xlsx"])
def test_a_saved_design_serves_as_a_file_of_rates(rates, tmp_path, option):
    saved = tmp_path / f"design.{option[2:]}"
    first = chipline_json("optimize", "table-i", "--rates", rates, "--sizes", "8,10", option, saved)
    assert chipline_json("optimize", "table-ix", "--rates", saved)["rates"] == first["rates"]


@pytest.mark.parametrize(
    ("command", "option"), [("optimize", "--csv"), ("deck", "-o"), ("run", "--printer")]
)
def test_no_output_overwrites_the_file(rates, command, option):
    before = rates.read_text()
    result = chipline(command, "table-i", "--rates", rates, option, rates)
    assert (result.exit_code, rates.read_text()) == (1, before)


def test_cdev_is_punched_on_cards_and_left_out_elsewhere(rates):
    rates.write_text("CDEV = 0.001\n")
    assert ".001" in chipline("deck", "table-i", "--rates", rates).stdout.split("\n")[0]
    result = chipline("optimize", "table-i", "--rates", rates)
    assert (result.exit_code, "CDEV belongs" in result.stderr) == (0, True)
