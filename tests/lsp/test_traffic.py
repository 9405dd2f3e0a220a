"""Framing, malformed messages, and the beginning and end of a session."""

import json
import subprocess

import pytest
from specs import CONSISTENT, HARD, codes
from wire import PATIENCE_SECONDS, encode, frame

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED = -32002

PROBE = b'{"jsonrpc":"2.0","id":"probe","method":"workspace/symbol","params":{"query":""}}'


@pytest.mark.parametrize(
    ("traffic", "code", "number"),
    [
        (frame(b"{"), PARSE_ERROR, None),
        (frame(b""), PARSE_ERROR, None),
        (frame(b"{} {}"), PARSE_ERROR, None),
        (frame(b'{"id":1}\0'), PARSE_ERROR, None),
        (frame(b'"\\u12'), PARSE_ERROR, None),
        (frame(b'"\\uZZZZ"'), PARSE_ERROR, None),
        (frame(b"[" * 100_000), PARSE_ERROR, None),
        (frame(b"[" + b"0," * 2_100_000 + b"0]"), PARSE_ERROR, None),
        (b"Content-Type: text/plain\r\n\r\n{}", PARSE_ERROR, None),
        (b"Content-Length: -2\r\n\r\n{}", PARSE_ERROR, None),
        (b"Content-Length: many\r\n\r\n{}", PARSE_ERROR, None),
        (b"Content-Length: 99999999999999999999999\r\n\r\n", PARSE_ERROR, None),
        (b'Content-Length: 4\r\n\r\n{"too":"short"}', PARSE_ERROR, None),
        (b"\xff\0" * 100_000 + b"\r\n\r\n", PARSE_ERROR, None),
        (frame(b"[]"), INVALID_REQUEST, None),
        (frame(b"7"), INVALID_REQUEST, None),
        (frame(b'{"id":77,"method":"shutdown"}'), INVALID_REQUEST, 77),
        (encode(id=77), INVALID_REQUEST, 77),
        (encode(id=77, METHOD="shutdown"), INVALID_REQUEST, 77),
        (encode(id=77, method=3), INVALID_REQUEST, 77),
        (encode(id={}, method="shutdown"), INVALID_REQUEST, None),
        (encode(id=77, method="shutdown", params=3), INVALID_REQUEST, 77),
        (encode(id=77, method="initialize", params={}), INVALID_REQUEST, 77),
        (encode(id=77, method="no/such"), METHOD_NOT_FOUND, 77),
        (encode(id="é", method="$/no"), METHOD_NOT_FOUND, "é"),
        (encode(id=2**53, method="shutdown\0"), METHOD_NOT_FOUND, 2**53),
        (encode(id=77, method="textDocument/hover"), INVALID_PARAMS, 77),
        (encode(id=77, method="workspace/symbol", params=[]), INVALID_PARAMS, 77),
    ],
    ids=lambda value: repr(value[-30:]) if isinstance(value, bytes) else None,
)
def test_a_bad_message_gets_its_error_and_the_next_is_served(wire, traffic, code, number):
    wire.write(traffic + frame(PROBE))
    refusal = wire.read()
    assert (refusal["id"], refusal["error"]["code"]) == (number, code)
    assert wire.read() == {"jsonrpc": "2.0", "id": "probe", "result": []}


@pytest.mark.parametrize(
    "header",
    [
        b"content-length:%d\r\n\r\n",
        b"Content-Length: %d\n\n",
        b"\r\nContent-Length: %d \r\nContent-Type: application/vscode-jsonrpc\r\n\r\n",
        b"Content-Type: application/vscode-jsonrpc; charset=utf-8\r\nContent-Length: %d\r\n\r\n",
    ],
)
def test_headers_are_read_leniently_and_byte_by_byte(wire, header):
    for byte in header % len(PROBE) + PROBE:
        wire.write(bytes([byte]))
    assert wire.read()["result"] == []


def test_a_message_past_the_limit_is_refused_and_skipped(wire):
    megabytes = 129
    wire.write(b"Content-Length: %d\r\n\r\n" % (megabytes << 20))
    assert "limit" in wire.response(None)["error"]["message"]
    for _ in range(megabytes):
        wire.write(b" " * (1 << 20))
    assert wire.request("workspace/symbol", {"query": ""}) == []


def test_bad_notifications_and_stray_responses_get_no_response(wire, tmp_path):
    buffer = wire.open(tmp_path / "a.gil", CONSISTENT)
    for params in (None, [], {"textDocument": 3}, {"textDocument": {"uri": "file:///absent.gil"}}):
        for name in ("didOpen", "didChange", "didSave", "didClose"):
            wire.notify(f"textDocument/{name}", params)
        for name in ("didChangeWatchedFiles", "didChangeConfiguration", "unheardOf"):
            wire.notify(f"workspace/{name}", params)
        wire.notify("$/cancelRequest", params)
    wire.write(encode(id=999, result=None) + encode(id=None, error={"code": 1, "message": ""}))
    buffer.change({"range": {"start": 1}, "text": "x"}, {"text": 3})
    assert buffer.settled() == []
    assert not [message for message in wire.history if "error" in message]


def test_positions_are_checked_and_clamped(wire, tmp_path):
    buffer = wire.open(tmp_path / "a.gil", CONSISTENT)
    for bad in ({}, {"position": {"line": "1", "character": 0}}):
        assert wire.refusal("textDocument/hover", buffer.params(**bad))["code"] == INVALID_PARAMS
    far = {"line": 1e30, "character": 2**32 + 5}
    assert wire.request("textDocument/definition", buffer.params(position=far)) is None
    buffer.change({"range": {"start": far, "end": far}, "text": "require Last: typo"})
    assert [found["range"]["start"]["line"] for found in buffer.settled()] == [6]
    buffer.close()
    assert wire.request("textDocument/hover", buffer.params(0)) is None


@pytest.mark.parametrize("odd", [b"\\u0000", b"\0", b"\xff", b"\xc0", b"\xe2"])
def test_an_odd_byte_gets_a_diagnostic_and_hides_nothing(wire, tmp_path, odd):
    buffer = wire.open(tmp_path / "a.gil", "")
    buffer.version += 1
    change = {"text": "signal a\nrequire A: a @\nrequire B: typo\n"}
    params = buffer.params(contentChanges=[change])
    params["textDocument"]["version"] = buffer.version
    body = json.dumps({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params})
    wire.write(frame(body.encode().replace(b"@", odd)))
    assert codes(buffer.settled()) == ["syntax", "unknown-name"]


def test_a_lone_surrogate_counts_as_one_character(wire, tmp_path):
    buffer = wire.open(tmp_path / "a.gil", "/* \ud83d \\ud83d */ require A: typo")
    [found] = buffer.settled()
    assert found["range"]["start"]["character"] == buffer.text.index("typo")


def test_requests_are_refused_before_initialize_and_after_shutdown(raw, tmp_path):
    raw.open(tmp_path / "early.gil", "nonsense")
    assert raw.refusal("workspace/symbol", {"query": ""})["code"] == NOT_INITIALIZED
    raw.start()
    assert raw.request("shutdown") is None
    assert raw.refusal("workspace/symbol", {"query": ""})["code"] == INVALID_REQUEST
    raw.notify("exit")
    assert raw.process.wait(PATIENCE_SECONDS) == 0
    assert not raw.diagnostics


def test_exit_without_shutdown_fails(raw):
    raw.start()
    raw.notify("exit")
    assert raw.process.wait(PATIENCE_SECONDS) == 1


def test_the_end_of_input_ends_a_busy_server(raw, tmp_path):
    raw.start(budget=1e6)
    buffer = raw.open(tmp_path / "a.gil", HARD)
    buffer.published()
    raw.ask("textDocument/hover", buffer.params("Crowded"))
    raw.process.communicate(b"Content-Length: 100\r\n\r\n{", PATIENCE_SECONDS)
    assert raw.process.returncode == 1


def test_a_client_that_stops_listening_ends_the_server_without_a_signal(raw):
    raw.process.stdout.close()
    raw.ask("initialize", {"capabilities": {}})
    assert raw.process.wait(PATIENCE_SECONDS) == 1


def test_a_client_may_write_much_before_it_reads(wire):
    numbers = [wire.ask("no/such") for _ in range(5000)]
    assert [wire.read()["id"] for _ in numbers] == numbers


def test_files_serve_as_input_and_output(gilt, tmp_path):
    script, log = tmp_path / "script", tmp_path / "log"
    script.write_bytes(
        encode(id=1, method="initialize", params={"capabilities": {}})
        + encode(id=2, method="shutdown")
        + encode(method="exit")
    )
    with script.open("rb") as stdin, log.open("wb") as stdout:
        subprocess.run([gilt, "lsp", "--stdio"], stdin=stdin, stdout=stdout, check=True)
    assert log.read_bytes().endswith(frame(b'{"jsonrpc":"2.0","id":2,"result":null}'))
    assert subprocess.run([gilt, "lsp"], stdin=subprocess.DEVNULL).returncode == 1
