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
    expect(console.at("#typed")).to_have_value("r3")
    assert "FOUND" in console.saved("typewriter")


def test_a_switchs_key_stays_out_of_a_deck_whose_run_has_just_ended(console):
    console.choose("pi")
    cards = console.at("#deck").input_value()
    console.at("#start").click()
    console.at("#deck").click()
    console.press("3")
    console.says("The job has ended")
    console.press("3")
    expect(console.at(SWITCHES_ON)).to_have_count(0)
    expect(console.at("#deck")).to_have_value(cards)
    console.at("#deck").click()
    console.press("3")
    expect(console.at("#deck")).not_to_have_value(cards)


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


def test_a_key_pressed_after_choosing_a_deck_does_not_choose_another(console):
    console.choose("pi")
    console.at("#shelf").press("t")
    console.at("#machine").press("7")
    expect(console.at("#shelf option:checked")).to_contain_text("pi:")


def test_a_stray_word_does_not_spell_out_orders(console):
    console.run_to_end()
    console.page.keyboard.type("lower 1")
    expect(console.at(SWITCHES_ON)).to_have_count(0)
    console.says("The job has ended")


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
