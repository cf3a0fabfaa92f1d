"""Serves the page, and passes its requests on. It answers only a browser on this computer."""

import errno
import json
import re
import secrets
import socketserver
import sys
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import Any

import click

from emulator.diagnostics import rejection
from emulator.ui.console import bounds
from emulator.ui.console.browser_store import BrowserStore
from emulator.ui.console.dispatcher import Dispatcher
from emulator.ui.console.local_users import is_another_user
from emulator.ui.console.page_files import CONTENT_POLICY, MEDIA_TYPES, page_files
from emulator.ui.console.requests import Message, Refusal

LOOPBACK = "127.0.0.1"

_MACHINE_PATH = "/machine"
_STORE_PATH = "/chipline-store"
_COOKIE = re.compile(r"\bchipline-browser=([0-9a-f]{32})")
_COOKIE_SECONDS = 400 * 24 * 3600  # Browsers allow no more. Each visit starts the time afresh.
_JSON = "application/json"
_HEADERS = {
    "Content-Security-Policy": f"{CONTENT_POLICY}; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _routes() -> dict[str, tuple[str, bytes]]:
    """Read all the page's files at the start, so that no request is ever used as a file's path."""
    page = {
        f"/{name}": (MEDIA_TYPES[name.rpartition(".")[2]], content)
        for name, content in page_files().items()
    }
    return page | {"/": page["/index.html"]}


class ConsoleServer(socketserver.ThreadingTCPServer):
    """The console's web server. Port 0 takes any port that is free.

    `store_path` is the file for copies of the user's decks. By default it is in the user's own
    folder for the settings of applications.
    """

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # Windows would share a port that is in use.
    request_queue_size = 64  # A browser asks for many of the page's files at once.

    def __init__(self, dispatcher: Dispatcher, port: int, store_path: Path | None = None) -> None:
        super().__init__((LOOPBACK, port), _Handler)
        self.dispatcher = dispatcher
        self.store = BrowserStore(store_path or Path(click.get_app_dir("chipline"), "decks.sqlite"))
        self.page = _routes()
        self.port: int = self.server_address[1]
        names = (LOOPBACK, "localhost")
        self.hosts = {f"{name}:{self.port}" for name in names}
        if self.port == 80:  # A browser leaves this port out of the Host header.
            self.hosts.update(names)

    @property
    def url(self) -> str:
        """The address of the page."""
        return f"http://{LOOPBACK}:{self.port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Report an exception, unless it comes from a tab that closed before it had its reply."""
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


def listening(dispatcher: Dispatcher, port: int | None, usual_port: int) -> ConsoleServer:
    """Return a server on `port`. If that is None, it takes the usual port, or else a free one."""
    try:
        return ConsoleServer(dispatcher, usual_port if port is None else port)
    except OSError as failure:
        if port is None:
            return listening(dispatcher, 0, usual_port)
        if failure.errno == errno.EADDRINUSE:
            cause = "the port is in use"
        else:
            cause = f"cannot listen there: {(failure.strerror or str(failure)).lower()}"
        fix = "choose another with --port, or leave that out to get a free one"
        raise rejection(f"{LOOPBACK}:{port}", cause, fix=fix) from None


class _Handler(BaseHTTPRequestHandler):
    server: ConsoleServer
    timeout = 10  # A connection that sends nothing for so many seconds is closed.
    disable_nagle_algorithm = True

    def _serve(self) -> None:
        try:
            # The body is read first, since closing on unread data would hide a refusal's reason.
            body = self._read_body()
            self._check_sender()
            if self.command == "POST" and self.path == _MACHINE_PATH:
                self._reply_json(self.server.dispatcher.answer(self._parsed(body)))
            elif self.command == "POST" and self.path == _STORE_PATH:
                self._serve_store(self._parsed(body))
            elif self.command == "GET" and (file := self.server.page.get(self.path.split("?")[0])):
                self._reply(HTTPStatus.OK, *file, headers={})
            else:
                raise Refusal("there is no such page", HTTPStatus.NOT_FOUND)
        except Refusal as refusal:
            self._reply_json(refusal.as_json(), refusal.status)

    do_GET = do_POST = _serve

    def _serve_store(self, request: object) -> None:
        # A browser gives the cookie to a server on any port, so another user could come by it.
        if is_another_user(self.client_address, (LOOPBACK, self.server.port)):
            raise Refusal("another user started this console", HTTPStatus.FORBIDDEN)
        # http.cookies gives up at a malformed cookie, and any local server may have set one.
        sent = _COOKIE.search(self.headers.get("Cookie", ""))
        cookie = sent[1] if sent else secrets.token_hex(16)
        terms = f"Max-Age={_COOKIE_SECONDS}; Path={_STORE_PATH}; HttpOnly; SameSite=Strict"
        headers = {"Set-Cookie": f"chipline-browser={cookie}; {terms}"}
        self._reply_json(self.server.store.exchange(cookie, request), headers=headers)

    def _check_sender(self) -> None:
        """Refuse another site's page, even if that site has pointed its own name at our address."""
        hosts = [host.lower() for host in self.headers.get_all("Host", [])]
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            raise Refusal(f"the console answers only at {self.server.url}", HTTPStatus.FORBIDDEN)
        if any(origin != f"http://{hosts[0]}" for origin in self.headers.get_all("Origin", [])):
            raise Refusal("the console answers only its own page", HTTPStatus.FORBIDDEN)

    def _read_body(self) -> bytes:
        length = self.headers.get("Content-Length", "0")
        if not re.fullmatch("[0-9]{1,18}", length):
            raise Refusal("a request needs a Content-Length", HTTPStatus.LENGTH_REQUIRED)
        if int(length) > bounds.REQUEST_BYTES:
            words = f"the console takes at most {bounds.REQUEST_BYTES:,} bytes at once"
            raise Refusal(words, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return self.rfile.read(int(length))

    def _parsed(self, body: bytes) -> object:
        if self.headers.get_content_type() != _JSON:
            raise Refusal(f"a request is {_JSON}", HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        try:
            return json.loads(body)
        except (ValueError, RecursionError):
            raise Refusal("the request is not JSON") from None

    def _reply_json(
        self, reply: Message, status: int = HTTPStatus.OK, headers: Mapping[str, str] | None = None
    ) -> None:
        self._reply(status, _JSON, json.dumps(reply).encode(), headers or {})

    def _reply(self, status: int, media_type: str, body: bytes, headers: Mapping[str, str]) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in {**_HEADERS, **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, since a running page sends many requests a second."""
