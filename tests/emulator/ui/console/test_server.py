"""The server's guards, and the command that starts it."""

import http.client
import json
import os
import re
import signal
import socket
import sys

import pytest
from click.testing import CliRunner

from emulator.ui.cli import console as console_command
from emulator.ui.cli import main
from emulator.ui.console import bounds
from tests.emulator.ui.console.browsing import PATIENCE_SECONDS, deck, started

HELLO = b'{"request": "hello"}'


def request(port, method="POST", path="/machine", body=HELLO, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE_SECONDS)
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request(method, path, body, {"Content-Type": "application/json"} | named)
    with connection.getresponse() as response:
        return response.status, response.read().decode(), response.headers


def port_of(url):
    return int(re.search(r":(\d+)", url)[1])


def test_it_listens_on_loopback_and_forbids_the_page_any_other_source(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    status, page, headers = request(server.port, "GET", "/", None)
    assert (status, page[:15]) == (200, "<!doctype html>")
    assert "default-src 'self'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_page_is_answered(server, name):
    host = f"{name}:{server.port}"
    assert request(server.port, Host=host, Origin=f"http://{host}")[0] == 200


@pytest.mark.parametrize(("method", "path"), [("GET", "/"), ("POST", "/machine")])
@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "other.example:{}"),
        ("Host", "127.0.0.1.other.example:{}"),
        ("Host", "127.0.0.1"),
        ("Origin", "http://other.example"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
    ],
)
def test_another_host_or_origin_is_refused(server, method, path, header, value):
    status, body, _ = request(server.port, method, path, **{header: value.format(server.port)})
    assert (status, list(json.loads(body))) == (403, ["refusal"])


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/server.py", "/page/main.js"])
def test_only_the_pages_own_files_are_served(server, path):
    assert request(server.port, "GET", path, None)[0] == 404


@pytest.mark.parametrize(
    ("status", "details"),
    [
        (415, {"Content_Type": "text/plain"}),
        (411, {"Content_Length": "-1"}),
        (413, {"Content_Length": str(bounds.REQUEST_BYTES + 1)}),
        (400, {"body": b"{"}),
        (400, {"body": b"\xff"}),
        (400, {"body": b"[" * 200_000}),
        (400, {"body": b"[]"}),
    ],
)
def test_a_bad_request_is_refused_in_words(server, status, details):
    answer = request(server.port, **details)
    assert answer[0] == status
    assert json.loads(answer[1])["refusal"]


def test_the_command_opens_the_named_decks_in_a_browser_and_ends_at_ctrl_c(tmp_path):
    source = deck("READ 1,I", "1 FORMAT(I2)")
    (tmp_path / "a.f").write_text(source)
    (tmp_path / "a.data").write_text("42\n")
    browser = tmp_path / "browser"
    browser.write_text(f"#!{sys.executable}\nimport sys\nprint('opened', sys.argv[1])\n")
    browser.chmod(0o755)
    where = {"cwd": tmp_path, "env": os.environ | {"BROWSER": str(browser)}}
    with started("emulator", "a.f", "a.data", "--port", "0", **where) as (process, url):
        assert process.stdout.readline() == f"opened {url}\n"
        hello = json.loads(request(port_of(url))[1])
        first = hello["decks"][hello["first"]]
        assert (first["name"], first["text"]) == ("a.f", source + "42\n")
        process.send_signal(signal.SIGINT)
        assert (process.wait(PATIENCE_SECONDS), process.stderr.read()) == (0, "")


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as other:
        yield other.getsockname()[1]


def test_a_port_in_use_is_a_clear_error(busy_port):
    result = CliRunner().invoke(main, ["console", "--no-browser", "--port", str(busy_port)])
    assert result.exit_code == 1
    assert result.stderr.startswith(f"127.0.0.1:{busy_port}: error: the port is in use\n")


def test_with_no_port_named_a_busy_one_is_passed_over(busy_port, monkeypatch):
    monkeypatch.setattr(console_command, "_USUAL_PORT", busy_port)
    monkeypatch.setattr("emulator.ui.console.server.ConsoleServer.serve_forever", lambda self: None)
    result = CliRunner().invoke(main, ["console", "--no-browser"])
    assert result.exit_code == 0
    assert port_of(result.stdout) != busy_port


def test_a_missing_deck_is_an_error_before_anything_listens():
    result = CliRunner().invoke(main, ["console", "--no-browser", "missing.f"])
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith("missing.f: error: cannot read it")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux says who owns a connection")
def test_the_stored_decks_are_refused_to_another_user(server, monkeypatch):
    body = json.dumps({"writer": "one", "known": {}, "changes": {}})
    assert request(server.port, path="/chipline-store", body=body)[0] == 200
    server_user = os.getuid() + 1
    monkeypatch.setattr(os, "getuid", lambda: server_user)
    monkeypatch.setattr("emulator.ui.console.local_users._ROOT", server_user)
    status, reply, _ = request(server.port, path="/chipline-store", body=body)
    assert (status, "another user" in reply) == (403, True)
