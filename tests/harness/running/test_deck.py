from pathlib import Path

import pytest
from click.testing import CliRunner

from harness.commands import main
from pyport.network_file import SHIPPED_NETWORKS

HEADER = "name,to,length_miles,rise_feet,supply_tpd,diameter_inches\n"
TABLE_X_BACKWARDS = HEADER + "BA,,40.4,260,,\nDCB,BA,50.2,105,403,\nEB,BA,44.4,144,734,\n"


def deck(*words, stdin=None):
    return CliRunner().invoke(main, ["deck", *words], input=stdin, catch_exceptions=False)


def recorded_cards(name):
    """The data cards with which IBM's compiler printed the table."""
    return Path(f"golden/thesis/{name}/job.deck").read_text().splitlines()[-11:-1]


@pytest.mark.parametrize("name", SHIPPED_NETWORKS)
def test_thesis_networks_give_the_recorded_cards(name):
    assert deck(name).stdout.splitlines() == recorded_cards(name)


def test_lines_in_any_order_are_numbered_as_the_insert_wants(tmp_path):
    rates = ("--rate", "station_wages_per_year=7100", "--rate", "station_head_feet=1000")
    result = deck("-", *rates, "-o", str(tmp_path / "x.deck"), stdin=TABLE_X_BACKWARDS)
    assert (tmp_path / "x.deck").read_text().splitlines() == recorded_cards("table-x")
    assert result.stderr == "The 1620 will number the lines 1 = DCB, 2 = EB, 3 = BA\n"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,b,5,0,9,\nb,,5,0,,\n", "<stdin>: error: the 1967 program takes only three shapes"),
        ("a,,5,0,9,8\n", "<stdin>:2:10: error: line 'a' has a fixed diameter"),
        ("a,c,5,0,9,\nb,c,5,0,9,\nc,,5,0,9,\n", "<stdin>:4:8: error: line 'c' has a supply"),
    ],
)
def test_what_the_1967_program_cannot_take(rows, message):
    result = deck("-", stdin=HEADER + rows)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith(message)


def test_the_network_file_is_never_overwritten(tmp_path):
    path = tmp_path / "net.csv"
    path.write_text(TABLE_X_BACKWARDS)
    assert deck(str(path), "-o", str(path)).exit_code == 1
    assert path.read_text() == TABLE_X_BACKWARDS
