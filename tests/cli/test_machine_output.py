"""JSON and SARIF."""

import json

MIXED = """\
type Mode = Idle | Busy
signal mode: Mode
signal level: 9007199254740993..9007199254740994
signal at(1..2)
event tick
require Start: tick and at(1) and not at(2)
prove Stuck(n: 1..2): always at(n) or mode == Busy and level < 0
"""


def span(line: int, start: int, end: int) -> dict:
    return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}


def test_items_carry_verdicts_and_runs(shell):
    entry = shell.checked(MIXED)
    assert (entry["path"], entry["consistency"]) == ("spec.gil", "consistent")
    assert [(item["name"], item["kind"], item["verdict"]) for item in entry["items"]] == [
        ("Start", "require", "satisfiable"),
        ("Stuck(1)", "prove", "refuted"),
        ("Stuck(2)", "prove", "refuted"),
    ]
    run = entry["items"][0]["run"]
    assert 0 <= run["loop"] < len(run["steps"])
    assert run["steps"][0] == {
        "true": ["at(1)", "tick"],
        "values": {"mode": "Idle", "level": 9007199254740993},
        "duration": "0",
    }


def test_only_own_items_are_listed_and_related_places_name_their_file(shell):
    shell.write("parts/library.gil", "signal a\nrequire A: always a\n")
    entry = shell.checked('import "parts/library.gil"\nrequire B: eventually not a\n')
    assert [item["name"] for item in entry["items"]] == ["B"]
    [conflict] = entry["diagnostics"]
    assert (conflict["code"], conflict["severity"], conflict["item"]) == ("conflict", "error", "B")
    assert conflict["involves"] == ["A", "B"]
    assert [place["path"] for place in conflict["related"]] == ["parts/library.gil"]


def test_ranges_and_fixes_are_in_utf16(shell):
    [found] = shell.checked("signal a, b\n/*😀é*/ require A: a && b\n")["diagnostics"]
    assert found["range"] == span(1, 21, 23)
    assert found["fixes"][0]["edits"] == [{"range": span(1, 21, 23), "newText": "and"}]


def test_any_path_and_text_give_valid_json(shell):
    name = 'q"\\\n\udcff.gil'
    shell.write(name, b'\xef\xbb\xbfimport "\xff\x01"')
    [entry] = json.loads(shell.run("check", "--format", "json", name).stdout)["files"]
    assert entry["path"] == 'q"\\\n\ufffd.gil'
    assert entry["diagnostics"]


def sarif(shell, *names: str) -> dict:
    log = json.loads(shell.run("check", "--format", "sarif", *names).stdout)
    assert log["version"] == "2.1.0"
    [run] = log["runs"]
    return run


def test_sarif_has_rules_places_and_fixes(shell):
    shell.write("my specs/é.gil", "signal a, b\n/*😀é*/ require A: a && b\n")
    shell.write("b.gil", "signal a, idle\nrequire A: always a\nrequire B: eventually not a\n")
    run = sarif(shell, "my specs", "./b.gil")
    assert run["invocations"] == [{"executionSuccessful": True}]
    rules = run["tool"]["driver"]["rules"]
    assert [(rules[found["ruleIndex"]]["id"], found["level"]) for found in run["results"]] == [
        ("syntax", "error"),
        ("unused", "note"),
        ("conflict", "error"),
    ]
    slip, _, conflict = run["results"]
    file = {"uri": "my%20specs/%C3%A9.gil"}
    region = {"startLine": 2, "startColumn": 22, "endLine": 2, "endColumn": 24}
    assert slip["locations"][0]["physicalLocation"] == {"artifactLocation": file, "region": region}
    replacement = {"deletedRegion": region, "insertedContent": {"text": "and"}}
    assert slip["fixes"][0]["artifactChanges"] == [
        {"artifactLocation": file, "replacements": [replacement]}
    ]
    [related] = conflict["relatedLocations"]
    assert related["physicalLocation"]["artifactLocation"] == {"uri": "b.gil"}
    assert related["physicalLocation"]["region"]["startLine"] == 2


def test_sarif_escapes_braces_and_admits_an_unreadable_file(shell):
    shell.write("spec.gil", "require A: chart once")
    run = sarif(shell, "spec.gil", "absent.gil")
    assert "{{" in run["results"][0]["message"]["text"]
    assert run["invocations"] == [{"executionSuccessful": False}]
