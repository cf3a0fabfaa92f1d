"""Serves the page, and carries its orders to the desk. For this computer's browser only."""

import errno
import json
import socket
import socketserver
import sys
import threading
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from emulator.diagnostics import rejection
from emulator.ui.console import bounds
from emulator.ui.console.dispatcher import Dispatcher, Message, Refusal
from emulator.ui.console.page_files import CONTENT_POLICY, MEDIA_TYPES, page_files

LOOPBACK = "127.0.0.1"

_ORDERS_PATH = "/machine"
_JSON = "application/json"
_HEADERS = {
    "Content-Security-Policy": f"{CONTENT_POLICY}; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _routes() -> dict[str, tuple[str, bytes]]:
    """Read once, so that no part of a request ever becomes a path."""
    page = {
        f"/{name}": (MEDIA_TYPES[name.rpartition(".")[2]], content)
        for name, content in page_files().items()
    }
    return page | {"/": page["/index.html"]}


class ConsoleServer(socketserver.ThreadingTCPServer):
    """Port 0 takes any that is free."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use
    request_queue_size = bounds.CONNECTIONS

    def __init__(self, desk: Dispatcher, port: int) -> None:
        super().__init__((LOOPBACK, port), _Handler)
        self.desk, self.page = desk, _routes()
        self.port: int = self.server_address[1]
        names = (LOOPBACK, "localhost")
        self.hosts = {f"{name}:{self.port}" for name in names}
        if self.port == 80:  # which a browser leaves unsaid
            self.hosts.update(names)
        # Oldest first, each with whether the desk is at work on its order.
        self._connections: dict[socket.socket, bool] = {}
        self._list_turn = threading.Lock()

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/"

    def verify_request(self, request: Any, client_address: Any) -> bool:
        """When all connections are taken, the client that has kept us waiting longest gives way."""
        with self._list_turn:
            if len(self._connections) >= bounds.CONNECTIONS:
                slow = next((c for c, at_work in self._connections.items() if not at_work), None)
                if slow is None:
                    return False
                del self._connections[slow]
                with suppress(OSError):
                    slow.shutdown(socket.SHUT_RDWR)
            self._connections[request] = False
        return True

    def shutdown_request(self, request: Any) -> None:
        with self._list_turn:
            self._connections.pop(request, None)
        super().shutdown_request(request)

    def answer(self, order: object, connection: socket.socket) -> Message:
        self._mark(connection, at_work=True)
        try:
            return self.desk.answer(order)
        finally:
            self._mark(connection, at_work=False)

    def _mark(self, connection: socket.socket, at_work: bool) -> None:
        with self._list_turn:
            if self._connections.pop(connection, None) is not None:
                self._connections[connection] = at_work

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # a tab that closes is no fault
            super().handle_error(request, client_address)


def listening(desk: Dispatcher, port: int | None, usual_port: int) -> ConsoleServer:
    """With no `port`, the usual one or else any that is free."""
    try:
        return ConsoleServer(desk, usual_port if port is None else port)
    except OSError as failure:
        if port is None:
            return listening(desk, 0, usual_port)
        cause = f"cannot listen there: {(failure.strerror or str(failure)).lower()}"
        cause = "the port is in use" if failure.errno == errno.EADDRINUSE else cause
        fix = "choose another with --port, or leave that out to get a free one"
        raise rejection(f"{LOOPBACK}:{port}", cause, fix=fix) from None


class _Handler(BaseHTTPRequestHandler):
    server: ConsoleServer
    connection: socket.socket
    timeout = 10
    disable_nagle_algorithm = True

    def _serve(self) -> None:
        try:
            self._check_sender()
            if self.command == "POST" and self.path == _ORDERS_PATH:
                reply = self.server.answer(self._order(), self.connection)
                self._reply(HTTPStatus.OK, _JSON, json.dumps(reply).encode())
            elif self.command == "GET" and (file := self.server.page.get(self.path.split("?")[0])):
                self._reply(HTTPStatus.OK, *file)
            else:
                raise Refusal("there is no such page", HTTPStatus.NOT_FOUND)
        except Refusal as refusal:
            self._reply(refusal.status, _JSON, json.dumps({"refusal": str(refusal)}).encode())
            # Closing on unread data resets the connection, and the sender never sees the reason.
            self.connection.shutdown(socket.SHUT_WR)
            left = 8 * bounds.REQUEST_BYTES
            while left > 0 and (unwanted := self.connection.recv(65536)):
                left -= len(unwanted)

    do_GET = do_POST = _serve

    def _check_sender(self) -> None:
        """Refuse another site's page, whether it calls us by our name or has taken our address."""
        hosts = [host.lower() for host in self.headers.get_all("Host", [])]
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            raise Refusal(f"the console answers only at {self.server.url}", HTTPStatus.FORBIDDEN)
        if any(origin != f"http://{hosts[0]}" for origin in self.headers.get_all("Origin", [])):
            raise Refusal("the console answers only its own page", HTTPStatus.FORBIDDEN)

    def _order(self) -> object:
        length = self.headers.get("Content-Length", "")
        if self.headers.get_content_type() != _JSON:
            raise Refusal(f"an order is {_JSON}", HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        if not (length.isascii() and length.isdigit()):
            raise Refusal("an order needs a Content-Length", HTTPStatus.LENGTH_REQUIRED)
        if len(length) > 18 or int(length) > bounds.REQUEST_BYTES:
            words = f"the console takes at most {bounds.REQUEST_BYTES:,} bytes at once"
            raise Refusal(words, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        try:
            return json.loads(self.rfile.read(int(length)))
        except (ValueError, RecursionError):
            raise Refusal("the order is not JSON") from None

    def _reply(self, status: int, media_type: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """A running page sends many orders a second, and none is news."""
