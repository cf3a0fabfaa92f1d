"""chipline console, in real Chromium."""

import base64
import re

import pytest
from playwright.sync_api import expect

from harness.running.appendix_f import hoffmans_program
from harness.running.deck_preparer import ThesisDeckPreparer
from harness.running.jobs import thesis_job
from harness.running.shipped_files import THESIS_DECKS, deck_bytes
from tests.emulator.ui.console.browsing import ConsolePage, chromium, started
from tests.emulator.ui.console.requesting import Page
from tests.harness.chipline_command import chipline
from tests.paths import GOLDEN

W_CARD = -3  # Table IX ends with W, PL and ZT.
NETWORK = """\
name,to,length_miles,rise_feet,tons_per_day
Libby,Main,20,0,500
Main,,30,0,0
"""


@pytest.fixture(scope="module")
def browser_and_url():
    with chromium() as browser, started("harness", "--no-browser", "--port", "0") as (_, url):
        yield browser, url


@pytest.fixture
def console(browser_and_url):
    with ConsolePage.opened(*browser_and_url) as page:
        yield page


def test_switch_3_flipped_part_way_through_table_xi_prints_the_best_so_far(console):
    expect(console.at("#decks option:checked")).to_contain_text("table-xi")
    console.at("#switch-3 .tested-at").click()
    expect(console.at("#card .printing")).to_contain_text("IF(SENSE SWITCH 3)")
    console.speed("300 a second")
    console.at("#start").click()
    expect(console.at("#switch-3 .tests")).to_have_text(re.compile(r"\d tests?"))
    console.press("3")
    console.says("The program found switch 3 on")
    console.says("The job has ended")
    printed = console.saved("printer")
    costs = re.findall(r"^ {38}(\.\d{5})$", printed, re.MULTILINE)
    assert 1 < len(costs) < 32
    assert printed.split()[-1] == min(costs)
    assert printed == chipline("run", "table-xi", "--switch", f"3@{len(costs) - 1}").stdout


@pytest.mark.parametrize(
    ("name", "case"), [("table-xi", "table-xi"), ("appendix-e", "appendix-e-27")]
)
def test_a_thesis_deck_gives_ibms_output(console, name, case):
    console.choose(name)
    console.run_to_end()
    recorded = {
        device: (GOLDEN / "thesis" / case / f"{device}.txt").read_bytes().decode()
        for device in ("printer", "punch", "console")
    }
    assert console.saved("printer") == recorded["printer"]
    assert console.saved("punch") == recorded["punch"]
    assert console.saved("typewriter") == recorded["console"]
    assert console.at("#printer").text_content() == recorded["printer"].replace("\f", "")


def test_a_file_of_data_cards_opens_behind_the_program(browser_and_url, tmp_path):
    mine = tmp_path / "mine.deck"
    mine.write_text(deck_bytes("table-x").decode())
    with (
        started("harness", str(mine), "--no-browser", "--port", "0") as (_, url),
        ConsolePage.opened(browser_and_url[0], url) as console,
    ):
        expect(console.at("#decks option:checked")).to_have_text("mine.deck")
        console.run_to_end()
        recorded = GOLDEN / "thesis" / "table-x" / "printer.txt"
        assert console.saved("printer") == recorded.read_bytes().decode()


def test_faulty_data_cards_are_refused_before_anything_listens(tmp_path):
    (tmp_path / "short.deck").write_text("      3.      9.    .005      .3\n")
    result = chipline("console", tmp_path / "short.deck", "--no-browser")
    assert (result.exit_code, result.stdout) == (1, "")
    assert re.match(r".*short\.deck:.* error: ", result.stderr)


def test_every_thesis_deck_is_offered_beside_the_examples(console):
    offered = {title.partition(":")[0] for title in console.at("#decks option").all_text_contents()}
    assert offered > {*THESIS_DECKS, "primes"}


def data_of(name):
    return deck_bytes(name).decode()


def load(text):
    return Page(text, ThesisDeckPreparer(hoffmans_program(), {})).loaded


def test_data_cards_opened_in_the_page_go_behind_the_program(console):
    console.open(data_of("table-ix"), "mine.deck")
    console.run_to_end()
    assert console.saved("printer") == chipline("run", "table-ix").stdout
    console.offer(b"      3.      9.    .005      .3\n", "short.deck")
    expect(console.at("#messages")).to_contain_text(re.compile(r"short\.deck:.* error: "))


def test_the_insert_follows_lines_and_undo_takes_it_back(console):
    program = thesis_job("table-xi").text.removesuffix(data_of("table-xi"))
    console.at("#deck").fill(program + data_of("table-x"))
    expect(console.at("#deck")).to_have_value(thesis_job("table-x").text)
    expect(console.at("#messages")).to_contain_text("now holds insert-3-line.f")
    console.press("Control+z")
    expect(console.at("#deck")).to_have_value(thesis_job("table-xi").text)
    console.press("Control+y")
    console.press("Control+End")
    console.page.keyboard.type(" ")
    expect(console.at("#deck")).to_have_value(thesis_job("table-x").text + " ")
    console.run_to_end()
    assert console.saved("printer") == chipline("run", "table-x").stdout


def test_edited_data_cards_get_the_commands_checks(tmp_path):
    faulty = data_of("table-x").replace(".", ",", 1)
    (tmp_path / "faulty.deck").write_text(faulty)
    program = thesis_job("table-x").text.removesuffix(data_of("table-x"))
    report = load(program + faulty)
    (told,) = report["diagnostics"]
    assert (report["state"], told["card"]) == ("rejected", program.count("\n") + 1)
    refusal = chipline("run", tmp_path / "faulty.deck").stderr
    assert f":1:{told['column']}: error: {told['message']}" in refusal


def test_an_edited_insert_is_never_swapped_away():
    program = thesis_job("table-xi").text.removesuffix(data_of("table-xi"))
    first = hoffmans_program().file("insert-5-line.f")[0].typed
    edited = program.replace(f"{first}\n", f"{first}\nC     MINE\n")
    assert load(edited + data_of("table-xi"))["state"] == "ready"
    report = load(edited + data_of("table-x"))
    assert "text" not in report
    assert "edited copy of insert-5-line.f" in report["diagnostics"][0]["message"]


def test_the_console_takes_an_edited_program_and_rates(browser_and_url, tmp_path):
    for name, text in hoffmans_program().texts.items():
        (tmp_path / name).write_text(text.replace("OPTIMUM", "FAIREST"))
    options = ["table-ix", "--program", str(tmp_path), "--rate", "R7=9000"]
    with (
        started("harness", *options, "--no-browser", "--port", "0") as (_, url),
        ConsolePage.opened(browser_and_url[0], url) as console,
    ):
        console.run_to_end()
        assert "FAIREST" in console.saved("printer") == chipline("run", *options).stdout


def with_field(cards, card, field, value):
    lines = cards.splitlines(keepends=True)
    lines[card] = lines[card][: 8 * field] + value.rjust(8) + lines[card][8 * field + 8 :]
    return "".join(lines)


def run_in_page(content, name):
    """Open a file and run it to its end. Return the deck, its printed page and its diagnostics."""
    page = Page(preparer=ThesisDeckPreparer(hoffmans_program(), {}))
    file = {"name": name, "content": base64.b64encode(content).decode()}
    deck = page.request("open", files=[file])
    page.request("load", text=deck["text"])
    assert page.run()["state"] == "ended"
    return deck, page.output["printer"], page.diagnostics


@pytest.mark.parametrize("tonnage", ["2.", "20.", "1000."])
def test_the_page_gives_every_warning_that_the_command_does(tonnage, tmp_path):
    path = tmp_path / "small.deck"
    path.write_text(with_field(data_of("table-ix"), W_CARD, 0, tonnage))
    _, printed, diagnostics = run_in_page(path.read_bytes(), path.name)
    command = chipline("run", path)
    warnings = re.findall(r": warning: (.*)", command.stderr)
    assert [it["message"] for it in diagnostics if it["severity"] == "warning"] == warnings
    assert any("collapsed" in words for words in warnings) or tonnage != "2."
    assert printed == command.stdout


def test_a_network_file_opens_behind_the_insert_for_any_tree(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text(NETWORK)
    deck, printed, _ = run_in_page(path.read_bytes(), path.name)
    assert printed == chipline("run", path).stdout != ""
    assert "1 = Libby" in deck["note"]


def test_after_undo_the_insert_is_not_swapped_again():
    program = thesis_job("table-xi").text.removesuffix(data_of("table-xi"))
    preparer = ThesisDeckPreparer(hoffmans_program(), {})
    checked = preparer.checked(program + data_of("table-x"), may_amend=False)
    assert checked.text == program + data_of("table-x")
    assert [found.severity for found in checked.diagnostics] == ["error"]


def test_the_command_takes_a_network_file_and_says_which_line_is_which(browser_and_url, tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text(NETWORK)
    with (
        started("harness", str(path), "--no-browser", "--port", "0") as (_, url),
        ConsolePage.opened(browser_and_url[0], url) as console,
    ):
        expect(console.at("#decks option:checked")).to_have_text("mine.csv")
        console.tells("1 = Libby")


def test_a_search_without_end_is_warned_of_and_ends_the_run(monkeypatch):
    monkeypatch.setattr("harness.running.search_monitor.STATEMENTS_FOR_A_LINE", 700)
    program = thesis_job("table-ii").text.removesuffix(data_of("table-ii"))
    endless = with_field(data_of("table-ii"), 0, 2, "0.")
    page = Page(program + endless, ThesisDeckPreparer(hoffmans_program(), {}))
    states = [page.request("run", statements=100)["state"] for _ in range(300)]
    *_, warning, ending = page.diagnostics
    assert (states[-1], ending["severity"]) == ("ended", "error")
    assert "never settles" in warning["message"]


def test_a_search_that_keeps_no_design_ends_the_run_before_an_absurd_report(tmp_path):
    path = tmp_path / "dear.deck"
    path.write_text(with_field(data_of("table-ix"), W_CARD, 0, ".001"))
    _, printed, (warning, ending) = run_in_page(path.read_bytes(), path.name)
    command = chipline("run", path)
    assert "the real machine stopped here" in warning["message"] in command.stderr
    assert ending["severity"] == "error"
    assert printed.rstrip() == command.stdout.rstrip()


def test_after_a_problem_that_the_real_machine_failed_on_the_next_is_run(tmp_path):
    path = tmp_path / "three.deck"
    failing = with_field(data_of("table-ix"), W_CARD, 0, ".001")
    path.write_text(failing + failing + with_field(data_of("table-ix"), W_CARD, 0, "2."))
    _, printed, diagnostics = run_in_page(path.read_bytes(), path.name)
    command = chipline("run", path)
    warnings = re.findall(r": warning: (.*)", command.stderr)
    assert [it["message"] for it in diagnostics if it["severity"] != "note"] == warnings
    assert len(warnings) == 3
    assert printed == command.stdout


def test_after_a_search_without_end_the_machine_stands_ready_for_the_next_problem(monkeypatch):
    monkeypatch.setattr("harness.running.search_monitor.STATEMENTS_FOR_A_LINE", 700)
    program = thesis_job("table-ii").text.removesuffix(data_of("table-ii"))
    endless = with_field(data_of("table-ii"), 0, 2, "0.")
    page = Page(program + endless + data_of("table-ii"), ThesisDeckPreparer(hoffmans_program(), {}))
    page.diagnostics.clear()
    while not page.diagnostics:
        report = page.request("run", statements=100)
    assert (report["state"], report["cards"]) == ("stopped", page.loaded["cards"])
    assert page.run()["ending"] == "out_of_cards"
