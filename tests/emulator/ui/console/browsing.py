"""Real Chromium at a real console."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from emulator.ui.console.catalogue import Catalogue, example_decks
from emulator.ui.console.classroom import Classroom
from emulator.ui.console.content import page_content
from emulator.ui.console.dispatcher import Dispatcher
from emulator.ui.console.server import ConsoleServer
from tests.emulator import sample_decks

COMMANDS = {"emulator": "emulator.ui.cli", "harness": "harness.commands"}
LAPTOP = {"viewport": {"width": 1280, "height": 720}}
PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}

PATIENCE_SECONDS = int(os.environ.get("PATIENCE_SECONDS", 120))  # long, for a busy computer

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


def deck(*statements):
    return sample_decks.deck(*statements, "END")


@cache
def _our_course():
    examples = example_decks()
    return Classroom(page_content([], [], Catalogue(examples, examples), print).course)


@contextmanager
def serving(decks, store=None, port=0, **options):
    """A console in this process. Without a `store`, it keeps decks in a temporary file."""
    dispatcher = Dispatcher(decks, decks[0], extra_requests=_our_course().requests, **options)
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        ConsoleServer(dispatcher, port, store or Path(folder, "store")) as server,
    ):
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def started(package, *words, **options):
    """The console command of `emulator` or `harness`, and the address that it prints."""
    # A background job is born ignoring Ctrl-C.
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    program += f"; from {COMMANDS[package]} import main; main()"
    command = [sys.executable, "-c", program, "console", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # The console must not keep the test's decks among the user's own.
    home = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    settings = "HOME" if sys.platform == "darwin" else "APPDATA", "XDG_CONFIG_HOME"
    env = options.pop("env", os.environ) | dict.fromkeys(settings, home.name)
    with home, subprocess.Popen(command, env=env, **pipes, **options) as process:
        try:
            address = re.search(r"http://\S+", process.stdout.readline())
            assert address, process.stderr.read()
            yield process, address[0]
        finally:
            process.kill()


def installed(title, *names):
    """The path of a program that a test needs. Without it the test is skipped, except in CI."""
    names = [os.environ.get(title.upper()), *names]
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        reason = f"this test needs {title}: put it on PATH, or name it in {title.upper()}"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return path


@contextmanager
def chromium():
    path = installed("Chromium", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def _label(name):
    return re.compile(f"^{re.escape(name)}(:|$)")


def _is_local(url):
    return url.startswith("http://127.0.0.1:")


class ConsolePage:
    def __init__(self, page):
        self.page, self.at, self.press = page, page.locator, page.keyboard.press

    @classmethod
    @contextmanager
    def opened(cls, browser, url, device=LAPTOP):
        """Every test also checks that no script fails and that nothing is asked of elsewhere."""
        with browser.new_context(**device) as context:
            context.set_default_timeout(PATIENCE_SECONDS * 1000)
            page, faults = context.new_page(), []
            page.on("pageerror", faults.append)
            page.on("console", lambda line: "Security Policy" in line.text and faults.append(line))
            page.on("request", lambda asked: _is_local(asked.url) or faults.append(asked.url))
            page.goto(url)
            console = cls(page)
            console.says("The deck is loaded")
            yield console
            assert not faults

    def says(self, words):
        expect(self.at("#status")).to_contain_text(words)

    def choose(self, name):
        option = self.at("#decks option", has_text=_label(name))
        with self._loading():
            self.page.select_option("#decks", label=option.text_content())

    def open(self, content, name="job.deck"):
        content = content.encode() if isinstance(content, str) else content
        with self._loading():
            self.offer(content, name)

    def open_all(self, texts, chooser="#files"):
        files = [
            {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
            for name, text in texts.items()
        ]
        with self._loading():
            self.page.set_input_files(chooser, files)

    def reload(self):
        self.page.reload()
        self.says("The deck is loaded")

    def tells(self, words):
        expect(self.at("#messages")).to_contain_text(words)

    def shows(self, name, text):
        expect(self.at("#decks option:checked")).to_have_text(_label(name))
        expect(self.at("#deck")).to_have_value(text)

    def lists(self, group, names):
        expect(self.at(f'#decks [label="{group}"] option')).to_have_text(names)

    def new_tab(self, url=None):
        tab = ConsolePage(self.page.context.new_page())
        tab.page.goto(url or self.page.url)
        tab.says("The deck is loaded")
        return tab

    def offer(self, content, name):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        self.page.set_input_files("#files", file)

    def speed(self, words):
        self.at("#speed").focus()
        self.press("End")
        for _ in range(int(self.at("#speed").get_attribute("max"))):
            if self.at("#speed-words").inner_text() == words:
                break
            self.press("ArrowLeft")
        expect(self.at("#speed-words")).to_have_text(words)

    def run_to_end(self):
        self.speed("full speed")
        self.at("#start").click()
        self.says("The job has ended")

    def saved(self, what):
        return self.saved_file(what)[1]

    def saved_file(self, what):
        with self.page.expect_download() as download:
            self.at(f"#save-{what}").click()
        return download.value.suggested_filename, Path(download.value.path()).read_bytes().decode()

    def row(self, card):
        return self.at(f'.row[data-card="{card}"]')

    def is_at(self, card):
        expect(self.at(".row.running.first")).to_have_attribute("data-card", str(card))
        expect(self.row(card)).to_be_in_viewport()

    def variable(self, name):
        heading = self.page.get_by_text(name, exact=True)
        return self.at("#variables tr").filter(has=heading).locator("td")

    @contextmanager
    def _loading(self):
        def is_load(request):
            return '"request":"load"' in (request.post_data or "")

        with self.page.expect_request(is_load):
            yield
        expect(self.at("#status")).not_to_contain_text("Loading")
