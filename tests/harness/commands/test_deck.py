from pathlib import Path

import pytest

from pyport.network_file import SHIPPED_NETWORKS
from tests.harness.chipline_command import chipline

HEADER = "name,to,length_miles,rise_feet,supply_tpd,diameter_inches\n"
TABLE_X_BACKWARDS = HEADER + "BA,,40.4,260,,\nDCB,BA,50.2,105,403,\nEB,BA,44.4,144,734,\n"


def deck(*words, stdin=None):
    return chipline("deck", *words, stdin=stdin)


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
    ("rows", "tree_cards"),
    [
        ("a,b,5,0,9,\nb,,5,0,,\n", ["2. 0.", "9. 0.", "0. 0."]),
        ("a,,5,0,9,8\n", ["0.", "9.", "8."]),
        ("c,,5,0,7,\na,c,5,0,9,\nb,c,5,0,9,\n", ["0. 1. 1.", "7. 9. 9.", "0. 0. 0."]),
    ],
)
def test_another_shape_keeps_its_order_and_gets_three_tree_cards(rows, tree_cards):
    cards = deck("-", stdin=HEADER + rows).stdout.splitlines()
    assert [" ".join(card.split()) for card in cards[10:]] == tree_cards


def test_the_network_file_is_never_overwritten(tmp_path):
    path = tmp_path / "net.csv"
    path.write_text(TABLE_X_BACKWARDS)
    assert deck(str(path), "-o", str(path)).exit_code == 1
    assert path.read_text() == TABLE_X_BACKWARDS


def test_its_cards_are_told_from_a_network_by_the_commands_that_want_one():
    result = chipline("optimize", "-", stdin=chipline("deck", "table-x").stdout)
    assert result.exit_code == 1
    assert "these are data cards, and a network is wanted" in result.stderr
