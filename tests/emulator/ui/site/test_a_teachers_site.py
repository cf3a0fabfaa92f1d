"""A teacher's own course on the built site, in Chromium and in Firefox."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

from tests.emulator.marking.marking import invoke
from tests.emulator.ui.site.browsers import VISITORS, file_server, pyodide_option

LESSON = """\
# Mine <script>document.title = "ran"</script>

<img src=x onerror="document.title = 'ran'">

![A picture](picture.svg) [Back](1-loops.md)
"""
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>x()</script></svg>'
# This keeps the last file that the page saves, in either browser.
CATCH_DOWNLOADS = """(() => {
  const address = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    blob.text().then((text) => (window.savedText = text));
    return address(blob);
  };
  HTMLAnchorElement.prototype.click = function () { window.savedName = this.download; };
})()"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teacher") / "course"
    invoke("course", str(folder))
    (folder / "2-mine.md").write_text(LESSON)
    (folder / "picture.svg").write_text(PICTURE)
    return folder


@pytest.fixture(scope="module")
def site(course):
    result = invoke("site", str(course.with_name("site")), str(course), *pyodide_option())
    assert (result.exit_code, result.stderr) == (0, "")
    return course.with_name("site")


@pytest.fixture(scope="module", params=VISITORS)
def visitor(request):
    with VISITORS[request.param]() as new_visitor:
        yield new_visitor


def test_the_site_holds_neither_the_model_nor_the_hidden_data(site):
    contents = [path.read_bytes() for path in site.rglob("*") if path.is_file()]
    with zipfile.ZipFile(next(site.glob("*/program.zip"))) as archive:
        contents += [name.encode() + archive.read(name) for name in archive.namelist()]
    everything = b"".join(contents)
    assert b"TOTAL      7.75" in everything
    for secret in (b"TOTAL=TOTAL+X", b"-20.25", b"TOTAL     93.00", b"four.txt", b"Students never"):
        assert secret not in everything


def test_from_lesson_to_check_to_hand_in_to_feedback(visitor, course, site, tmp_path):
    with file_server(site) as (url, _), visitor() as tab:
        tab.go(url)
        tab.shows("#lessons h1", "Loops")
        tab.click('[data-step="0"]')
        tab.says("The deck is loaded")
        tab.click("#start")
        tab.shows("#printer", "5   25")

        tab.click('[data-step="2"]')
        tab.shows("#exercise-bar", "Add up a list")
        tab.click("#check")
        tab.shows("#check-result", "expected|TOTAL      7.75")
        starter = tab.field("#deck")
        tab.set("#deck", starter.replace("C     ADD X TO THE TOTAL HERE", "      X=X+1"), "input")
        tab.click("#check")
        tab.shows("#check-result", "Card 8 error")
        # This is right for the open data, whose numbers are all positive.
        answer = starter.replace("C     ADD X TO THE TOTAL HERE", "      TOTAL=TOTAL+ABSF(X)")
        tab.set("#deck", answer, "input")
        tab.click("#check")
        tab.shows("#check-result", "Right.")

        tab.reload()
        tab.shows("#lessons h1", "Loops")
        tab.click('[data-step="0"]')
        tab.click('[data-step="2"]')
        tab.shows("#exercise-bar:not([hidden])", "Add up a list")
        assert tab.field("#deck") == answer
        tab.value(CATCH_DOWNLOADS)
        tab.click("#hand-in")
        tab.type("Zoë Lee\n")
        text = tab.until("window.savedText")
        handed_in = tmp_path / tab.value("window.savedName")

        # Opening a file that is not plain ASCII needs chardet, which the site must hold.
        tab.value(
            f"""(() => {{
              const files = new DataTransfer();
              files.items.add(new File([{json.dumps(text)}], "again.f"));
              const input = Object.assign(document.querySelector("#files"), {{files: files.files}});
              input.dispatchEvent(new Event("change"));
            }})()"""
        )
        tab.until("document.querySelector('#deck').value.includes('Zoë Lee')")

    assert handed_in.name == "zoë-lee-total.f"
    handed_in.write_text(text, encoding="utf-8")
    assert invoke("run", str(handed_in)).stdout.split() == ["TOTAL", "7.75"]
    invoke("mark", str(course / "exercises/total"), str(tmp_path), f"--feedback={tmp_path}/notes")
    note = Path(tmp_path, "notes", "zoë-lee-total-feedback.txt").read_text("utf-8")
    assert "Student: Zoë Lee" in note and "right for 1 of 2" in note
    assert "93.00" not in note and "20.25" not in note


def test_a_lesson_is_text_and_pictures(visitor, site):
    with file_server(site) as (url, _), visitor() as tab:
        tab.go(f"{url}#lesson=2")
        tab.shows("#lessons h1", "Mine <script>")
        tab.until("document.images[0].naturalWidth === 9")
        assert tab.value("[document.title === 'ran', document.images.length]") == [False, 1]
        tab.click("#lessons a")
        tab.shows("#lessons h1", "Loops")


@pytest.mark.parametrize("name", ["program.zip", "worker.js", "dom.js", "panel.css"])
def test_a_missing_file_is_named(visitor, site, tmp_path, name):
    shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns(name))
    with file_server(tmp_path / "site") as (url, _), visitor() as tab:
        tab.go(url)
        tab.shows("#site-trouble", f"/{name} is missing")


def test_a_wrong_type_is_named(visitor, site):
    with file_server(site, types={".js": "text/plain"}) as (url, _), visitor() as tab:
        tab.go(url)
        tab.says(".js as text/plain")


def test_a_wrong_type_for_style_sheets_is_named(visitor, site):
    with file_server(site, types={".css": "text/plain"}) as (url, _), visitor() as tab:
        tab.go(url)
        tab.shows("#site-trouble", ".css as text/plain")


def test_a_browser_that_has_cached_the_last_build_gets_the_new_one(visitor, site, tmp_path):
    host = shutil.copytree(site, tmp_path / "site")
    [old] = host.glob("v-*")
    with file_server(host, cached=True) as (url, asked), visitor() as tab:
        tab.go(url)
        tab.says("The deck is loaded")
        tab.go("about:blank")
        old.rename(host / "v-new")
        index = (host / "index.html").read_text("utf-8")
        (host / "index.html").write_text(index.replace(old.name, "v-new"), "utf-8")
        tab.go(url)
        tab.until("document.querySelector('[data-version=v-new]') !== null")
        tab.says("The deck is loaded")
        assert ("/v-new/program.zip", 200) in asked
