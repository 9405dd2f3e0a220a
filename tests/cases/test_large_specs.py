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


CHANNEL = """
{kind} ask{n}, grant{n}
require Reply{n}: whenever ask{n} and power: eventually grant{n}{deadline}
require Quiet{n}: whenever fault: not grant{n}
assume Used{n}: eventually ask{n}
"""
HUB_FAULTS = """
signal power, fault
require Again: whenever ask7 and power and not fault: eventually grant7
require Never: whenever fault and grant9: eventually ask3
possible Busy: eventually (ask5 and power)
prove Served: whenever ask11: eventually grant11
"""


@pytest.mark.parametrize(
    ("kind", "deadline", "count"),
    [("signal", "", 130), ("event", "", 130), ("signal", " within 5ms", 130)],
)
def test_channels_that_share_a_signal(
    gilt: str, kind: str, deadline: str, count: int, tmp_path: Path
) -> None:
    text = "".join(CHANNEL.format(kind=kind, n=n, deadline=deadline) for n in range(count))
    (result,) = check_texts(gilt, tmp_path, [text + HUB_FAULTS])
    assert [(d["code"], d["item"], d["involves"]) for d in result["diagnostics"]] == [
        ("redundant", "Again", ["Reply7"]),
        ("never-triggered", "Never", ["Quiet9"]),
        ("refuted", "Served", []),
    ]
    for claim in result["items"][-2:]:
        happening = {name for step in claim["run"]["steps"] for name in step["true"]}
        assert happening >= {f"ask{n}" for n in range(count)}


def test_a_run_holds_the_unrelated_requirements_too(gilt: str, tmp_path: Path) -> None:
    text = """
        signal a, b, c, d
        require Quiet: never d
        require Busy: eventually c
        require Reply: whenever a: b
        possible First: eventually a
        prove Second: never b
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    happening = [
        {name for step in claim["run"]["steps"] for name in step["true"]}
        for claim in result["items"][-2:]
    ]
    assert happening == [{"a", "b", "c"}, {"b", "c"}]


def test_a_flood_gets_fixes_for_its_errors_first(gilt: str, tmp_path: Path) -> None:
    padding = " or ".join(["used"] * 15000)
    unused = "".join(f"signal idle{n}\n" for n in range(30))
    text = f"{unused}signal used\nlet long = {padding}\nrequire Typo: usde\n"
    (result,) = check_texts(gilt, tmp_path, [text])
    fixed = [found["code"] for found in result["diagnostics"] if found["fixes"]]
    assert fixed == ["unused"] * 19 + ["unknown-name"]
