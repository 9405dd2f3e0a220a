"""Specs too large to be put to the solver whole get the findings that each part would get alone."""

import subprocess
import sys
from pathlib import Path

import pytest
from checking import check_texts

FAULTS = """
require Twice: whenever at_2(1) and at_2(3): eventually req_3(1)
require Alone: never (at_1(1) and at_1(2) and req_3(2))
"""


@pytest.mark.parametrize("coupling", ["shaft", "calls"])
def test_fleet(gilt: str, root: Path, coupling: str, tmp_path: Path) -> None:
    command = [sys.executable, root / "tests" / "bench" / "fleet.py", coupling, "3"]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    (result,) = check_texts(gilt, tmp_path, [text + FAULTS])
    assert [(d["code"], d["item"], d["involves"]) for d in result["diagnostics"]] == [
        ("never-triggered", "Twice", ["OneFloor_2(1, 3)"]),
        ("redundant", "Alone", ["OneFloor_1(1, 2)"]),
    ]
    assert all(found["fixes"] for found in result["diagnostics"])
    assert {item["verdict"] for item in result["items"]} == {"satisfiable", "proved", "possible"}
