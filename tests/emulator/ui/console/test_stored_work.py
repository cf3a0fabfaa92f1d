"""Work that is kept in the browser, and links."""

import base64
import json
import sqlite3
import time
import zlib
from contextlib import closing

import pytest
from playwright.sync_api import expect

from emulator.ui.console.catalogue import CatalogueDeck
from tests.emulator.ui.console.browsing import PATIENCE_SECONDS, ConsolePage, deck, serving

MINE = deck("PRINT 1", "1 FORMAT(5H MINE)")
THEIRS = deck("PRINT 1", "1 FORMAT(7H THEIRS)")
LAB = [CatalogueDeck("lab1.f", deck("STOP"), "For this class")]
# Share made this in the first release.
RELEASED_LINK = (
    "#deck=1.eJyrVspLzE1VslLKKNdLU9JRKkmtKAHyFMAgIMjTL0TBMCYPxDFUcPMP8nUM0TD3UAjxcPUMCtaESCgouP"
    "q5xOQBNecmJmdk5oFMMzewNAAKFJdnliRnpBYrWUWbxeooJRWlJmYX5GfmlYBEDIEi5YlAeaD6CKVaAAKIJpU"
)


def fragment(version=1, **fields):
    content = json.dumps({"name": "theirs", "text": THEIRS, "machine": "1620"} | fields)
    data = base64.urlsafe_b64encode(zlib.compress(content.encode())).decode().rstrip("=")
    return f"#deck={version}.{data}"


def stored_texts(console):
    store = console.page.evaluate("({...localStorage})")
    return sorted(json.loads(store[key])["text"] for key in store if key[:13] == "chipline deck")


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
    expect(console.at("#decks option", has_text="job.deck")).to_have_count(0)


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


def wait_until_copied(console, store, words):
    """Wait until the server's copy of the store holds the words."""

    def is_copied():
        with closing(sqlite3.connect(store)) as database:
            query = "SELECT 1 FROM entries WHERE key LIKE 'chipline deck %' AND instr(value, ?)"
            return database.execute(query, [words]).fetchone()

    deadline = time.monotonic() + PATIENCE_SECONDS
    while not is_copied():
        assert time.monotonic() < deadline
        console.page.wait_for_timeout(20)
    console.page.evaluate("navigator.locks.request('chipline-sync', () => {})")


@pytest.fixture
def two_ports(tmp_path):
    store = tmp_path / "store"
    with serving(LAB, store) as one, serving(LAB, store) as other:
        yield one.url, other.url, store


def test_work_is_there_on_another_port_but_not_for_another_browser(browser, two_ports):
    one, other, store = two_ports
    with ConsolePage.opened(browser, one) as console:
        console.at("#switch-2 .toggle").click()
        console.at("#deck").fill(MINE)
        wait_until_copied(console, store, "MINE")
        console.page.close()
        console = console.new_tab(other)
        console.shows("my-lab1.f", MINE)
        expect(console.at("#switch-2 .toggle")).to_be_checked()
        console.at("#deck").fill(THEIRS)
        wait_until_copied(console, store, "THEIRS")
        console = console.new_tab(one)
        console.shows("my-lab1.f", THEIRS)
        console.lists("Your decks", ["my-lab1.f"])
    with ConsolePage.opened(browser, one) as stranger:
        stranger.lists("Your decks", [])


def test_two_ports_that_change_one_deck_keep_both_versions(browser, two_ports):
    one, other, store = two_ports
    with ConsolePage.opened(browser, one) as console:
        console.at("#deck").fill(MINE)
        wait_until_copied(console, store, "MINE")
        second = console.new_tab(other)
        second.page.route("**/chipline-store", lambda route: route.abort())
        second.at("#deck").fill("C TWO\n" + MINE)
        expect(second.at("#sync-trouble")).to_contain_text("kept only at this address")
        console.at("#deck").fill("C ONE\n" + MINE)
        wait_until_copied(console, store, "C ONE")
        second.page.unroute("**/chipline-store")
        second.at("#switch-1 .toggle").click()
        second.tells("Both versions")
        second.shows("my-lab1-2.f", "C TWO\n" + MINE)
        second.choose("my-lab1.f")
        second.shows("my-lab1.f", "C ONE\n" + MINE)


def test_what_the_first_release_stored_opens_whole_and_reaches_other_ports(browser, two_ports):
    one, other, store = two_ports
    records = {
        "chipline deck 1798761600000 k3j2h1": {
            "name": "my-lab1.f",
            "text": MINE,
            "machine": "1620",
        },
        "chipline deck 1798761600500 z9y8x7": {
            "name": "my-lab1.f",
            "text": THEIRS,
            "machine": "7090",
            "watch": "X",
        },
    }
    key = max(records)
    place = {"machine": "7090", "switches": [6], "breakpoints": [1], "watch": "Y", "speed": 3}
    place["deck"] = {"key": key, "name": "my-lab1-2.f", "group": "Your decks"}
    with ConsolePage.opened(browser, one) as console:
        console.page.goto(one + "icon.svg")
        console.page.evaluate(
            """([records, place]) => {
                localStorage.clear();
                const written = (fields) => JSON.stringify({ version: 1, ...fields });
                for (const key in records) localStorage[key] = written(records[key]);
                sessionStorage["chipline place"] = written(place);
            }""",
            [records, place],
        )
        console.page.goto(one)
        console.shows("my-lab1-2.f", THEIRS)
        expect(console.at("#switch-6 .toggle")).to_be_checked()
        expect(console.at("#watch")).to_have_value("Y")
        expect(console.at("#speed-words")).to_have_text("3 a second")
        expect(console.at(".row.breakpoint")).to_have_count(1)
        wait_until_copied(console, store, "my-lab1-2.f")
        console = console.new_tab(other)
        console.lists("Your decks", ["my-lab1.f", "my-lab1-2.f"])
        console.choose("my-lab1.f")
        console.shows("my-lab1.f", MINE)


def test_the_first_releases_edit_of_a_named_deck_is_offered_though_it_has_the_same_name(browser):
    record = json.dumps({"version": 1, "name": "lab1.f", "text": MINE, "machine": "1620"})
    with (
        serving(LAB, is_first_requested=True) as server,
        ConsolePage.opened(browser, server.url) as console,
    ):
        console.page.evaluate("record => localStorage['chipline deck 1 a'] = record", record)
        console = console.new_tab()
        console.page.get_by_role("button", name="Show it").click()
        console.shows("lab1.f", MINE)


def test_a_link_that_the_first_release_made_opens_whole_and_outlasts_a_reload(console, server):
    console.page.goto(server.url + RELEASED_LINK)
    console.tells("from a link")
    console.reload()
    console.shows("hw.f (from a link)", THEIRS)
    expect(console.at("#machine")).to_have_value("7090")
    expect(console.at("#switch-6 .toggle")).to_be_checked()
    expect(console.at("#watch")).to_have_value("X")
    console.at("#start").click()
    console.says("breakpoint on card 1")


def test_a_friends_link_never_takes_the_name_of_ones_own_copy(browser, two_ports):
    url = two_ports[0]
    with ConsolePage.opened(browser, url) as console:
        friend = console.new_tab(url + fragment(name="my-lab1.f"))
        friend.shows("my-lab1.f (from a link)", THEIRS)
        console.at("#deck").fill(MINE)
        console.shows("my-lab1.f", MINE)
        later = console.new_tab()
        later.lists("From links", ["my-lab1.f (from a link)"])
        later.choose("my-lab1.f")
        later.shows("my-lab1.f", MINE)


def test_a_link_leaves_the_panel_of_the_deck_that_was_showing(console, server):
    console.open(MINE)
    console.row(1).locator(".number").click()
    console.at("#switch-2 .toggle").click()
    console.at("#watch").fill("Z")
    console.page.goto(server.url + fragment(name="job.deck", text=MINE, switches=[3]))
    expect(console.at("#switch-3 .toggle")).to_be_checked()
    console.choose("job.deck")
    expect(console.at("[role=switch][aria-checked=true]")).to_have_text(["2"])
    expect(console.at("#watch")).to_have_value("Z")
    expect(console.at(".row.breakpoint")).to_have_count(1)


def test_a_file_does_not_replace_another_of_its_name(console):
    console.open(MINE, "hw.f")
    console.open(THEIRS, "hw.f")
    console.shows("hw-2.f", THEIRS)
    console.open(THEIRS, "hw.f")
    console.lists("Your decks", ["hw.f", "hw-2.f"])
    assert stored_texts(console) == [MINE, THEIRS]


def test_a_deck_deleted_in_one_tab_is_announced_in_another_and_can_be_kept(console):
    console.open(MINE)
    other = console.new_tab()
    console.page.once("dialog", lambda dialog: dialog.accept())
    console.at("#delete-deck").click()
    other.tells("“job.deck” was deleted in another tab")
    other.reload()
    other.shows("job.deck", MINE)
    other.at("#deck").fill(THEIRS)
    console.lists("Your decks", ["job.deck"])
    assert stored_texts(console) == [THEIRS]


def test_a_deck_can_be_renamed_but_not_to_a_name_in_use(console):
    def rename(name):
        console.page.once("dialog", lambda dialog: dialog.accept(name))
        console.at("#rename-deck").click()

    console.open(THEIRS, "taken")
    console.open(MINE)
    rename("taken")
    console.tells("“taken” is in the list already")
    rename("primes")
    console.tells("“primes” is in the list already")
    rename("Ada lab 1.2")
    console.reload()
    console.shows("Ada lab 1.2", MINE)
    assert console.saved_file("deck") == ("Ada-lab-1-2.deck", MINE)


@pytest.mark.parametrize("is_requested", [False, True])
def test_a_returning_student_is_told_when_the_teachers_deck_has_changed(
    browser, tmp_path, is_requested
):
    store = tmp_path / "store"
    changed = [LAB[0]._replace(text=THEIRS)]
    with (
        serving(LAB, store, is_first_requested=is_requested) as before,
        serving(changed, store, is_first_requested=is_requested) as after,
        ConsolePage.opened(browser, before.url) as console,
    ):
        console.at("#deck").fill(MINE)
        wait_until_copied(console, store, "MINE")
        console = console.new_tab()
        console.shows("my-lab1.f", MINE)
        expect(console.at("#decks option").first).to_have_text("my-lab1.f")
        expect(console.at("#messages")).to_be_empty()
        console = console.new_tab(after.url)
        console.tells("has changed since you made")
        views = [("my-lab1.f", MINE), ("lab1.f", THEIRS)]
        console.shows(*views[is_requested])
        console.at("#messages .action").click()
        console.shows(*views[not is_requested])


def test_the_browser_is_asked_for_lasting_storage_once_there_is_work(console):
    console.page.evaluate("() => { navigator.storage.persist = async () => (window.asked = true) }")
    console.at("#deck").fill(MINE)
    assert console.page.evaluate("window.asked")


def test_another_command_opens_with_its_own_deck_and_lists_the_work(browser, two_ports):
    url, _, store = two_ports
    heron = CatalogueDeck("heron", THEIRS, machine="7090")
    with serving([heron], store) as other, ConsolePage.opened(browser, url) as console:
        console.at("#deck").fill(MINE)
        wait_until_copied(console, store, "MINE")
        console = console.new_tab(other.url)
        console.shows("heron", THEIRS)
        console.lists("Your decks", ["my-lab1.f"])
