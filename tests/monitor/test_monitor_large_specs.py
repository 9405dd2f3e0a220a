"""Deep items in many instances get a verdict, or `unknown`, within 2 GB."""

import subprocess

import pytest
from monitoring import Bench, Report


@pytest.fixture
def monitor(bench: Bench, within_2_gb):
    def run(spec: str, log: str, *options: str) -> Report:
        (bench.folder / "spec.gil").write_text(spec)
        done = subprocess.run(
            [bench.gilt, "monitor", *options, "spec.gil", "-"],
            cwd=bench.folder,
            input=log,
            capture_output=True,
            text=True,
            preexec_fn=within_2_gb,
            check=False,
        )
        return Report(done.returncode, done.stdout, done.stderr)

    return run


def one_row(count: int, b: int, a: int) -> str:
    names = ",".join(f"a({n})" for n in range(1, count + 1))
    return f"time,b,{names}\n0,{b}{f',{a}' * count}\n"


def nest(depth: int, count: int) -> str:
    body = "eventually (b and " * depth + "a(n)" + ") within [1s, 2s]" * depth
    return f"type N = 1..{count} signal a(N), b require R(n: N): {body}\n"


@pytest.mark.parametrize(("a", "verdict"), [(0, 1), (1, "satisfied")])
def test_a_nest_of_windows_is_not_sampled_path_by_path(monitor, a, verdict) -> None:
    report = monitor(nest(60, 1), one_row(1, 1, a), "--final", "--format", "json")
    assert report.verdicts == {"R(1)": verdict}


def test_nests_past_the_room_are_unknown_and_leave_small_items_alone(monitor) -> None:
    spec = nest(2000, 60) + "require Small: eventually (always b for 1s) within 2s"
    report = monitor(spec, one_row(60, 0, 0), "--final", "--format", "json")
    verdicts = report.verdicts
    assert (verdicts["R(1)"], verdicts["R(60)"], verdicts["Small"]) == (1, "unknown", 1)


def test_what_is_owed_is_not_guessed_past_a_limit(monitor) -> None:
    report = monitor(nest(1000, 1), one_row(1, 1, 0))
    assert "pending   R(1): it is too large to tell what is owed" in report.output


def test_verdicts_still_come_when_looking_ahead_uses_up_the_budget(monitor) -> None:
    chain = " then ".join("bc" * 1500)
    spec = f"""type N = 1..40 signal a(N), b, c
        require R(n: N): from {chain} to must a(n): always c
        require Last: never b"""
    log = one_row(40, 1, 0).replace("time", "c")
    report = monitor(spec, log, "--budget", "0.5", "--format", "json")
    assert report.verdicts == {f"R({n})": "pending" for n in range(1, 41)} | {"Last": 1}
    assert (report.status, report.items["R(40)"]["late"]) == (1, True)


@pytest.mark.parametrize(("lines", "copies"), [(3, 50), (300, 1)])
def test_long_prose_is_printed_once_for_an_item(monitor, lines, copies) -> None:
    items = "".join(
        f"/// {name} holds.\n" * lines + f"require {name}(n: N): a(n)\n" for name in "RS"
    )
    output = monitor("type N = 1..50 signal a(N), b\n" + items, one_row(50, 0, 0)).output
    for name in "RS":
        assert output.count(f"{name} holds.") == lines * copies
        assert output.count(f"(described above, at {name}(1))") == 50 - copies
