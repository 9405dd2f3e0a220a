"""References, rename and workspace symbols, which are answered off the loop."""

import os

from wire import encode

CANCELLED = -32800


def symbols(wire, query=""):
    return sorted(found["name"] for found in wire.request("workspace/symbol", {"query": query}))


def test_other_requests_do_not_wait_for_a_search(wire, tmp_path):
    buffer = wire.open(tmp_path / "a.gil", "signal door")
    wire.write(
        encode(id="search", method="workspace/symbol", params={"query": ""})
        + encode(id="folds", method="textDocument/foldingRange", params=buffer.params())
    )
    wire.response("folds")
    assert [found["name"] for found in wire.response("search")["result"]] == ["door"]


def test_a_rename_is_of_the_versions_that_it_was_asked_about(raw, tmp_path):
    raw.start({"workspace": {"workspaceEdit": {"documentChanges": True}}}, root=tmp_path)
    (tmp_path / "closed.gil").write_text('import "a.gil"\nrequire Closed: door')
    own = raw.open(tmp_path / "a.gil", "signal door")
    unsaved = raw.open(tmp_path / "b.gil", 'import "a.gil"\n\nrequire Unsaved: door')
    moved = {"textDocument": {"uri": own.uri, "version": 99}, "contentChanges": [{"text": "\n"}]}
    raw.write(
        encode(id="rename", method="textDocument/rename", params=own.params("door", newName="gate"))
        + encode(method="textDocument/didChange", params=moved)
        + encode(method="textDocument/didClose", params=unsaved.params())
    )
    changes = {
        (change["textDocument"]["uri"], change["textDocument"]["version"]): [
            edit["range"]["start"]["line"] for edit in change["edits"]
        ]
        for change in raw.response("rename")["result"]["documentChanges"]
    }
    assert changes == {
        (own.uri, own.version): [0],
        (unsaved.uri, unsaved.version): [2],
        ((tmp_path / "closed.gil").as_uri(), None): [1],
    }
    assert raw.finish() == 0


def test_a_cancelled_search_is_answered_once(wire, tmp_path):
    (tmp_path / "a.gil").write_text("signal door")
    searches = [encode(id=name, method="workspace/symbol", params={"query": ""}) for name in "abc"]
    cancels = [encode(method="$/cancelRequest", params={"id": name}) for name in "aac"]
    wire.write(b"".join(searches + cancels))
    assert symbols(wire) == ["door"]
    answers = [found for found in wire.history if found.get("id") in ("a", "b", "c")]
    assert [(found["id"], found.get("error", {}).get("code")) for found in answers] == [
        ("a", CANCELLED),
        ("c", CANCELLED),
        ("b", None),
    ]


def test_a_search_sees_changes_on_disk(wire, tmp_path):
    path = tmp_path / "a.gil"
    path.write_text("signal door")
    assert symbols(wire) == ["door"]
    times = path.stat()
    path.write_text("signal gate")
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    wire.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": 2}]})
    assert symbols(wire) == ["gate"]
    path.unlink()
    assert symbols(wire) == []


def test_a_search_is_answered_even_after_exit(raw, tmp_path):
    (tmp_path / "a.gil").write_text("signal door")
    raw.start(root=tmp_path)
    raw.write(
        encode(id="search", method="workspace/symbol", params={"query": ""})
        + encode(id="end", method="shutdown")
        + encode(method="exit")
    )
    assert len(raw.response("search")["result"]) == 1
    assert raw.process.wait() == 0
