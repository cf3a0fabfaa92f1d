"""Times the static site in Chromium, from a plain file server on this computer.

    python -m bench.site [--pyodide PATH] [--rounds N]

Each round is a new visitor, with nothing cached.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import click
from playwright.sync_api import Browser, sync_playwright

CHIPLINE = Path(sys.executable).with_name("chipline")
ENDLESS = "   10 X=1.\n      GO TO 10\n      END\n"


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        pass


def visit(browser: Browser, url: str) -> dict[str, float]:
    """Visit the site with nothing cached, and return the seconds that each stage took."""
    with browser.new_context() as context:
        page = context.new_page()

        def until(words: str, part: str = "status") -> float:
            says = f"words => document.getElementById('{part}')?.textContent.match(words)"
            page.wait_for_function(says, arg=words, timeout=120_000)
            return time.perf_counter()

        def press(key: str) -> float:
            pressed = time.perf_counter()
            page.click(key)
            return pressed

        asked = time.perf_counter()
        page.goto(url, wait_until="commit")
        figures = {"progress shown": until("Switching|Fetching") - asked}
        figures["ready"] = until("is loaded") - asked
        page.press("#speed", "End")
        started = press("#start")
        figures["Table XI"] = until("has ended") - started
        page.fill("#deck", ENDLESS)
        press("#start")
        until(r"\d\d,\d\d\d", "count")
        stopped = press("#stop")
        figures["STOP in an endless loop"] = until("Stopped") - stopped
        page.select_option("#decks", label="fahrenheit: Celsius to Fahrenheit")
        checked = press("#check")
        figures["first Check"] = until("Not yet", "check-result") - checked
        page.fill("#deck", ENDLESS)
        checked = press("#check")
        figures["Check of an endless loop"] = until("limit", "check-result") - checked
        return figures


@click.command(help=__doc__)
@click.option("--pyodide", metavar="PATH")
@click.option("--rounds", type=click.IntRange(min=1), default=5)
def main(pyodide: str | None, rounds: int) -> None:
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if chromium is None:
        raise click.ClickException("this needs Chromium on PATH")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        options = ["--pyodide", pyodide] if pyodide else []
        subprocess.run([CHIPLINE, "site", folder, *options], check=True, stdout=subprocess.DEVNULL)
        size = sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())
        with ThreadingHTTPServer(
            ("127.0.0.1", 0), partial(_QuietHandler, directory=folder)
        ) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            browser = playwright.chromium.launch(executable_path=chromium)
            url = f"http://127.0.0.1:{server.server_port}/"
            visits = [visit(browser, url) for _ in range(rounds)]
            server.shutdown()
    click.echo(f"{'size':24} {size / 1e6:5.1f} MB")
    for name in visits[0]:
        click.echo(f"{name:24} {statistics.median(it[name] for it in visits):5.2f} s")


if __name__ == "__main__":
    main()
