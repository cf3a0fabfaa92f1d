"""What the panes say of their contents, and that it can be read."""

import re

import pytest
from playwright.sync_api import expect

from emulator.ui.console import bounds
from tests.emulator.ui.console.browsing import ConsolePage, deck

READING = deck("READ 1,I", "PRINT 1,I", "1 FORMAT(I4)")


def is_cut_off(console, selector):
    return console.at(selector).evaluate(
        "it => it.scrollWidth > it.clientWidth || it.scrollHeight > it.clientHeight + 1"
    )


def test_source_goes_before_data_and_a_file_is_listed_once(console):
    for _ in range(2):
        console.open_all({"data.txt": "  42\n", "prog.f": READING})
    console.run_to_end()
    assert console.saved("printer").split() == ["42"]
    expect(console.at("#shelf option", has_text="prog.f")).to_have_count(1)


def test_a_file_can_be_added_to_a_deck(console):
    console.open(READING)
    console.open_all({"data.txt": "   7\n"}, "#more-files")
    console.run_to_end()
    assert console.saved("printer").split() == ["7"]


def test_a_watched_name_says_whose_it_is(console):
    console.open(deck("I=1", "CALL SUB") + deck("SUBROUTINE SUB", "I=2", "PAUSE", "RETURN"))
    console.at("#watch").fill("I")
    console.at("#start").click()
    console.says("PAUSE")
    expect(console.variable("MAIN:I").first).to_have_text("1")
    expect(console.variable("SUB:I").first).to_have_text("2")
    console.at("#watch").fill("SUB:I")
    expect(console.at("#variables th").first).to_have_text("SUB:I")
    expect(console.at("#variables .changed", has_text="MAIN")).to_have_count(0)


def test_paper_from_before_an_edit_is_marked_and_saved_under_its_own_name(console):
    def name_saved():
        with console.page.expect_download() as download:
            console.at("#save-printer").click()
        return download.value.suggested_filename

    console.choose("payroll")
    for rate, name in (
        ("999", "payroll-printer.txt"),
        ("111", "my-payroll-printer-before-edit.txt"),
    ):
        console.run_to_end()
        expect(console.at("#printer-pane")).not_to_have_class("old")
        cards = console.at("#deck").input_value()
        console.at("#deck").fill(re.sub(r"(SAWYER +400 )\d+", rf"\g<1>{rate}", cards))
        console.says("The deck is loaded")
        expect(console.at("#printer-pane")).to_have_class("old")
        assert name_saved() == name


def test_a_warning_about_data_follows_its_card_until_the_next_run(console):
    console.open(READING + "42\n")
    console.run_to_end()
    expect(console.at("#messages")).to_contain_text("Card 5")
    console.at("#deck").press("Control+Home")
    console.page.keyboard.type("C\n")
    console.says("The deck is loaded")
    expect(console.at("#messages")).to_contain_text(re.compile("Card 6.* from the last run"))
    console.at("#deck").fill("C\n" + READING + "  42\n")
    console.run_to_end()
    expect(console.at("#messages li")).to_have_count(0)


def test_a_forgotten_end_is_the_first_message_and_offers_no_option(console):
    console.open(READING.replace("      END\n", "") + "  42\n  43\n 4.5 X\n")
    expect(console.at("#messages li").first).to_contain_text("END")
    expect(console.at("#messages")).not_to_contain_text("--")


def test_a_stop_within_a_statement_is_said_to_be_there(console):
    console.open(deck("PRINT 1,((I,I=1,9999),J=1,99)", "1 FORMAT(100I1)"))
    console.at("#step").click()
    console.says("Stopped part-way through card 1")


def test_reloads_of_one_tab_cost_another_nothing(console, browser, server):
    console.choose("degrees")
    console.at("#start").click()
    console.says("PAUSE")
    with ConsolePage.opened(browser, server.url) as other:
        for _ in range(bounds.SESSIONS + 1):
            other.at("#step").click()
            other.says("Stopped")
            other.reload()
    console.run_to_end()


def test_a_machine_that_was_unloaded_before_it_began_loads_itself(console, server):
    for name in range(bounds.SESSIONS):
        order = {"order": "load", "session": str(name), "text": "", "watch": "", "opened": {}}
        server.desk.answer(order)
    console.run_to_end()


@pytest.mark.parametrize(
    ("name", "devices"),
    [("primes", ["Printer"]), ("guess", ["Typewriter"]), ("payroll", ["Printer", "Punch"])],
)
def test_a_device_is_shown_when_the_deck_uses_it(console, name, devices):
    console.choose(name)
    shown = set(console.at("main section:visible h2").all_text_contents())
    assert shown == {"Deck", "Card", "Storage", *devices}


def test_long_things_are_whole_on_a_projector(console):
    layout = "2 FORMAT(I4" + ",2X,F9.3" * 6 + ")"
    statements = ["X=-1./3.E20", "TYPE 1", "1 FORMAT(8(10H1234567890))", "PUNCH 1", "ACCEPT 2,I"]
    console.open("*FANDK2810\n" + deck(*statements, layout))
    console.at("#start").click()
    expect(console.at("#typed-format")).to_have_text(layout[2:])
    parts = ["#status", "#typed-format", "#typewriter-pane .platen", ".scroller", "#last-stored"]
    assert [part for part in parts if is_cut_off(console, part)] == []
    sizes = console.at("body :visible:not(svg *)").evaluate_all(
        "all => all.filter(it => !it.children.length && it.textContent.trim())"
        ".map(it => parseFloat(getComputedStyle(it).fontSize))"
    )
    assert min(sizes) >= 11


def test_a_tag_stands_clear_of_the_column_that_it_reports(console):
    console.open(deck("X=" + "1.+" * 21 + "$"))
    culprit, tag = (console.row(1).locator(part).bounding_box() for part in (".culprit", ".tag"))
    assert tag["x"] >= culprit["x"] + culprit["width"]


def test_a_phones_first_screen_is_mostly_deck_and_paper(console):
    console.page.set_viewport_size({"width": 375, "height": 667})
    console.choose("pi")
    assert console.at("#panel").bounding_box()["height"] < 667 * 0.3
    expect(console.at("#switch-3")).to_be_in_viewport()
    expect(console.at("#printer")).to_be_in_viewport()
    assert console.page.evaluate("document.documentElement.scrollWidth") == 375


def test_a_handout_has_the_whole_deck_the_card_at_true_size_and_all_the_paper(console):
    console.choose("plot")
    console.run_to_end()
    console.page.emulate_media(media="print")
    console.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(console.at("#panel")).to_be_hidden()
    assert console.at("#listing").inner_text() == console.at("#deck").input_value()
    assert console.at("#card").bounding_box()["width"] == 7.375 * 96
    assert not is_cut_off(console, "#printer-pane .platen")


def test_an_expression_is_explained_or_refused_in_words(console):
    console.at("#show-explain").click()
    expect(console.at("#account")).to_contain_text("7499.9996")
    console.at("[name=expression]").fill("a/b")
    console.at("[name=givens]").fill("a=1. b = 3.")
    console.at("[name=digits]").fill("3")
    console.press("Enter")
    expect(console.at("#account")).to_contain_text(".333E+00")
    console.at("[name=expression]").fill("<b>1")
    console.press("Enter")
    expect(console.at("#account.refused")).to_contain_text("<b>1")
