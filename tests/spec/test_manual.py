"""The specs in the language reference and the pattern guide are sound."""

import re
from pathlib import Path

import pytest
from check_text import check


@pytest.mark.parametrize("page", ["language.md", "patterns.md"])
def test_examples_have_no_diagnostic(gilt: str, root: Path, page: str) -> None:
    text = (root / "docs" / page).read_text(encoding="utf-8")
    examples = re.findall(r"^```gil\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert examples
    for example in examples:
        assert check(gilt, example)["diagnostics"] == [], example


def test_the_guide_lists_every_pattern(root: Path) -> None:
    library = (root / "server" / "spec" / "std.gil").read_text(encoding="utf-8")
    guide = (root / "docs" / "patterns.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"^\| `(\w+)\(", guide, re.MULTILINE))
    assert listed == set(re.findall(r"^let (\w+)", library, re.MULTILINE))
