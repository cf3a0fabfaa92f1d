"""Serves the page, and carries its orders to the desk. For this computer's browser only."""

import json
import socket
import socketserver
import sys
import threading
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from emulator.ui.console import bounds
from emulator.ui.console.desk import Desk, Message, Refusal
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

    def __init__(self, desk: Desk, port: int) -> None:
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


class _Handler(BaseHTTPRequestHandler):
    server: ConsoleServer
    connection: socket.socket
    timeout = 10
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        if self._is_from_elsewhere():
            return
        if file := self.server.page.get(self.path.partition("?")[0]):
            self._reply(HTTPStatus.OK, *file)
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def do_POST(self) -> None:
        if self._is_from_elsewhere():
            return
        length = self.headers.get("Content-Length", "")
        if self.path != _ORDERS_PATH:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        elif self.headers.get_content_type() != _JSON:
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, f"an order is {_JSON}")
        elif not (length.isascii() and length.isdigit()):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "an order needs a Content-Length")
        elif len(length) > 18 or int(length) > bounds.REQUEST_BYTES:
            words = f"the console takes at most {bounds.REQUEST_BYTES:,} bytes at once"
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, words)
        else:
            self._obey(self.rfile.read(int(length)))

    def _obey(self, body: bytes) -> None:
        try:
            order = json.loads(body)
        except (ValueError, RecursionError):
            self._refuse(HTTPStatus.BAD_REQUEST, "the order is not JSON")
            return
        try:
            reply = self.server.answer(order, self.connection)
            self._reply(HTTPStatus.OK, _JSON, json.dumps(reply).encode())
        except Refusal as refusal:
            self._refuse(HTTPStatus.BAD_REQUEST, str(refusal))

    def _is_from_elsewhere(self) -> bool:
        """Refuse another site's page, whether it calls us by our name or has taken our address."""
        hosts = [host.lower() for host in self.headers.get_all("Host", [])]
        origins = self.headers.get_all("Origin", [])
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            self._refuse(HTTPStatus.FORBIDDEN, f"the console answers only at {self.server.url}")
        elif any(origin != f"http://{hosts[0]}" for origin in origins):
            self._refuse(HTTPStatus.FORBIDDEN, "the console answers only its own page")
        else:
            return False
        return True

    def _refuse(self, status: HTTPStatus, words: str) -> None:
        self._reply(status, _JSON, json.dumps({"refusal": words}).encode())
        self._drain()

    def _drain(self) -> None:
        """Closing on unread data resets the connection, and the sender never sees the reason."""
        self.connection.shutdown(socket.SHUT_WR)
        left = 8 * bounds.REQUEST_BYTES
        while left > 0 and (unwanted := self.connection.recv(65536)):
            left -= len(unwanted)

    def _reply(self, status: HTTPStatus, media_type: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """A running page sends many orders a second, and none is news."""
