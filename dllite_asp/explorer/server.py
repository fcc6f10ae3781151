"""HTTP on the loopback interface, for one page and no other.

Another site can make a browser call a local port, even under a name of its own (DNS rebinding),
and so can another user of the machine. Hence the checks of Host and Origin, and the token.
"""

import json
import secrets
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import parse_qs

from dllite_asp.errors import Error, InputError

_LOOPBACK = "127.0.0.1"
_LARGEST_REQUEST = 256 << 20
_SECONDS_TO_SEND = 60
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class Reply:
    body: bytes
    media_type: str = "application/octet-stream"

    @staticmethod
    def of(data: object) -> "Reply":
        return Reply(json.dumps(data).encode(), "application/json")


Action = Callable[[Mapping[str, Any]], Reply]


class Server(ThreadingTCPServer):
    """Serves `page` at `address`, and takes JSON posted to the names of `actions`."""

    # This is no `HTTPServer`, since that looks up the machine's name, which may use the network.
    allow_reuse_address = True
    daemon_threads = True
    page = ""
    actions: Mapping[str, Action] = {}

    def __init__(self, port: int) -> None:
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            cause = f"cannot listen on port {port}: {error.strerror or error}"
            raise InputError(cause, remedy="Give another --port, or none.") from None
        port = self.server_address[1]
        self.token = secrets.token_urlsafe(24)
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")}
        self.address = f"http://{_LOOPBACK}:{port}/?token={self.token}"


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = _SECONDS_TO_SEND

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if self._is_admitted(parse_qs(query).get("token", [""])[0]):
            if path == "/":
                self._send(
                    HTTPStatus.OK, Reply(self.server.page.encode(), "text/html; charset=utf-8")
                )
            else:
                self._refuse(HTTPStatus.NOT_FOUND, "There is no such page.")

    def do_POST(self) -> None:
        if not self._is_admitted(self.headers.get("X-Token", "")):
            return
        length = self.headers.get("Content-Length", "")
        if not (action := self.server.actions.get(self.path[1:])):
            self._refuse(HTTPStatus.NOT_FOUND, "There is no such action.")
        elif not (length.isdecimal() and len(length) < 12 and int(length) <= _LARGEST_REQUEST):
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "The request has no fit length.")
        else:
            self._act(action, self.rfile.read(int(length)))

    def _act(self, action: Action, body: bytes) -> None:
        try:
            arguments = json.loads(body)
        except (ValueError, RecursionError):
            arguments = None
        if not isinstance(arguments, dict):
            self._refuse(HTTPStatus.BAD_REQUEST, "The request is no JSON object.")
            return
        try:
            reply = action(arguments)
        except Error as error:
            self._refuse(HTTPStatus.UNPROCESSABLE_ENTITY, str(error))
        except Exception as error:  # The page shows the failure, and the user's choices survive.
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"That failed: {error!r}")
        else:
            self._send(HTTPStatus.OK, reply)

    def _is_admitted(self, token: str) -> bool:
        hosts, origin = self.headers.get_all("Host", []), self.headers.get("Origin")
        is_own = len(hosts) == 1 and hosts[0] in self.server.hosts
        is_own = is_own and origin in (None, f"http://{hosts[0]}")
        if is_own and secrets.compare_digest(token.encode(), self.server.token.encode()):
            return True
        self._refuse(HTTPStatus.FORBIDDEN, "Open the address that `dllite explore` printed.")
        return False

    def _refuse(self, status: HTTPStatus, message: str) -> None:
        self._send(status, Reply(message.encode(errors="replace"), "text/plain; charset=utf-8"))

    def _send(self, status: HTTPStatus, reply: Reply) -> None:
        self.send_response(status)
        sizes = {"Content-Type": reply.media_type, "Content-Length": str(len(reply.body))}
        for name, value in (_HEADERS | sizes).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.body)

    def handle(self) -> None:
        # A page may be closed while it waits.
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, *_: object) -> None:
        """Log nothing, since a log would hold the token."""
