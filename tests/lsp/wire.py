"""A small blocking client that can also send any bytes at all.

It serves where pytest-lsp cannot: malformed traffic, the order of messages, the soak and the
benchmarks.
"""

import json
import os
import select
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

PATIENCE_SECONDS = 120


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def encode(**members) -> bytes:
    return frame(json.dumps({"jsonrpc": "2.0", **members}).encode())


def position(text: str, offset: int) -> dict:
    """The UTF-16 position of a Python string offset, in a text whose lines end in LF."""
    start = text.rfind("\n", 0, offset) + 1
    units = len(text[start:offset].encode("utf-16-le", "surrogatepass")) // 2
    return {"line": text.count("\n", 0, start), "character": units}


class Buffer:
    """An open document, as an editor holds it."""

    def __init__(self, wire: "Wire", place: Path | str, text: str):
        self.wire, self.text = wire, text
        self.uri = place.as_uri() if isinstance(place, Path) else place
        self.version = wire.next_number()
        item = {"uri": self.uri, "languageId": "gil", "version": self.version, "text": text}
        wire.notify("textDocument/didOpen", {"textDocument": item})

    def edit(self, start: int, end: int, new: str) -> None:
        span = {"start": position(self.text, start), "end": position(self.text, end)}
        self.text = self.text[:start] + new + self.text[end:]
        self.change({"range": span, "text": new})

    def change(self, *changes: dict) -> None:
        self.version = self.wire.next_number()
        document = {"uri": self.uri, "version": self.version}
        self.wire.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": changes}
        )

    def replace(self, old: str, new: str) -> None:
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def append(self, new: str) -> None:
        self.edit(len(self.text), len(self.text), new)

    def close(self) -> None:
        self.wire.notify("textDocument/didClose", self.params())

    def params(self, at: str | int | None = None, **more) -> dict:
        """A request's parameters, at an offset or the first occurrence of a string."""
        if at is not None:
            offset = self.text.index(at) if isinstance(at, str) else at
            more["position"] = position(self.text, offset)
        return {"textDocument": {"uri": self.uri}, **more}

    def published(self, wanted: Callable[[list], bool] = lambda _: True) -> list:
        """The next list of diagnostics for the present version that is wanted."""
        return self.wire.wait_for(
            "textDocument/publishDiagnostics",
            lambda params: self.is_about(params) and wanted(params["diagnostics"]),
        )["diagnostics"]

    def settled(self) -> list:
        """The diagnostics once every check that is due has ended."""
        self.wire.request("textDocument/foldingRange", self.params())
        while not self.is_settled():
            self.wire.read()
        return self.wire.diagnostics[self.uri]

    def is_settled(self) -> bool:
        status = self.wire.statuses.get(self.uri)
        return bool(status) and self.is_about(status) and status["state"] != "checking"

    def is_about(self, params: dict) -> bool:
        return params["uri"] == self.uri and params.get("version") == self.version


class Wire:
    def __init__(self, gilt: str, **popen):
        self.process = subprocess.Popen(
            [gilt, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen
        )
        self.diagnostics: dict[str, list] = {}
        self.statuses: dict[str, dict] = {}
        self.history: list[dict] | None = []
        self.unread = bytearray()
        self.number = 0

    def __enter__(self) -> "Wire":
        return self

    def __exit__(self, *_) -> None:
        self.process.kill()
        self.process.__exit__(None, None, None)

    def next_number(self) -> int:
        self.number += 1
        return self.number

    def write(self, data: bytes) -> None:
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method: str, params=None) -> None:
        self.write(encode(method=method, params=params))

    def ask(self, method: str, params=None) -> int:
        number = self.next_number()
        self.write(encode(id=number, method=method, params=params))
        return number

    def answer(self, request: dict, result=None) -> None:
        self.write(encode(id=request["id"], result=result))

    def fill(self, seconds: float) -> bool:
        if not select.select([self.process.stdout], [], [], seconds)[0]:
            return False
        chunk = os.read(self.process.stdout.fileno(), 1 << 20)
        assert chunk, f"the server ended with status {self.process.wait()}"
        self.unread += chunk
        return True

    def take(self) -> dict | None:
        end = self.unread.find(b"\r\n\r\n")
        if end < 0:
            return None
        length = int(self.unread[:end].removeprefix(b"Content-Length: "))
        if len(self.unread) < end + 4 + length:
            return None
        message = json.loads(self.unread[end + 4 : end + 4 + length].decode("utf-8"))
        del self.unread[: end + 4 + length]
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif message.get("method") == "gilt/status":
            self.statuses[message["params"]["uri"]] = message["params"]
        if self.history is not None:
            self.history.append(message)
        return message

    def read(self) -> dict:
        while (message := self.take()) is None:
            assert self.fill(PATIENCE_SECONDS), "the server fell silent"
        return message

    def drain(self, seconds: float = 0) -> None:
        """Reads whatever comes within the time."""
        deadline = time.monotonic() + seconds
        while self.take() or self.fill(max(0, deadline - time.monotonic())):
            pass

    def wait_until(self, wanted: Callable[[dict], bool]) -> dict:
        while not wanted(message := self.read()):
            pass
        return message

    def wait_for(self, method: str, wanted: Callable[[dict], bool] = lambda _: True) -> dict:
        return self.wait_until(
            lambda message: message.get("method") == method and wanted(message["params"])
        )["params"]

    def response(self, number: int | str | None) -> dict:
        return self.wait_until(lambda message: "method" not in message and message["id"] == number)

    def request(self, method: str, params=None):
        response = self.response(self.ask(method, params))
        assert "error" not in response, response
        return response["result"]

    def refusal(self, method: str, params=None) -> dict:
        return self.response(self.ask(method, params))["error"]

    def start(self, capabilities: dict | None = None, root: Path | None = None, **options) -> dict:
        params = {
            "capabilities": capabilities or {},
            "rootUri": root and root.as_uri(),
            "initializationOptions": {"status": True, **options},
        }
        result = self.request("initialize", params)
        self.notify("initialized", {})
        return result["capabilities"]

    def open(self, place: Path | str, text: str) -> Buffer:
        """Opens a document at a path or a URI."""
        return Buffer(self, place, text)

    def finish(self) -> int:
        """Leaves as the protocol prescribes, and returns the exit status."""
        self.request("shutdown")
        self.notify("exit")
        return self.process.wait(PATIENCE_SECONDS)
