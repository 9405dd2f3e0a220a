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


def findings(result: dict) -> list[tuple]:
    return [(d["code"], d["item"], d["involves"]) for d in result["diagnostics"]]


def generated(root: Path, script: str, *arguments: str | int) -> str:
    command = [sys.executable, root / "tests" / "bench" / script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("coupling", ["shaft", "calls", "buttons"])
def test_fleet(gilt: str, root: Path, coupling: str, tmp_path: Path) -> None:
    text = generated(root, "fleet.py", coupling, 3)
    (result,) = check_texts(gilt, tmp_path, [text + FAULTS])
    assert findings(result) == [
        ("never-triggered", "Twice", ["OneFloor_2(1, 3)"]),
        ("redundant", "Alone", ["OneFloor_1(1, 2)"]),
    ]
    assert all(found["fixes"] for found in result["diagnostics"])
    assert {item["verdict"] for item in result["items"]} == {"satisfiable", "proved", "possible"}


def test_a_claim_about_ten_cars_rests_on_those_about_each(gilt, root, tmp_path) -> None:
    wrong = "prove ByTwo: whenever hall(1): eventually (open_1(1) or open_2(1))"
    text = generated(root, "fleet.py", "dispatch", 10) + wrong
    (result,) = check_texts(gilt, tmp_path, [text], "--verdicts-only")
    assert [item["verdict"] for item in result["items"][-4:]] == ["proved"] * 3 + ["refuted"]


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
    [("signal", "", 130), ("signal", "", 260), ("event", "", 130), ("signal", " within 5ms", 130)],
)
def test_channels_that_share_a_signal(
    gilt: str, kind: str, deadline: str, count: int, tmp_path: Path
) -> None:
    text = "".join(CHANNEL.format(kind=kind, n=n, deadline=deadline) for n in range(count))
    (result,) = check_texts(gilt, tmp_path, [text + HUB_FAULTS])
    assert findings(result) == [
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


PAIR = "signal a{n} require On{n}: always (a{n} and power) require Off{n}: eventually not a{n}\n"
# Middle conflicts only through two others. Late would conflict with it, were it not put aside.
CHAINED = """
signal x, y, z
require First: always x
require Link: whenever x and power: y
require Middle: eventually not y and always z
require Late: eventually not z
"""


@pytest.mark.parametrize("tail", ["", CHAINED])
def test_many_conflicts_in_one_group(gilt: str, tail: str, tmp_path: Path) -> None:
    text = "signal power\n" + "".join(PAIR.format(n=n) for n in range(70)) + tail
    (result,) = check_texts(gilt, tmp_path, [text], "--verdicts-only")
    pairs = [("conflict", f"Off{n}", [f"On{n}", f"Off{n}"]) for n in range(70)]
    chained = [("conflict", "Middle", ["On0", "First", "Link", "Middle"])] if tail else []
    assert findings(result) == pairs + chained


def test_many_conflicts_with_one_cause(gilt: str, tmp_path: Path) -> None:
    uses = "".join(f"signal a{n} require R{n}: eventually (a{n} and power)\n" for n in range(150))
    text = f"signal power require Off: never power\n{uses}"
    (result,) = check_texts(gilt, tmp_path, [text], "--verdicts-only")
    assert findings(result) == [("conflict", "R0", ["Off", "R0"])]
    assert [place["message"] for place in result["diagnostics"][0]["related"][1:]] == [
        f"R{n} conflicts with Off as well" for n in range(1, 150)
    ]


@pytest.mark.parametrize("blocked", [[1], [23, 31], [39]])
def test_the_nearest_blocked_exit_of_a_long_chart(
    gilt: str, blocked: list[int], tmp_path: Path
) -> None:
    names = ", ".join(f"a{n}" for n in range(40))
    nodes = "".join(f"optional n{n} {{ on a{n} -> n{n + 1} }}\n" for n in range(40))
    rule = " and ".join(f"never a{n}" for n in blocked)
    text = f"""signal {names}, done
        require Rule: {rule}
        require Chain: chart once {{
          initial {nodes} required n40 {{ on done -> end }} optional end
        }}"""
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [("never-triggered", "Chain", ["Rule"])]
    assert f"`on a{blocked[0]} -> n{blocked[0] + 1}`" in result["diagnostics"][0]["message"]


def test_an_idle_part_of_a_long_conjunction(gilt: str, tmp_path: Path) -> None:
    names = ", ".join(f"a{n}" for n in range(81))
    parts = [f"(whenever a{n}: eventually a{n + 1})" for n in range(80)]
    parts.insert(60, "(whenever a3: eventually a6)")
    (result,) = check_texts(gilt, tmp_path, [f"signal {names} require All: {' and '.join(parts)}"])
    assert findings(result) == [("no-effect", "All", [])]
    assert result["diagnostics"][0]["message"].startswith("`whenever a3: eventually a6` has no")


def test_every_claim_of_hundreds_has_a_run_of_the_spec(gilt: str, tmp_path: Path) -> None:
    channel = "signal a{n}, b{n} require R{n}: whenever a{n} and power: b{n}\n"
    claim = "possible P{n}: eventually (a{n} and power)\n"
    text = "".join((channel + claim).format(n=n) for n in range(400))
    (result,) = check_texts(gilt, tmp_path, [f"signal power, far require Far: always far\n{text}"])
    claims = [item for item in result["items"] if item["kind"] == "possible"]
    for n, item in enumerate(claims):
        steps = [set(step["true"]) for step in item["run"]["steps"]]
        assert any({f"a{n}", "power"} <= step for step in steps)
        for step in steps:
            asked = {name[1:] for name in step if name[0] == "a" and "power" in step}
            assert {"far"} | {f"b{number}" for number in asked} <= step
    assert len(claims) == 400


def test_an_item_that_follows_instance_by_instance(gilt: str, tmp_path: Path) -> None:
    text = """
        type N = 1..120
        signal power, on_duty(N)
        require Always(n: N): always (power or on_duty(n))
        require Once(n: N): eventually (power or on_duty(n))
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [("redundant", "Once", [f"Always({n})" for n in range(1, 121)])]


def test_claims_that_join_a_large_group_to_a_small_one(gilt: str, tmp_path: Path) -> None:
    text = """
        type N = 1..120
        signal power, ask(N), lamp, horn
        require Alone: whenever lamp: horn
        require Beat(n: N): always eventually (ask(n) and power)
        require Quiet: never horn and eventually not lamp
        possible Both: eventually (ask(7) and lamp)
        possible Either: eventually (not ask(7) and not lamp)
    """
    (result,) = check_texts(gilt, tmp_path, [text], "--verdicts-only")
    assert findings(result) == [("impossible", "Both", ["Alone", "Quiet"])]
    steps = [set(step["true"]) for step in result["items"][-1]["run"]["steps"]]
    assert any("ask(7)" not in step for step in steps)
    assert set().union(*steps) == {"power"} | {f"ask({n})" for n in range(1, 121)}


def test_the_first_overlap_among_many_exits(gilt: str, tmp_path: Path) -> None:
    exits = [f"on level == {n} -> done" for n in range(30)]
    exits[20:20] = ["on level == 12 and urgent -> done"]
    text = f"""signal level: 0..40 signal urgent
        require Fan: chart once {{
          initial required wait {{ {" ".join(exits)} on level < 3 -> done }} optional done
        }}"""
    (result,) = check_texts(gilt, tmp_path, [text])
    (overlap,) = (d["message"] for d in result["diagnostics"] if d["code"] == "overlap")
    assert "`level == 12` and `level == 12 and urgent` can hold together" in overlap


def test_thresholds_on_one_signal(gilt: str, tmp_path: Path) -> None:
    text = """
        type N = 1..120
        signal level: 0..200
        signal alarm(N)
        require Raise(n: N): whenever level > n: eventually alarm(n)
        require Again: whenever level > 90: eventually alarm(40)
        possible Calm: eventually (level == 60) and never alarm(60)
        possible Deaf: eventually (level == 60) and never alarm(59)
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [
        ("redundant", "Again", ["Raise(40)"]),
        ("impossible", "Deaf", ["Raise(59)"]),
    ]
    assert result["diagnostics"][0]["fixes"][0]["title"].startswith(
        "Turn Again into a proof by Raise(40)"
    )


def test_versions_that_share_a_cache(gilt: str, tmp_path: Path) -> None:
    chain = [f"require R{n}: whenever a({n}): eventually a({n + 1})" for n in range(1, 120)]
    again = "require Again: whenever a(7): eventually a(9)"
    twin = "require Twin: whenever a(7): eventually a(8)"
    versions = [[*chain, again], [again, *chain], [*chain[:7], *chain[8:], again], [twin, *chain]]
    texts = ["\n".join(["signal a(1..120)", *items]) for items in versions]
    assert [findings(result) for result in check_texts(gilt, tmp_path, texts)] == [
        [("redundant", "Again", ["R7", "R8"])],
        [("redundant", "Again", ["R7", "R8"])],
        [],
        [("redundant", "Twin", ["R7"]), ("redundant", "R7", ["Twin"])],
    ]


def events_of(run: dict) -> set[str]:
    return {name for step in run["steps"] for name in step["true"]}


def test_thousands_of_events_in_one_run(gilt: str, tmp_path: Path) -> None:
    text = """
        type N = 1..6000
        event beat(N)
        signal power
        require Beat(n: N): always eventually (beat(n) and power)
        require First: beat(77)
        possible Pause: eventually not power
        possible Other: beat(78)
    """
    (result,) = check_texts(gilt, tmp_path, [text], "--verdicts-only")
    assert findings(result) == [("impossible", "Other", ["First"])]
    run = result["items"][-2]["run"]
    assert events_of(run) == {"power"} | {f"beat({n})" for n in range(1, 6001)}
    assert "beat(77)" in run["steps"][0]["true"]
    assert max(len(item["run"]["steps"]) for item in result["items"][:6000]) < 5


def test_tasks_that_each_keep_time(gilt: str, tmp_path: Path) -> None:
    tasks = "".join(
        f"event tick{n} require Tick{n}: always eventually tick{n} within 5ms\n" for n in range(150)
    )
    text = f"""{tasks}
        require Slow: always eventually tick7 within 6ms
        require Fast: always eventually tick8 within 4ms
        prove Brisk: always eventually tick9 within 4ms
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [
        ("redundant", "Tick8", ["Fast"]),
        ("redundant", "Slow", ["Tick7"]),
        ("refuted", "Brisk", []),
    ]
    assert events_of(result["items"][-1]["run"]) == {f"tick{n}" for n in range(150)}


def test_the_unused_among_hundreds_of_premises(gilt: str, tmp_path: Path) -> None:
    steps = "".join(f"require R{n}: whenever a({n}): a({n + 1})\n" for n in range(300))
    names = [f"R{n}" for n in range(300)]
    names[120:120] = ["Skip"]
    text = f"""signal a(0..300), b {steps}
        require Skip: whenever a(200) or b: a(202)
        prove All by {", ".join(names)}: whenever a(0): a(300)
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [("unused-premise", "All", ["R200", "R201"])]


def test_the_unused_among_premises_for_each_case(gilt: str, tmp_path: Path) -> None:
    cases = "".join(f"require R{n}: whenever a({n}) and power: b({n})\n" for n in range(200))
    names = [f"R{n}" for n in range(200)]
    names[50:50] = ["Both", "Other", "R3"]
    text = f"""signal a(0..199), b(0..199), power {cases}
        require Both: whenever a(70) or a(71): b(70) and b(71)
        require Other: whenever b(9): eventually power
        prove All by {", ".join(names)}:
          forall n in 0..199: whenever a(n) and power: eventually b(n)
    """
    (result,) = check_texts(gilt, tmp_path, [text])
    (unused,) = [d for d in result["diagnostics"] if d["code"] == "unused-premise"]
    assert unused["message"] == "All holds without Other, R3, R70 and R71."


def test_an_idle_label_in_a_state_machine(gilt: str, tmp_path: Path) -> None:
    def node(n: int) -> str:
        onward = "go or (go and stop)" if n == 30 else "go"
        return f"optional n{n} {{ on {onward} -> n{n + 1} on check({n % 7}) -> fail }}"

    text = f"""event go, stop, check(0..6)
        require Machine: chart once {{
          initial {" ".join(map(node, range(60)))} optional n60 {{ on stop -> n0 }}
        }}"""
    (result,) = check_texts(gilt, tmp_path, [text])
    assert findings(result) == [("no-effect", "Machine", [])]
    assert result["diagnostics"][0]["message"].startswith("`stop` has no effect")


@pytest.mark.parametrize(
    ("name", "size", "added", "expected"),
    [
        (
            "launch",
            44,
            "require Soon: after liftoff: eventually e3 within 40s",
            [("redundant", "Soon", ["T3"])],
        ),
        (
            "watchdogs",
            32,
            "require Lax: watchdog(start, stop, kick3, 1s)",
            [("redundant", "Lax", ["W3"])],
        ),
        (
            "latency",
            40,
            "prove Sooner: whenever m1: eventually m41 within 79ms",
            [("refuted", "Sooner", [])],
        ),
        (
            "blocks",
            128,
            "require Stuck: whenever taken(5) and yellow(5): red(9)",
            [("never-triggered", "Stuck", ["Protect(5)", "One(5)"])],
        ),
        (
            "guarantees",
            64,
            "prove Prompt: forall n in N: whenever a(n): b(n)",
            [("refuted", "Prompt", [])],
        ),
    ],
)
def test_shapes_with_one_fault(gilt, root, tmp_path, name, size, added, expected) -> None:
    (result,) = check_texts(
        gilt, tmp_path, [f"{generated(root, 'shapes.py', name, size)}\n{added}\n"]
    )
    assert findings(result) == expected
