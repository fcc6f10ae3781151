"""The explorer answers its own page only."""

import http.client
import json
import socket
from urllib.parse import urlsplit

from tests.conftest import EXAMPLES, dllite

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"


def test_the_guards_and_bad_requests(serve):
    address = urlsplit(serve(*WIVES))
    token = address.query.removeprefix("token=")
    assert address.hostname == "127.0.0.1" and len(token) >= 32

    def status(path, body=None, **headers):
        connection = http.client.HTTPConnection(address.netloc, timeout=30)
        own = {"X-Token": token} | {name.replace("_", "-"): text for name, text in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, own)
        return connection.getresponse().status

    page, choice = f"/?{address.query}", json.dumps({"id": 0, "answer": "keep"})
    assert status(page) == status(page, Host=f"localhost:{address.port}") == 200
    assert status("/") == status("/?token=%C3%A9") == 403
    for wrong in [
        {"Host": f"example.org:{address.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.org"},
        {"Origin": f"http://127.0.0.1:{address.port + 1}"},
        {"Origin": "null"},
    ]:
        assert status(page, **wrong) == status("/decide", choice, **wrong) == 403, wrong
    assert status("/decide", choice, X_Token="") == status("/undo", "{}", X_Token=token[1:]) == 403
    assert status(f"/../pyproject.toml?{address.query}") == status("/nothing", "{}") == 404
    assert status("/decide", "[") == status("/decide", "[]") == 400
    for body in {}, {"id": -1, "answer": "keep"}, {"id": 0, "answer": "maybe"}, {"id": "0"}:
        assert status("/decide", json.dumps(body)) == 422, body
    assert status("/resume", json.dumps({"name": "f", "text": "keep Nobody(x)"})) == 422
    assert status("/resume", json.dumps({"name": "f", "text": "weight 2 facts"})) == 422
    assert status("/decide", choice, Origin=f"http://{address.netloc}") == 200


def test_a_port_in_use_and_a_problem_without_a_result():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = dllite("explore", *WIVES, "--no-browser", "--port", taken.getsockname()[1])
    assert result.exit_code == 2 and "cannot listen on port" in result.stderr
    assert dllite("explore", *WIVES, "--no-browser", "--drop", "Wife(mary)").exit_code == 1
