"""The lessons' buttons, in Chromium. tests/test_docs.py runs their commands."""

import json
import re

import pytest
from playwright.sync_api import expect

from emulator.ui.console.lessons import lessons_json
from tests.emulator.ui.console.browsing import ConsolePage, chromium, started
from tests.paths import ROOT
from tests.test_docs import blocks, commands

LESSONS = json.loads(lessons_json())

# What the lesson's text counts on, once the button is pressed and any deck has run.
RESULTS = {
    "Load primes": "541",
    "Load truncation": ".99999999",
    "Load pi, at the real speed": "3.1315931",
    "Punch every character": "STOP",
    "Show a statement's card": "541",
    "Load payroll": "114.00",
    "MistypedField one column": "1653.00",
    "Load Table IX": "22499.",
    "Stop at the arithmetic": "22499.",
    "Explain the sum": "22499.999 ",
    "Explain it with 28 digits": "22499.99999999999999999999999",
    "Load pi": "3.1382591",
    "Load Table XI": "1994017.",
    "Load Table X, as stated": "289141.",
    "Divide the gaps": "1.267",
    "Load it with the other pair": "1994017.",
    "Add them on the 1620": "1.00000000",
    "Add them on the 7090": "0.99999996",
    "Explain .1+.2 on the 7090": "0.30000000000000004",
}


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def url():
    with started("harness", "--no-browser", "--port", "0") as (_, address):
        yield address


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson["number"])
def test_each_step_sets_the_machine_up_for_what_the_lesson_says(browser, url, lesson):
    with ConsolePage.opened(browser, url) as console:
        console.page.goto(f"{url}#lesson={lesson['number']}")
        expect(console.at("#lessons h1")).to_have_text(lesson["title"])
        expect(console.at("#lessons details[open]")).to_have_count(0)
        buttons = console.at("[data-step]").all()
        assert len(buttons) == len(lesson["steps"]) > 0
        for button, step in zip(buttons, lesson["steps"], strict=True):
            result = RESULTS[button.text_content()]
            button.click()
            if "explain" in step:
                expect(console.at("#account")).to_contain_text(result)
                console.press("Escape")
                continue
            console.says("The deck is loaded")
            expect(console.at("#machine")).to_have_value(step["machine"])
            assert all(new in console.at("#deck").input_value() for _, new in step["edits"])
            if "card" in step:
                expect(console.at("#card .printing")).to_contain_text(step["card"])
            for stop in step["stops"]:
                console.at("#start").click()
                expect(console.at(".row.running.breakpoint")).to_contain_text(stop)
                console.at("#breakpoint").click()
            console.run_to_end()
            expect(console.at("#printer")).to_contain_text(result)


def test_a_step_that_needs_the_thesis_says_so_where_there_is_none(browser):
    with (
        started("emulator", "--no-browser", "--port", "0") as (_, url),
        ConsolePage.opened(browser, url) as console,
    ):
        console.at("#show-lessons").click()
        console.at("#lessons select").select_option("2")
        console.reload()
        expect(console.at("#lessons")).to_contain_text("needs the thesis's decks")


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/lessons/*.md")), ids=lambda page: page.name)
def test_commands_use_only_what_powershell_and_unix_shells_read_alike(page):
    plain = r"""(chipline|fortran1620|fortran7090)( [\w=.-][\w=.@-]*| "[^"$`\\!]+")+"""
    sessions = [
        block.text for block in blocks(page.read_text("utf-8")) if block.language == "console"
    ]
    typed = [command.text for session in sessions for command in commands(session)]
    assert typed
    assert [text for text in typed if not re.fullmatch(plain, text)] == []
