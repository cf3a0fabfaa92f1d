"""The page, in real Chromium."""

import re

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from emulator.ui.cli import main
from emulator.ui.console import bounds
from emulator.ui.console.catalogue import example_decks
from emulator.ui.examples import example_path
from tests.emulator.ui.console.browsing import ConsolePage, deck, serving
from tests.paths import GOLDEN

COUNTING = deck("I=0", "10 I=I+1", "PRINT 1,I", "1 FORMAT(I5)", "IF(I-3) 10,20,20", "20 STOP")


def test_saved_output_equals_the_command_lines_and_ibms(console, tmp_path):
    console.choose("payroll")
    console.run_to_end()
    words = ["run", "payroll"]
    for device in ("printer", "punch"):
        words += [f"--{device}", str(tmp_path / device)]
    assert CliRunner().invoke(main, words).exit_code == 0
    for device in ("printer", "punch"):
        recorded = (GOLDEN / "examples" / "payroll" / f"{device}.txt").read_bytes().decode()
        assert console.saved(device) == (tmp_path / device).read_bytes().decode() == recorded
    cards = console.saved("punch").splitlines()
    expect(console.at("#punch-count")).to_have_text(f"{len(cards)} cards")
    console.at("#punch-pane .enlarge").click()
    console.at("#leaf").press("Home")
    assert console.at("#punched .printing").text_content() == cards[0]


def test_a_step_marks_its_card_and_shows_values_with_their_stored_digits(console):
    console.open(deck("X=7500./403.*403.", "Y=-.0125", "I=-42", "STOP"))
    expect(console.variable("X").first).to_have_text("not set")
    for card in (2, 3, 4):
        console.at("#step").click()
        console.is_at(card)
    expect(console.variable("X")).to_have_text(["7499.9996", "7499999604"])
    expect(console.variable("Y")).to_have_text(["-.0125", "1250000001"])
    expect(console.variable("Y").locator(".flag:text-matches('.')")).to_have_text(list("1001"))
    expect(console.at("#last-stored")).to_contain_text("I = -42")
    for _ in range(2):  # the second is past the end, and must leave the paper alone
        console.at("#step").click()
        console.says("The job has ended")
    expect(console.at("#printer")).to_have_text("STOP")


def test_the_card_has_true_punches(console):
    console.open("C(a&‡~\n" + deck("STOP"))
    console.at("#card").focus()
    console.press("ArrowUp")
    expect(console.at("#card .printing")).to_have_text("C(A+‡?")
    corners = re.findall(r"M([\d.]+) ([\d.]+)", console.at("#card .holes").get_attribute("d"))
    # Columns are .087 inch apart and rows .25, starting a quarter of an inch from each edge.
    rows = (12, 11, *range(10))
    holes = [(round((float(x) - 137) / 87), rows[round(float(y) / 250) - 1]) for x, y in corners]
    code = [(12, 3), (0, 4, 8), (12, 1), (12,), (0, 2, 8)]
    assert holes == [(column, row) for column, punched in enumerate(code, 1) for row in punched]
    console.press("ArrowRight")
    expect(console.at("#card-note")).to_have_text("1, column 2: ( is punched 0-4-8")


def test_a_breakpoint_is_set_by_a_click_and_stays_with_its_card(console):
    console.open(COUNTING)
    console.row(3).locator(".number").click()
    for count in ("1", "2"):
        console.at("#start").click()
        expect(console.variable("I").first).to_have_text(count)
        console.says("breakpoint on card 3")
    console.at("#deck").press("Control+Home")
    console.page.keyboard.type("C     A NEW FIRST CARD\n")
    console.at("#start").click()
    console.says("breakpoint on card 4")
    console.row(4).locator(".number").click()
    console.run_to_end()
    assert console.saved("printer").split() == ["1", "2", "3", "STOP"]


def test_a_late_reply_about_the_deck_as_it_was_leaves_breakpoints_alone(console):
    console.open(COUNTING)
    console.row(3).locator(".number").click()
    held = []
    console.page.route("**/machine", lambda route: held.append(route), times=1)
    with console.page.expect_request("**/machine"):
        console.at("#reset").click()
    console.at("#deck").fill("C     A NEW FIRST CARD\n" + COUNTING)
    while not held:
        console.page.wait_for_timeout(10)
    held[0].continue_()
    console.at("#start").click()
    expect(console.at("#status")).to_contain_text(re.compile("breakpoint|ended"))
    assert "breakpoint on card 4" in console.at("#status").inner_text()


def test_a_warning_about_an_answer_is_placed_on_the_typed_line(console):
    console.open(deck("ACCEPT 1,N", "1 FORMAT(I2)"))
    console.at("#start").click()
    console.says("It reads by FORMAT(I2)")
    console.page.keyboard.type("3\n")
    expect(console.variable("N").first).to_have_text("30")
    expect(console.at("#messages")).to_contain_text("The typed line, column")


def test_the_typewriter_answers_accept(console):
    case = GOLDEN / "examples" / "guess"
    console.choose("guess")
    console.at("#start").click()
    for guess, line in enumerate((case / "typed.txt").read_text().splitlines(), 1):
        expect(console.variable("NTRIES").first).to_have_text(str(guess))
        console.says("FORMAT(I1)")
        console.page.keyboard.type(line + "\n")
    console.says("The job has ended")
    assert console.saved("typewriter") == (case / "console.txt").read_text()
    expect(console.at("[role=switch][aria-checked=true]")).to_have_count(0)


def test_pause_waits_for_the_operator_to_set_a_switch(console):
    console.choose("degrees")
    console.at("#start").click()
    console.says("PAUSE on card 4")
    expect(console.at("#switch-2 .tested-at")).to_have_text("card 5")
    expect(console.at("#switch-1 .tested-at")).to_have_text("unused")
    console.page.get_by_role("switch", name="Sense switch 2").click()
    console.run_to_end()
    assert console.saved("printer").split()[:2] == ["CENTIGRADE", "FAHRENHEIT"]


def test_errors_and_warnings_show_at_their_cards(console):
    console.open(deck("X=1.", "GO TO 7"))
    console.says("cannot run")
    expect(console.row(2)).to_have_class(re.compile("error"))
    expect(console.at("#messages")).to_contain_text("Card 2, column 13: error")
    console.at("#messages .error button").click()
    console.press("Delete")
    console.page.keyboard.type("(8,8),K\n    8 X=Y")
    console.says("The deck is loaded")
    expect(console.at(".row.error")).to_have_count(0)
    console.at("#start").click()
    console.says("An error stopped the job at card 2")
    expect(console.at("#lamp-check")).to_have_class("lit")
    expect(console.at("#messages li").first).to_contain_text("computed GO TO")
    expect(console.at("#messages")).to_contain_text("K is used but never set")


def test_markup_stays_text_everywhere(console):
    markup = "<img src=x onerror=alert(1)></pre><b>"
    writes = [f"{device} 1" for device in ("PRINT", "PUNCH", "TYPE")]
    formats = [f"1 FORMAT(1X,{len(markup)}H{markup})", "2 FORMAT(I40)"]
    console.open(deck(*writes, "READ 2,I", *formats) + markup, name=markup)
    console.run_to_end()
    for pane in ("#printer", "#typewriter", "#messages"):
        expect(console.at(pane)).to_contain_text(markup.upper())
    expect(console.at("#punched .printing")).to_contain_text("<IMG SRC=X")
    expect(console.row(5)).to_contain_text(markup)
    expect(console.at("#decks option:checked")).to_have_text(markup)
    expect(console.at("img, pre:not([id])")).to_have_count(0)


def test_an_endless_loop_leaves_the_page_responsive(console):
    console.open(deck("10 X=1.", "GO TO 10"))
    console.speed("full speed")
    console.at("#start").click()
    expect(console.at("#count")).to_have_text(re.compile(r"\d\d,\d{3} statements"))
    console.at("#stop").click()
    console.says("Stopped before card")
    console.at("#reset").click()
    expect(console.at("#count")).to_have_text("0 statements")


def test_endless_printing_ends_when_the_paper_does(console):
    console.open(deck("10 PRINT 1", "1 FORMAT(5H MORE)", "GO TO 10"))
    console.speed("full speed")
    console.at("#start").click()
    expect(console.at("#messages")).to_contain_text("the printer has reached its limit")
    assert console.saved("printer") == "MORE\n" * bounds.OUTPUT_LINES


def test_a_deck_is_written_and_run_by_keyboard_alone(console):
    def tab_to(control):
        for _ in range(30):
            if console.page.evaluate("document.activeElement.id") == control:
                break
            console.press("Tab")
        expect(console.at(f"#{control}")).to_be_focused()

    tab_to("new")
    console.press("Enter")
    console.says("Type a program")
    expect(console.at("#messages li, #lamp-check.lit")).to_have_count(0)
    console.page.keyboard.type("1     if(sense switch 1) 2,1\n2     i=5\n      end")
    console.press("Escape")
    console.says("The deck is loaded")  # after which no message comes or goes under the focus
    tab_to("watch")  # by way of the deck, which Tab now passes through
    console.press("Escape")
    console.press("s")
    expect(console.at("#switch-1 .tests")).to_contain_text("test")
    console.press("s")
    console.says("Stopped before card 1")
    console.press("1")
    console.press("n")
    console.is_at(2)
    console.press("F9")
    console.press("F8")
    console.says("The deck is loaded")
    console.press("Control+Enter")
    console.says("breakpoint on card 2")
    assert console.saved("deck") == "1     if(sense switch 1) 2,1\n2     i=5\n      end"


def test_an_edit_leaves_the_example_and_the_last_output_as_they_were(console):
    console.choose("truncation")
    console.run_to_end()
    printed = console.saved("printer")
    console.at("#deck").fill(COUNTING)
    console.says("The deck is loaded")
    assert console.saved("printer") == printed
    console.choose("truncation")
    with open(example_path("truncation")) as example:
        expect(console.at("#deck")).to_have_value(example.read())
    console.choose("my-truncation")
    expect(console.at("#deck")).to_have_value(COUNTING)


def test_files_open_as_they_were_saved_or_are_refused_in_words(console):
    console.open(COUNTING.replace("\n", "\r\n").encode("utf-16"))
    expect(console.at("#deck")).to_have_value(COUNTING)
    console.offer(b"%PDF-1.4", "scan.pdf")
    expect(console.at("#messages")).to_contain_text("scan.pdf: error: this is not a text file")
    console.offer(b"C" * (bounds.DECK_BYTES + 1), "big.f")
    expect(console.at("#messages")).to_contain_text("big.f: error: the console takes at most")
    expect(console.at("#deck")).to_have_value(COUNTING)


def test_a_long_array_opens_a_page_at_a_time(console):
    console.open(deck("DIMENSION K(4000)", "DO 1 I=1,4000", "1 K(I)=I"))
    console.run_to_end()
    console.page.get_by_role("button", name="K(4000)").press("Enter")
    console.page.get_by_role("button", name="next").press("Enter")
    expect(console.variable("K(51)").first).to_have_text("51")
    expect(console.page.get_by_role("button", name="next")).to_be_focused()
    console.at("#watch").fill("k(3210)")
    expect(console.variable("K(3210)").first).to_have_text("3210")


def test_everything_is_in_view_on_a_laptop_and_a_projector(console):
    for width, height in ((1280, 720), (1280, 600), (1024, 768), (1920, 1080)):
        console.page.set_viewport_size({"width": width, "height": height})
        expect(console.at("body")).to_have_css("height", f"{height}px")
        parts = console.at("#panel button, #speed, #status, main section:visible, #card")
        for box in parts.evaluate_all("parts => parts.map(part => part.getBoundingClientRect())"):
            assert 0 <= box["left"] < box["right"] <= width
            assert 0 <= box["top"] < box["bottom"] <= height


def test_the_page_says_when_the_command_has_ended(browser):
    with serving(example_decks()) as server, ConsolePage.opened(browser, server.url) as console:
        server.shutdown()
        server.server_close()
        console.at("#start").click()
        console.says("The machine does not answer")
        expect(console.at("#lamp-automatic")).not_to_have_class("lit")


@pytest.mark.parametrize("has_arrived", [False, True])
def test_after_a_dropped_request_start_goes_on_and_loses_no_output(console, has_arrived):
    def drop(route):
        if has_arrived:
            route.fetch()
        route.abort()

    console.open(deck("PRINT 1", "PAUSE", "PRINT 2", "PAUSE", "1 FORMAT(2H A)", "2 FORMAT(2H B)"))
    console.speed("full speed")
    console.at("#start").click()
    console.says("PAUSE on card 2")
    console.page.route("**/machine", drop, times=1)
    console.at("#start").click()
    console.says("does not answer")
    console.at("#start").click()
    console.says("PAUSE on card 4")
    assert console.saved("printer") == "A\nB\n"
