"""Chromium and Firefox behind one small interface, and a web server that only serves files."""

import itertools
import json
import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from contextlib import closing, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import websocket

from tests.emulator.ui.console.browsing import PATIENCE_SECONDS, chromium, installed

# Firefox would otherwise call its makers as it starts.
QUIET = {
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "dom.push.connection.enabled": False,
}


def pyodide_option():
    """The words that make `site` use the copy of Pyodide that PYODIDE names, if it names one."""
    if copy := os.environ.get("PYODIDE"):
        return ["--pyodide", copy]
    installed("npm", "npm")
    return []


@contextmanager
def file_server(folder, types=None, cached=False):
    """Yields its address, and a list that grows by each path asked for and its status.

    `types` maps a file's ending to the type to serve it as. With `cached`, browsers are told to
    keep every file for a day.
    """
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        extensions_map = types or {}

        def end_headers(self):
            if cached:
                self.send_header("Cache-Control", "max-age=86400")
            super().end_headers()

        def log_request(self, code, size=None):
            asked.append((self.path, int(code)))

        def log_error(self, *words):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", asked
        finally:
            server.shutdown()


class Tab:
    """A subclass gives `go`, `reload`, `value`, `type` and `_click_at`."""

    def until(self, expression):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := self.value(expression)):
            assert time.monotonic() < deadline, f"{expression}; it says {self.text('#status')!r}"
            time.sleep(0.02)
        return found

    def text(self, selector):
        return self.value(f"{_find(selector)}.textContent")

    def field(self, selector):
        return self.value(f"{_find(selector)}.value")

    def shows(self, selector, words):
        self.until(f"{_find(selector)}?.textContent.includes({json.dumps(words)})")

    def says(self, words):
        self.shows("#status", words)

    def click(self, selector):
        self.until(f"{_find(selector)}?.checkVisibility()")
        self.value(f"{_find(selector)}.scrollIntoView({{block: 'nearest'}})")
        box = self.value(f"{_find(selector)}.getBoundingClientRect().toJSON()")
        self._click_at(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))

    def set(self, selector, value, event="change"):
        self.value(
            f"Object.assign({_find(selector)}, {{value: {json.dumps(value)}}})"
            f".dispatchEvent(new Event('{event}', {{bubbles: true}}))"
        )

    def choose(self, name):
        titles = self.value("[...document.querySelectorAll('#decks option')].map(it => it.value)")
        self.set("#decks", next(title for title in titles if title.partition(":")[0] == name))
        self.says("The deck is loaded")

    def run_to_end(self):
        self.set("#speed", 99, "input")
        self.click("#start")
        self.says("The job has ended")


def _find(selector):
    return f"document.querySelector({json.dumps(selector)})"


class ChromiumTab(Tab):
    def __init__(self, page):
        self.go, self.reload, self.value = page.goto, page.reload, page.evaluate
        self.type, self._click_at = page.keyboard.type, page.mouse.click


class FirefoxTab(Tab):
    """Speaks WebDriver BiDi, which Firefox has built in, so no driver need be installed."""

    def __init__(self, send, context):
        self._send, self._context = send, context

    def go(self, url):
        self._send("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def reload(self):
        self._send("browsingContext.reload", context=self._context, wait="complete")

    def value(self, expression):
        reply = self._send(
            "script.evaluate",
            expression=f"JSON.stringify(({expression}) ?? null)",
            target={"context": self._context},
            awaitPromise=False,
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def type(self, text):
        keys = text.replace("\n", "\ue006")
        self._act(
            "key", [{"type": it, "value": key} for key in keys for it in ("keyDown", "keyUp")]
        )

    def _click_at(self, x, y):
        presses = [{"type": it, "button": 0} for it in ("pointerDown", "pointerUp")]
        self._act("pointer", [{"type": "pointerMove", "x": x, "y": y}, *presses])

    def _act(self, kind, actions):
        source = {"type": kind, "id": kind, "actions": actions}
        self._send("input.performActions", context=self._context, actions=[source])


@contextmanager
def chromium_visitors():
    """Yields a context manager that gives a tab to a visitor with nothing stored."""
    with chromium() as browser:

        @contextmanager
        def visitor():
            with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
                context.set_default_timeout(PATIENCE_SECONDS * 1000)
                yield ChromiumTab(context.new_page())

        yield visitor


@contextmanager
def firefox_visitors():
    with _firefox() as address, closing(websocket.WebSocket()) as connection:
        connection.connect(f"{address}/session", suppress_origin=True, timeout=PATIENCE_SECONDS)
        numbers = itertools.count()

        def send(method, **params):
            number = next(numbers)
            connection.send(json.dumps({"id": number, "method": method, "params": params}))
            while (reply := json.loads(connection.recv())).get("id") != number:
                pass
            assert reply["type"] == "success", reply
            return reply["result"]

        @contextmanager
        def visitor():
            user = send("browser.createUserContext")["userContext"]
            context = send("browsingContext.create", type="tab", userContext=user)["context"]
            size = {"width": 1280, "height": 720}
            send("browsingContext.setViewport", context=context, viewport=size)
            try:
                yield FirefoxTab(send, context)
            finally:
                send("browser.removeUserContext", userContext=user)

        send("session.new", capabilities={})
        yield visitor


@contextmanager
def _firefox():
    path = installed("Firefox", "firefox-esr", "firefox")
    profile = Path(tempfile.mkdtemp())
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(it)});\n" for name, it in QUIET.items())
    (profile / "user.js").write_text("".join(lines))
    command = [path, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0"]
    settings = os.environ | {"HOME": str(profile), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    log = profile / "log"
    with (
        log.open("w") as said,
        subprocess.Popen(command, stdout=said, stderr=said, env=settings) as process,
    ):
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not (address := re.search(r"(ws://\S+)\n", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)
            yield address[1]
        finally:
            process.terminate()
    shutil.rmtree(profile, ignore_errors=True)


VISITORS = {"chromium": chromium_visitors, "firefox": firefox_visitors}
