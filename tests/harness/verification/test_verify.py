import json
from dataclasses import replace

import pytest

from harness.running.shipped_files import THESIS_DECKS, deck_path
from harness.verification.hand_tables import check_hand_tables
from pyport.supply import Yields, chip_supply
from tests.harness.chipline_command import chipline, chipline_json


@pytest.fixture
def change_rates(tmp_path, monkeypatch):
    def change(replacements):
        for name in THESIS_DECKS:
            cards = deck_path(name).read_text()
            for old, new in replacements.items():
                cards = cards.replace(old, new, 1)
            (tmp_path / name).write_text(cards)
        monkeypatch.setattr("harness.running.jobs.deck_path", tmp_path.joinpath)

    return change


def differences(part):
    return [
        (table["table"], figure["printed"], figure["computed"], figure["reason"])
        for table in part["tables"]
        for figure in table["differences"]
    ]


def test_every_figure_matches_or_is_explained():
    result = chipline_json("verify")
    program, by_hand = result["program"], result["by_hand"]
    assert result["passed"]
    assert (program["figures"], program["matching"], program["explained"]) == (644, 641, 3)
    assert [found[:3] for found in differences(program)] == [
        ("I", "106.7", "106.4"),
        ("I", "480229.", "479068."),
        ("I", "1795229.", "1794068."),
    ]
    assert all("all 15 figures" in found[3] for found in differences(program))
    assert [found[:3] for found in differences(by_hand)] == [
        ("IV", "764,690", "911,767"),
        ("V", "58,000", "53,000"),
        ("XII", "0.051", "0.053"),
        ("XII", "rail", "truck"),
        ("XII", "DCFEBA", "DCFE"),
        ("XII", "84.4", "84.8"),
        ("XII", "3,283", "3,299"),
        ("XII", "9,413", "9,429"),
    ]


def test_one_dollar_on_a_rate_fails_it(change_rates):
    change_rates({"  45000.": "  45001."})
    result = chipline("verify")
    assert result.exit_code == 1
    assert "printed 567374., recomputed 567375." in result.stdout
    assert "UNEXPLAINED" in result.stdout
    assert "taken out" not in result.stdout  # the card no longer accounts for Table I


def test_table_viiis_stated_rates_match_only_388_figures():
    result = chipline("verify", "--rate", "R7=7000", "--rate", "HSA=1,200", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["passed"], report["program"]["matching"]) == (1, False, 388)


def test_an_erratum_does_not_excuse_another_value(monkeypatch):
    wrong = chip_supply(yields=replace(Yields(), harvest=0.5))
    monkeypatch.setattr("harness.verification.hand_tables.chip_supply", lambda: wrong)
    table_iv = check_hand_tables()[0]
    assert table_iv.unexplained == len(table_iv.differences) == 15
