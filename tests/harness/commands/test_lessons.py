"""Follows each step of our lessons in Chromium. tests/test_docs.py runs their command lines."""

import re

import pytest
from playwright.sync_api import expect

from emulator.ui.cli.class_material import ClassMaterial
from emulator.ui.console.content import SHIPPED_COURSE
from harness.running.appendix_f import hoffmans_program
from harness.running.deck_preparer import ThesisDeckPreparer
from tests.emulator.ui.console.browsing import LAPTOP, PHONE, ConsolePage, chromium, started
from tests.test_docs import blocks, commands

PAGES = sorted(SHIPPED_COURSE.glob("*.md"))

# For each step: what its words tell the student to press, and where and what they say will appear.
START = ["start"]
SWITCH_3 = ["switch-3 .toggle", "start"]
STEPS = {
    "Load a first program": (START, "printer", "13.50"),
    "Watch it card by card": (["step"] * 3, "variables", "AREA"),
    "Load a loop": (START, "printer", "5"),
    "Load a choice": (START, "printer", "WATER"),
    "Load three formats": (START, "printer", "PI IS  3.14"),
    "Load primes": (START, "printer", "541"),
    "Load truncation": (["step"] * 3, "variables", ".99999999"),
    "Load pi, at the real speed": (START, "printer", "3.1315931"),
    "Punch every character": (["card"], "card-note", "column"),
    "Show a statement's card": (["card"], "card-note", "column"),
    "Load payroll": (START, "printer", "114.00"),
    "Move the hours one column": (START, "printer", "1653.00"),
    "Load Table IX": (START, "printer", "22499."),
    "Stop at the divisions": (["start", "step", "step"], "variables", "37.220843"),
    "Stop at the multiplication": (["start", "step"], "variables", "22499.999"),
    "Explain the sum": ([], "account", "22499.999"),
    "Explain it with 28 digits": ([], "account", "22499.99999999999999999999999"),
    "Load pi": (START * 2 + SWITCH_3, "printer", "STOPPED BY THE OPERATOR"),
    "Load Table XI, and stop early": (START * 15 + SWITCH_3, "printer", ".05181"),
    "Load Table XI, and wait for one more": (START * 16 + SWITCH_3, "printer", ".05128"),
    "Load Table X, as stated": (START, "printer", "289141."),
    "Divide the gaps": (START, "printer", "1.267"),
    "Load Table XI, with 7,100 and 1,000": (START, "printer", "1994017."),
    "Load it with 8,520 and 1,200": (START, "printer", "1994017."),
    "Add them on the 1620": (START, "printer", "1.00000000"),
    "Add them on the 7090": (START, "printer", "0.99999996"),
    "Explain .1+.2 on the 7090": ([], "account", "0.30000000000000004"),
}
# For each exercise: the change that its words ask for.
ANSWERS = {
    "Exercise: Celsius to Fahrenheit": ("F=0.", "F=32.+1.8*C"),
    "Exercise: Add up the squares": ("   10 CONTINUE", "      ISUM=I*I+ISUM\n   10 CONTINUE"),
    "Exercise: The larger of two": ("GO TO 10", "IF(B-A) 10,20,20"),
    "Exercise: Print a price": ("1X,F12.4", "6H PRICE,F9.2"),
}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def url():
    """The lessons must hold even where the teacher has changed a rate."""
    with started("harness", "--no-browser", "--port", "0", "--rate", "R7=9000") as (_, address):
        yield address


def follow(console, button, press):
    label = button.text_content()
    words = button.evaluate("it => it.nextElementSibling.textContent")
    press(button)
    expect(button).to_be_in_viewport()
    if label in ANSWERS:
        press(console.at("#check"))
        expect(console.at("#check-result")).to_contain_text("Not yet")
        console.at("#deck").fill(console.at("#deck").input_value().replace(*ANSWERS[label]))
        press(console.at("#check"))
        expect(console.at("#check-result")).to_contain_text("Right")
        return
    keys, part, result = STEPS[label]
    assert result in words
    for key in keys:
        console.says(re.compile("is loaded|Stopped|breakpoint|Next"))
        count = console.at("#count").text_content()
        press(console.at(f"#{key}"))
        if key in ("start", "step"):
            expect(console.at("#count")).not_to_have_text(count)
    expect(console.at(f"#{part}")).to_contain_text(result)
    expect(console.at(f"#{part}")).to_be_in_viewport()
    if "Table XI, and" in label:
        expect(console.at("#printer")).to_contain_text(re.compile(rf"{result}\s*$"))
    if part == "account":
        press(console.at("#close-explain"))


@pytest.mark.parametrize("device", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_step_does_what_its_words_say(browser, url, page, device):
    with ConsolePage.opened(browser, url, device) as console:
        console.page.goto(f"{url}#lesson={page.stem.split('-')[0]}")
        title = page.read_text("utf-8").splitlines()[0].removeprefix("# ")
        expect(console.at("#lessons h1")).to_have_text(title)
        buttons = console.at("[data-step]").all()
        assert buttons
        for button in buttons:
            follow(console, button, lambda it: it.tap() if device is PHONE else it.click())


def test_our_course_passes_the_checks_that_a_teachers_must(capsys):
    preparer = ThesisDeckPreparer(hoffmans_program(), {})
    material = ClassMaterial([str(SHIPPED_COURSE)], preparer.catalogue(), preparer)
    assert len(material.for_site().course["lessons"]) == len(PAGES)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_commands_use_only_what_powershell_and_unix_shells_read_alike(page):
    plain = r"""(chipline|fortran1620|fortran7090)( [\w=.-][\w=.@-]*| "[^"$`\\!]+")+"""
    sessions = [
        block.text for block in blocks(page.read_text("utf-8")) if block.language == "console"
    ]
    typed = [command.text for session in sessions for command in commands(session)]
    assert typed
    assert [text for text in typed if not re.fullmatch(plain, text)] == []
