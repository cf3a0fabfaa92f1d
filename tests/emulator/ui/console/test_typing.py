"""What is meant for a box never works the panel, nor the reverse."""

import pytest
from playwright.sync_api import expect

from tests.emulator.ui.console.browsing import deck

SWITCHES_ON = "[role=switch][aria-checked=true]"


@pytest.mark.parametrize(
    "clicks",
    [["#typewriter"], ["#switch-1 .toggle"] * 2, ["#show-help", "#close-help"], ["#card"]],
    ids=lambda clicks: clicks[0],
)
def test_an_answer_reaches_accept_wherever_the_last_click_was(console, clicks):
    console.choose("guess")
    console.at("#start").click()
    console.says("ACCEPT")
    for control in clicks:
        console.at(control).click()
    console.page.keyboard.type(" lower 3")
    expect(console.at("#typed")).to_have_value(" lower 3")
    expect(console.at(SWITCHES_ON)).to_have_count(0)
    console.says("ACCEPT")


def test_an_answer_reaches_accept_after_escape_too(console):
    console.choose("guess")
    console.at("#start").click()
    console.says("ACCEPT")
    console.press("Escape")
    console.page.keyboard.type("r1")
    expect(console.at("#typed")).to_have_value("r1")


def test_an_answer_too_many_leaves_the_paper_alone(console):
    console.choose("guess")
    console.at("#start").click()
    console.says("ACCEPT")
    console.page.keyboard.type("2\n")
    console.says("The job has ended")
    console.page.keyboard.type("r3\n")
    expect(console.at(SWITCHES_ON)).to_have_count(0)
    assert "FOUND" in console.saved("typewriter")


def test_what_is_typed_before_the_question_is_no_part_of_the_answer(console):
    console.open(deck("ACCEPT 1,I", "J=0", "ACCEPT 1,K", "1 FORMAT(I1)"))
    console.row(2).locator(".number").click()
    console.at("#start").click()
    console.says("ACCEPT on card 1")
    console.page.keyboard.type("3\n")
    console.says("breakpoint on card 2")
    console.page.keyboard.type("3\n")
    console.press("Control+Enter")
    console.says("ACCEPT on card 3")
    console.page.keyboard.type("1\n")
    console.says("The job has ended")
    assert console.saved("typewriter") == "3\n1\n"


def test_steps_too_many_are_no_part_of_the_answer(console):
    console.open(deck("ACCEPT 1,I", "J=I", "STOP", "1 FORMAT(I1)"))
    console.press("n")
    console.says("ACCEPT")
    console.page.keyboard.type("nn1\n")
    console.is_at(2)
    console.press("n")
    console.is_at(3)
    assert console.saved("typewriter") == "1\n"


def test_an_answer_that_begins_with_n_reaches_a_program_that_was_started(console):
    console.open(deck("ACCEPT 1,A", "1 FORMAT(A2)"))
    console.at("#start").click()
    console.says("ACCEPT")
    console.at("#typewriter").click()
    console.page.keyboard.type("no\n")
    console.says("The job has ended")
    assert console.saved("typewriter") == "NO\n"


def test_a_key_that_means_nothing_does_not_hold_up_the_next(console):
    console.page.keyboard.type("e3")
    expect(console.at("#switch-3 .toggle")).to_be_checked()


def test_escape_leaves_a_box_and_only_then_stops_the_machine(console):
    console.open(deck("10 GO TO 20", "20 GO TO 10"))
    console.at("#start").click()
    console.at("#watch").press("Escape")
    expect(console.at("#start")).to_be_focused()
    console.says("Running")
    console.press("Escape")
    console.says("Stopped")


def test_a_double_click_on_start_stops_at_a_pause(console):
    console.open(deck("PAUSE", "I=1", "STOP"))
    console.at("#start").hover()
    for clicks in (1, 2):
        console.page.mouse.down(click_count=clicks)
        console.page.mouse.up(click_count=clicks)
        console.says("PAUSE on card 1")
    console.at("#step").click()
    console.is_at(2)
    expect(console.variable("I").first).to_have_text("not set")


def test_a_statement_typed_in_a_running_deck_works_nothing(console):
    console.open(deck("10 GO TO 20", "20 GO TO 10"))
    console.at("#start").click()
    console.at("#deck").click()
    console.page.keyboard.type("r=1+2")
    expect(console.at("#messages")).to_contain_text("The deck is locked")
    expect(console.at(SWITCHES_ON)).to_have_count(0)
    console.says("Running")


def test_tab_stays_in_a_card_that_is_being_typed(console):
    console.at("#new").click()
    for words in ("C", "run 1", "and 2\n", "end"):
        console.page.keyboard.type(words)
        console.press("Tab")
    expect(console.at("#deck")).to_have_value(
        "C     run 1" + " " * 9 + "and 2\n      end" + " " * 1
    )
    expect(console.at(SWITCHES_ON)).to_have_count(0)


def test_a_name_typed_in_the_list_chooses_that_deck_and_works_nothing(console):
    console.at("#decks").focus()
    console.page.keyboard.type("primes")
    expect(console.at("#decks option:checked")).to_contain_text("primes:")
    console.says("The deck is loaded")
    expect(console.at(".enlarged")).to_have_count(0)


def test_after_a_deck_is_chosen_by_pointer_the_keys_work_the_panel(console):
    console.at("#decks").dispatch_event("pointerdown")
    console.at("#decks").focus()
    console.choose("pi")
    console.press("3")
    expect(console.at("#switch-3 .toggle")).to_be_checked()


def test_undo_keeps_to_its_own_deck(console):
    console.at("#deck").press("Control+Home")
    console.page.keyboard.type("C ONE\n")
    console.press("Delete")
    console.choose("primes")
    cards = console.at("#deck").input_value()
    for keys in ("Control+z", "Control+z", "Control+Shift+z"):
        console.at("#deck").press(keys)
        assert console.at("#deck").input_value() == cards
    console.page.keyboard.type("C")
    console.press("Control+z")
    expect(console.at("#deck")).to_have_value(cards)


def test_a_list_is_one_tab_stop_however_long(console):
    arrays = [f"DIMENSION A{n}(2)" for n in range(40)]
    console.open(deck(*arrays, "PUNCH 1", "1 FORMAT(2HOK)"))
    console.at("#watch").focus()
    for _ in range(3):
        console.press("Tab")
    console.press("ArrowDown")
    expect(console.page.get_by_role("button", name="A1(2)")).to_be_focused()
    console.press("Tab")
    expect(console.at("#punch-pane :focus")).to_have_count(1)


def test_undo_takes_back_a_word_and_redo_restores_it(console):
    console.at("#new").click()
    console.at("#deck").fill("C ")
    console.page.clock.install()
    console.page.clock.pause_at(4e9)  # The letters are one word, however slowly they arrive.
    console.page.keyboard.type("word")
    console.press("Control+z")
    expect(console.at("#deck")).to_have_value("C ")
    console.press("Control+Shift+z")
    expect(console.at("#deck")).to_have_value("C word")


def test_a_stray_word_does_not_reset_a_run(console):
    console.open(deck("PRINT 1", "PAUSE", "CALL EXIT", "1 FORMAT(5H KEPT)"))
    console.at("#start").click()
    console.says("PAUSE on card 2")
    console.page.keyboard.type("error")
    console.tells("press F8 or RESET")
    console.press("s")
    console.says("The job has ended")
    assert console.saved("printer") == "KEPT\n"
    console.press("r")
    console.says("The deck is loaded")
