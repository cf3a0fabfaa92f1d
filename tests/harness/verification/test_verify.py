from dataclasses import replace

import pytest

import harness
from harness.running.shipped_files import THESIS_DECKS, deck_bytes
from harness.verification.claims import Thesis
from harness.verification.figures import Counts
from harness.verification.hand_tables import check_hand_tables
from pyport.supply import Yields, chip_supply
from tests.harness.chipline_command import chipline, chipline_json
from tests.harness.reporting.pages import read_page


@pytest.fixture
def change_rates(tmp_path, monkeypatch):
    def change(replacements):
        for name in THESIS_DECKS:
            cards = deck_bytes(name).decode()
            for old, new in replacements.items():
                cards = cards.replace(old, new, 1)
            (tmp_path / name).write_text(cards)
        monkeypatch.setattr("harness.running.shipped_files.deck_path", tmp_path.joinpath)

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
    abstract = result["claims"][0]
    assert (abstract["where"], abstract["verdict"]) == ("Abstract", "fails")
    assert "truck costs $1,935 a day and rail $2,136" in abstract["evidence"]
    assert abstract["tables"][0]["rows"][0] == ["single line", "2,136", "1,935", "2,556", "truck"]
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
    assert "UNEXPLAINED (the last place only" in result.stdout
    assert "taken out" not in result.stdout  # the card no longer accounts for Table I


def test_table_viiis_stated_rates_match_only_388_figures():
    found = harness.verify(rates={"R7": 7000, "hsa": "1,200"})
    assert (found.passed, found.matching, found.figures) == (False, 388, 644)
    assert "388 of 644" in found._repr_html_()


def test_a_file_named_like_a_table_does_not_stand_in_for_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table-ix").write_text("name,length_miles,supply_tpd\nDCBA,5,403\n")
    assert Counts.of(check_hand_tables(Thesis({}))).unexplained == 0


def test_the_page_has_the_verdicts_the_tables_the_pictures_and_the_assumptions(tmp_path):
    result = chipline("verify", "--report", tmp_path / "thesis.html")
    assert result.exit_code == 0
    assert max(map(len, result.stdout.splitlines())) <= 80
    assert "== Abstract: FAILS\nRail costs are lowest in all cases.\n" in result.stdout
    page = read_page((tmp_path / "thesis.html").read_text(encoding="utf-8"))
    assert (
        page.text.count("Chapter VII, conclusion") == 16
    )  # Each is in the summary, and has a section.
    for words in ("Abstract: fails", "106.4 [106.7]", "5774093.", "R7 / HSA is 7.1"):
        assert words in page.text
    assert any("a reconstruction of Figure 6" in picture for picture in page.pictures)


def test_the_page_is_not_saved_over_the_program(tmp_path):
    chipline("program", "--copy", tmp_path)
    (tmp_path / "a.html").symlink_to(tmp_path / "general-group.f")
    result = chipline("verify", "--program", tmp_path, "--report", tmp_path / "a.html")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "an input too" in result.stderr


def test_an_erratum_does_not_excuse_another_value(monkeypatch):
    wrong = chip_supply(yields=replace(Yields(), harvest=0.5))
    monkeypatch.setattr("harness.verification.hand_tables.chip_supply", lambda: wrong)
    table_iv = check_hand_tables(Thesis({}))[0]
    assert Counts.of([table_iv]).unexplained == len(table_iv.differences) == 15
