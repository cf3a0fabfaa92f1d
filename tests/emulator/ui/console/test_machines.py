"""The plotter, the clock and the 7090, in the page."""

import re

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import emulator
from emulator.ui.cli import main
from emulator.ui.console.catalogue import example_decks
from emulator.ui.console.dispatcher import Dispatcher
from tests.emulator.ui.console.browsing import ConsolePage, deck
from tests.paths import GOLDEN

PANEL = {"session": "s", "switches": [], "breakpoints": [], "watch": "", "opened": {}}


INKED_PIXELS = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height)
    .data.filter((level, n) => n % 4 === 3 && level).length"""


def test_the_plotter_appears_with_its_deck_and_saves_the_commands_file(console, tmp_path):
    expect(console.at("#plotter-pane")).to_be_hidden()
    job = GOLDEN / "plotter" / "labelled-cost-curve" / "job.deck"
    drawing = tmp_path / "drawing.svg"
    assert CliRunner().invoke(main, ["run", str(job), "--plotter", str(drawing)]).exit_code == 0
    console.open(job.read_bytes())
    expect(console.at("#plotter-pane")).to_be_visible()
    console.run_to_end()
    assert console.at("#plotter").evaluate(INKED_PIXELS) > 2000
    assert console.saved("plotter") == drawing.read_text()
    console.at("#deck").fill(deck("STOP"))
    console.says("The deck is loaded")
    assert console.saved("plotter") == drawing.read_text()


@pytest.mark.parametrize("count", [1, 3])
def test_a_stopped_7090_job_saves_every_line_that_it_has_printed(console, count):
    console.at("#machine").select_option("7090")
    console.open(deck(*["PRINT 1"] * count, "1 FORMAT(5H LINE)", "2 GO TO 3", "3 GO TO 2"))
    console.at("#start").click()
    expect(console.at("#printer-count")).to_contain_text(f"{count} line")
    console.at("#stop").click()
    assert console.saved("printer") == "LINE\n" * count


def test_a_saved_7090_deck_reopens_on_the_7090_in_any_browser(console, browser, server):
    cards = deck("X=.1", "PRINT 1,X", "1 FORMAT(F12.9)")  # It runs on both machines.
    console.choose("lights")
    console.at("#deck").fill(cards)
    name, text = console.saved_file("deck")
    assert (name, text) == ("my-lights.7090.deck", cards)
    console.choose("primes")
    console.open(text, "renamed.f")
    expect(console.at("#machine")).to_have_value("7090")
    with ConsolePage.opened(browser, server.url) as other:
        other.open(text, name)
        expect(other.at("#machine")).to_have_value("7090")
        assert other.saved_file("deck")[0] == name


def test_the_7090_has_six_switches_four_lights_and_words_in_octal(console):
    console.choose("lights")
    expect(console.at("#switches > *")).to_have_count(6)
    console.run_to_end()
    expect(console.at("#lights .lit")).to_have_count(4)
    expect(console.at("#variables")).to_contain_text("000017000000")
    assert console.saved("printer") == (GOLDEN / "7090/examples/lights/printer.txt").read_text()
    expect(console.at("#clock")).to_be_empty()


def test_at_the_real_speed_a_run_stops_at_the_time_that_is_due():
    text, decks = deck("1 X=2.**3.", "GO TO 1"), example_decks()
    dispatcher, session = Dispatcher(decks, decks[0]), emulator.Session(text)
    dispatcher.answer(PANEL | {"request": "load", "text": text})
    request = PANEL | {"request": "run", "statements": 10**9, "until": 3}
    while (report := dispatcher.answer(request))["clock"] <= 3:
        pass
    session.run(report["statementsRun"])
    assert 3 < report["clock"] == session.clock.seconds < 4


def test_an_endless_plot_adds_nothing_for_the_browser_to_lay_out(console):
    scales = "CALL PLOT(201,0.,10.,10.,1.,0.,10.,10.,1.)"
    console.open(deck(scales, "5 CALL PLOT(90,1.,.47)", "CALL PLOT(90,0.,0.)", "GO TO 5"))
    parts = console.at("#plotter-pane *").count()
    console.speed("full speed")
    console.at("#start").click()
    expect(console.at("#count")).to_have_text(re.compile(r"\d,\d{3} statements"))
    console.at("#stop").click()
    assert console.at("#plotter-pane *").count() == parts
    assert console.at("#plotter").evaluate(INKED_PIXELS) > 200


def test_a_deck_that_compiles_only_on_the_other_machine_is_moved_only_on_request(console):
    console.open(deck("SENSE LIGHT 1", "CALL EXIT"))
    console.says("The deck cannot run")
    expect(console.at("#machine")).to_have_value("1620")
    console.page.get_by_role("button", name="Use the 7090").click()
    console.says("The deck is loaded")
    expect(console.at("#machine")).to_have_value("7090")


def test_a_file_that_names_its_machine_opens_there_though_the_other_has_its_cards(console):
    cards = deck("X=.1", "CALL EXIT")
    console.open(cards, "tenth.f")
    console.choose("lights")
    console.open(cards, "tenth.7090.deck")
    console.shows("tenth.7090.deck", cards)
    expect(console.at("#machine")).to_have_value("7090")
