"""The plotter, the clock and the 7090, in the page."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

import emulator
from emulator.ui.console.catalogue import example_decks
from emulator.ui.console.dispatcher import Dispatcher
from tests.emulator.ui.console.browsing import deck
from tests.paths import GOLDEN

PANEL = {"session": "s", "switches": [], "breakpoints": [], "watch": "", "opened": {}}


def test_the_plotter_appears_with_its_deck_and_draws_all_that_the_pen_did(console):
    expect(console.at("#plotter-pane")).to_be_hidden()
    case = GOLDEN / "plotter" / "labelled-cost-curve"
    console.open((case / "job.deck").read_bytes())
    expect(console.at("#plotter-pane")).to_be_visible()
    console.run_to_end()
    paths = ElementTree.fromstring(console.saved("plotter")).iterfind(".//{*}path")
    drawn = {place for path in paths for place in re.findall(r"-?\d+,-?\d+", path.get("d"))}
    assert drawn >= set((case / "pen.txt").read_text().partition("end")[0].split())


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
    desk, session = Dispatcher(decks, decks[0]), emulator.Session(text)
    desk.answer(PANEL | {"order": "load", "text": text})
    order = PANEL | {"order": "run", "statements": 10**9, "until": 3}
    while (report := desk.answer(order))["clock"] <= 3:
        pass
    session.run(report["statementsRun"])
    assert 3 < report["clock"] == session.clock.seconds < 4
