"""Work that is kept in the browser, and links."""

import base64
import json
import zlib

import pytest
from playwright.sync_api import expect

from tests.emulator.ui.console.browsing import deck

MINE = deck("PRINT 1", "1 FORMAT(5H MINE)")
THEIRS = deck("PRINT 1", "1 FORMAT(7H THEIRS)")


def fragment(version=1, **fields):
    content = json.dumps({"name": "theirs", "text": THEIRS, "machine": "1620"} | fields)
    data = base64.urlsafe_b64encode(zlib.compress(content.encode())).decode().rstrip("=")
    return f"#deck={version}.{data}"


def stored_texts(console):
    return sorted(
        json.loads(it)["text"] for it in console.page.evaluate("Object.values(localStorage)")
    )


def test_a_reload_keeps_the_deck_and_the_panel(console):
    console.open(MINE)
    console.row(1).locator(".number").click()
    console.at("#switch-2 .toggle").click()
    console.at("#watch").fill("X")
    console.speed("3 a second")
    console.reload()
    expect(console.at("#deck")).to_have_value(MINE)
    expect(console.at("#switch-2 .toggle")).to_be_checked()
    expect(console.at("#watch")).to_have_value("X")
    expect(console.at("#speed-words")).to_have_text("3 a second")
    console.at("#start").click()
    console.says("breakpoint on card 1")


def test_two_tabs_that_change_one_deck_keep_both_versions(console):
    console.open(MINE)
    other = console.new_tab()
    other.choose("job.deck")
    console.at("#deck").fill("C ONE\n" + MINE)
    other.page.wait_for_function("() => Object.values(localStorage).join().includes('C ONE')")
    other.at("#deck").fill("C TWO\n" + MINE)
    expect(other.at("#messages")).to_contain_text("Both versions")
    assert stored_texts(other) == ["C ONE\n" + MINE, "C TWO\n" + MINE]


def test_a_deleted_deck_stays_deleted(console):
    console.open(MINE)
    console.page.once("dialog", lambda dialog: dialog.accept())
    console.at("#delete-deck").click()
    console.reload()
    expect(console.at("#shelf option", has_text="job.deck")).to_have_count(0)


def test_a_full_store_is_said_until_there_is_room(console):
    console.page.evaluate(
        """() => { for (let size = 1 << 22, n = 0; size; n++)
             try { localStorage[n] = "x".repeat(size) } catch { size >>= 1 } }"""
    )
    console.open(MINE)
    expect(console.at("#store-trouble")).to_contain_text("store is full")
    console.page.evaluate("localStorage.clear()")
    console.at("#deck").fill(THEIRS)
    expect(console.at("#store-trouble")).to_be_hidden()
    assert stored_texts(console) == [THEIRS]


def test_a_refused_store_is_said_and_the_machine_still_runs(console):
    console.page.add_init_script(
        """for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(
             window, name, { get() { throw new DOMException("no", "SecurityError") } })"""
    )
    console.reload()
    console.open(MINE)
    expect(console.at("#store-trouble")).to_contain_text("refuses to store")
    console.run_to_end()


def test_a_deck_kept_by_another_version_is_left_alone(console):
    record = json.dumps({"version": 2, "text": MINE})
    console.page.evaluate("record => localStorage['chipline deck 1'] = record", record)
    console.reload()
    expect(console.at("#messages")).to_contain_text("cannot read 1 stored deck")
    assert stored_texts(console) == [MINE]


def test_a_link_replaces_nothing_and_runs_nothing(console, server):
    console.open(MINE, "theirs")
    console.page.goto(server.url + fragment(switches=[3]))
    expect(console.at("#deck")).to_have_value(THEIRS)
    expect(console.at("#switch-3 .toggle")).to_be_checked()
    console.says("The deck is loaded")
    expect(console.at("#messages")).to_contain_text("from a link")
    assert stored_texts(console) == [MINE, THEIRS]
    assert console.page.url == server.url


@pytest.mark.parametrize(
    ("link", "words"),
    [
        (fragment(version=2), "another version"),
        (fragment()[:-9], "damaged"),
        (fragment(machine="1401"), "damaged"),
        ("#deck=", "damaged"),
        (fragment(text="C" * 300_000), "more than a link may"),
    ],
    ids=range(5),
)
def test_a_bad_link_is_refused_in_words(console, server, link, words):
    console.page.goto(server.url + link)
    expect(console.at("#messages")).to_contain_text(words)
    assert stored_texts(console) == []


def test_a_deck_too_large_for_a_link_is_said_to_be(console):
    console.open(MINE + ("C" * 79 + "\n") * 3000)
    console.at("#share").click()
    expect(console.at("#messages")).to_contain_text("too large for a link")
