"""The built site, from a plain file server and under a sub-path, in Chromium and in Firefox."""

import zipfile

import pytest

from harness.running.shipped_files import deck_bytes
from tests.emulator.ui.console.browsing import deck
from tests.emulator.ui.site.browsers import VISITORS, file_server, pyodide_option
from tests.harness.chipline_command import chipline
from tests.paths import GOLDEN

SUB_PATH = "school/history%20class/"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "school" / "history class"
    result = chipline("site", folder, *pyodide_option())
    assert (result.exit_code, result.stderr) == (0, "")
    return folder


@pytest.fixture(scope="module")
def host(folder):
    with file_server(folder.parents[1]) as (url, asked):
        yield url + SUB_PATH, asked


@pytest.fixture(scope="module", params=VISITORS)
def visitor(request):
    with VISITORS[request.param]() as new_visitor:
        yield new_visitor


@pytest.fixture
def tab(visitor, host):
    """Every test also checks that the page asks only for what the site holds."""
    url, asked = host
    asked.clear()
    with visitor() as tab:
        tab.go(url)
        tab.says("The deck is loaded")
        yield tab
        fetched = tab.value("performance.getEntriesByType('resource').map(it => it.name)")
    assert all(address.startswith(url) for address in fetched)
    assert [it for it in asked if it[1] >= 400 or SUB_PATH not in it[0]] == []


def test_the_site_is_small_and_holds_no_heavy_library(folder):
    assert sum(path.stat().st_size for path in folder.rglob("*")) < 16e6
    with zipfile.ZipFile(next(folder.glob("*/program.zip"))) as archive:
        assert not {name.split("/")[0] for name in archive.namelist()} & {
            "numpy",
            "matplotlib",
            "wasmtime",
        }


def test_table_xi_is_the_command_lines_with_the_switch_off_and_on(tab):
    tab.run_to_end()
    assert tab.text("#printer") == chipline("run", "table-xi").stdout.replace("\f", "")
    tab.click("#switch-3 .toggle")
    tab.click("#start")
    tab.says("The job has ended: READ found no more cards. The program found switch 3 on")
    cut_short = chipline("run", "table-xi", "--switch", "3").stdout
    assert tab.text("#printer") == cut_short.replace("\f", "")


def test_other_data_cards_get_their_insert(tab):
    program = tab.field("#deck").removesuffix(deck_bytes("table-xi").decode())
    tab.set("#deck", program + deck_bytes("table-ix").decode(), "input")
    tab.run_to_end()
    assert tab.text("#printer") == chipline("run", "table-ix").stdout.replace("\f", "")


def test_the_typewriter_answers_accept(tab):
    case = GOLDEN / "examples" / "guess"
    tab.choose("guess")
    tab.click("#start")
    for guess, line in enumerate((case / "typed.txt").read_text().splitlines(), 1):
        tab.shows("#variables", f"NTRIES{guess}")
        tab.says("ACCEPT")
        tab.click("#typewriter")
        tab.type(line + "\n")
    tab.says("The job has ended")
    assert tab.text("#typewriter") == (case / "console.txt").read_text()


def test_typed_work_outlasts_a_reload_and_an_endless_loop_can_be_stopped(tab):
    cards = deck("10 X=1.", "GO TO 10")
    tab.click("#new")
    tab.type(cards)
    tab.reload()
    tab.says("The deck is loaded")
    assert tab.field("#deck") == cards
    tab.set("#speed", 99, "input")
    tab.click("#start")
    tab.shows("#count", ",")
    tab.click("#stop")
    tab.says("Stopped")


def test_a_shared_link_carries_the_deck_and_switches_and_its_markup_stays_text(tab, visitor):
    cards = deck("PRINT 1", f"1 FORMAT(1X,{len(MARKUP)}H{MARKUP})")
    tab.set("#deck", cards, "input")
    tab.set("#watch", MARKUP, "input")
    tab.click("#switch-2 .toggle")
    tab.click("#share")
    link = tab.until("document.querySelector('#link')?.value")
    with visitor() as student:
        student.go(link)
        student.shows("#messages", "from a link")
        student.says("The deck is loaded")
        assert (student.field("#deck"), student.text("#printer")) == (cards, "")
        assert student.value("document.querySelector('#switch-2 .toggle').ariaChecked") == "true"
        student.run_to_end()
        assert student.text("#printer").strip() == MARKUP.upper()
        assert student.value("document.images.length") == 0
