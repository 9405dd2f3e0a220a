"""Runs `gilt check`, and holds fixes to what the manual promises of them."""

import json
import subprocess
from collections import Counter
from pathlib import Path

# Mending these makes an item readable, which may uncover other errors.
FRONT_END_ERRORS = {
    "syntax",
    "unknown-name",
    "duplicate-name",
    "type",
    "misplaced",
    "import",
    "circular",
    "limit",
}


def check(gilt: str, *arguments: str | Path) -> list[dict]:
    """The JSON result for each file."""
    command = [gilt, "check", "--format", "json", "--budget", "300", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode in (0, 1, 3), result.stderr
    assert not result.stderr
    return json.loads(result.stdout)["files"]


def check_texts(gilt: str, folder: Path, texts: list[str], *options: str) -> list[dict]:
    paths = [folder / f"text{number}.gil" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode())
    return check(gilt, *options, *paths) if paths else []


def offset(text: str, position: dict) -> int:
    lines = text.splitlines(keepends=True)
    line = "".join(lines[position["line"] : position["line"] + 1])
    before = line.encode("utf-16-le")[: 2 * position["character"]].decode("utf-16-le")
    return sum(map(len, lines[: position["line"]])) + len(before)


def text_in(text: str, span: dict) -> str:
    return text[offset(text, span["start"]) : offset(text, span["end"])]


def apply(text: str, fix: dict) -> str:
    for edit in reversed(fix["edits"]):
        start, end = (offset(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


def tally(result: dict, severity: str | None = None) -> Counter:
    return Counter(
        (found["code"], found.get("item"))
        for found in result["diagnostics"]
        if severity in (None, found["severity"])
    )


def offered_fixes(result: dict) -> list[tuple[dict, dict]]:
    """Each fix with its diagnostic, but for those that make an item readable."""
    return [
        (found, fix)
        for found in result["diagnostics"]
        if found["code"] not in FRONT_END_ERRORS
        for fix in found["fixes"]
    ]


def assert_fixes_work(gilt: str, folder: Path, text: str, before: dict) -> None:
    """Applied, each fix makes its diagnostic go away and brings no new error."""
    # Errors need only the verdicts, which is much quicker.
    for is_error in (True, False):
        offered = [o for o in offered_fixes(before) if (o[0]["severity"] == "error") == is_error]
        texts = [apply(text, fix) for _, fix in offered]
        results = check_texts(gilt, folder, texts, *["--verdicts-only"] * is_error)
        for (found, fix), fixed, after in zip(offered, texts, results, strict=True):
            story = f"{fix['title']}\n--- before\n{text}\n--- after\n{fixed}"
            key = (found["code"], found.get("item"))
            assert tally(after)[key] < tally(before)[key], story
            assert not tally(after, "error") - tally(before, "error"), story
