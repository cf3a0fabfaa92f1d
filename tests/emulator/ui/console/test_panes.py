"""What the panes say of their contents, and that it can be read."""

import re

import pytest
from playwright.sync_api import expect

from emulator.ui.console import bounds
from tests.emulator.ui.console.browsing import PHONE, ConsolePage, deck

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
    expect(console.at("#decks option", has_text="prog.f")).to_have_count(1)


def test_a_file_can_be_added_to_a_deck(console):
    console.open(READING)
    console.open_all({"data.txt": "   7\n"}, "#more-files")
    console.run_to_end()
    assert console.saved("printer").split() == ["7"]
    console.press("Control+z")
    expect(console.at("#deck")).to_have_value(READING)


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
    console.says("See 2 warnings under the cards")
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
        request = {"request": "load", "session": str(name), "text": "", "watch": "", "opened": {}}
        server.dispatcher.answer(request)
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
    mark, tag = (console.row(1).locator(part).bounding_box() for part in (".marked-column", ".tag"))
    assert tag["x"] >= mark["x"] + mark["width"]


def test_the_7090s_status_is_whole_and_its_lights_have_a_caption(console):
    console.choose("lights")
    expect(console.at("#lights-label")).to_be_visible()
    console.open(deck("IF(SENSE SWITCH 6) 1,1", "1 READ 2,I", "2 FORMAT(I1)"))
    console.at("#switch-6 .toggle").click()
    console.run_to_end()
    assert not is_cut_off(console, "#status")
    assert not is_cut_off(console, ".readout")


def test_beside_the_lessons_a_line_of_80_columns_is_whole_and_legible(console):
    console.page.set_viewport_size({"width": 1280, "height": 800})
    console.at("#show-lessons").click()
    console.open(deck("PRINT 1", "1 FORMAT(1X,8(10H1234567890))", "X=1./125600."))
    console.run_to_end()
    assert not is_cut_off(console, "#variables-scroller")
    assert console.variable("X").first.bounding_box()["height"] < 26  # It takes one line.
    expect(console.at("#lessons")).to_be_visible()
    assert not is_cut_off(console, "#printer-pane .platen")
    assert console.at("#printer").evaluate("it => parseFloat(getComputedStyle(it).fontSize)") >= 11


def test_by_touch_a_column_is_read_and_nothing_is_behind_the_lesson(browser, server):
    with ConsolePage.opened(browser, server.url, PHONE) as phone:
        phone.at("#show-lessons").tap()
        phone.open("1     ABC=1.\n" + READING.replace(" 1", " 2") + "  42\n")
        phone.at("#card").tap()
        expect(phone.at("#card-note")).to_have_text(re.compile(r"1, column 4\d: blank"))
        small = phone.at("#card").bounding_box()["width"]
        phone.at("#card-pane .enlarge").tap()
        width = phone.at("#card").bounding_box()["width"]
        assert width > 2 * small
        phone.at("#card").tap(position={"x": width * 0.773 / 7.375, "y": 30})
        expect(phone.at("#card-note")).to_have_text("1, column 7: A is punched 12-1")
        phone.at("#column-after").tap()
        expect(phone.at("#card-note")).to_have_text("1, column 8: B is punched 12-2")
        phone.at("#card-pane .enlarge").tap()
        phone.row(3).locator(".number").tap()
        phone.at("#start").tap()
        phone.says("breakpoint on card 3")
        phone.at("#start").tap()
        phone.says("The job has ended")
        expect(phone.at("#start")).to_be_in_viewport(ratio=1)
        expect(phone.at("#printer-pane")).to_be_in_viewport(ratio=0.95)
        paper, lesson = (phone.at(it).bounding_box() for it in ("#printer-pane", "#lessons"))
        assert paper["y"] + paper["height"] <= lesson["y"] + 1


def test_trp_err_is_said_to_be_the_normal_end(console):
    console.open(deck("1 READ 2,I", "2 FORMAT(I1)", "GO TO 1") + "7\n")
    console.run_to_end()
    expect(console.at("#typewriter")).to_have_text("TRP ERR")
    expect(console.page.get_by_text("TRP ERR is the normal end")).to_be_visible()
    console.at("#reset").click()
    expect(console.at("#trap-remark")).to_be_hidden()


def test_a_handout_lists_what_was_punched(console):
    console.choose("payroll")
    console.run_to_end()
    cards = console.saved("punch")
    console.page.emulate_media(media="print")
    console.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(console.at("#punch-listing")).to_be_visible()
    assert console.at("#punch-listing").text_content() == cards


def test_explain_takes_the_decks_own_digits(console):
    console.open("*FANDK1206\n" + deck("X=1."))
    console.at("#show-explain").click()
    expect(console.at("#account")).to_contain_text("7499.99999")
    console.at("[name=expression]").fill("123456+1")
    console.press("Enter")
    expect(console.at("#account:not(.refused)")).to_contain_text("123457")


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
