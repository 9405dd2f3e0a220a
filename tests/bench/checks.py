#!/usr/bin/env python3
"""Measures the full check: from cold, at ten times the size, and after edits in the server.

usage: checks.py [GILT]

Each figure is a median of five or more. Cold figures are processor time and peak memory; those
after an edit are the time on the clock until the diagnostic is published. It needs GNU time.
"""

import itertools
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from fleet import COUPLINGS, ELEVATOR, fleet

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "lsp"))
from wire import Wire  # noqa: E402

REPEATS = 5
# What is typed in place of what, and the code to wait for; without one, for the end of the check.
EDITS = {
    "its own finding": ("open(n): at(n)", "open(n): at(n) and eventually at(n)", "no-effect"),
    "a new conflict": (
        "\n/// Doors are open",
        "\nrequire Up: at(2)\n/// Doors are open",
        "conflict",
    ),
    "a changed proof core, to the end": ("then must not open(n)", "then not open(n)", None),
    "a comment, to the end": ("/// Every call", "/// Each call", None),
}


def check_cold(gilt: str, path: Path, *options: str) -> tuple[float, float, int]:
    """Seconds, megabytes and the number of undecided checks."""
    command = ["time", "--format", "%M", gilt, "check", *options, path]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, int(result.stderr.split()[-1]) / 1024, result.stdout.count("[undecided]")


def measure_cold(gilt: str, path: Path) -> tuple[float, float, int]:
    first = check_cold(gilt, path)
    # A check that runs out of budget takes the same time every time.
    runs = [first] + [check_cold(gilt, path) for _ in range(0 if first[2] else REPEATS - 1)]
    return tuple(median(figures) for figures in zip(*runs, strict=True))


def report_cold(gilt: str, name: str, path: Path) -> None:
    seconds, size, undecided = measure_cold(gilt, path)
    print(f"{name}: {seconds:.2f} s, {size:.0f} MB, {undecided} undecided", flush=True)


def report_fleet(gilt: str, name: str, path: Path) -> None:
    """A shared machine's speed drifts, so each run is set against the elevator's just before it."""
    rows = []
    for _ in range(2 * REPEATS + 1):
        one_time, one_size, _ = measure_cold(gilt, ELEVATOR)
        seconds, size, undecided = check_cold(gilt, path)
        rows.append((seconds, seconds / one_time, size, size / one_size, undecided))
        if undecided:
            break
    figures = map(median, zip(*rows, strict=True))
    print("{}: {:.2f} s ({:.1f}x), {:.0f} MB ({:.1f}x), {} undecided".format(name, *figures))


def measure_edit(gilt: str, path: Path, old: str, new: str, code: str | None) -> float:
    with Wire(gilt) as wire:
        wire.start()
        buffer = wire.open(path, ELEVATOR.read_text())
        buffer.settled()
        start = time.perf_counter()
        buffer.replace(old, new)
        if code:
            buffer.published(lambda found: any(each["code"] == code for each in found))
        else:
            buffer.settled()
        return time.perf_counter() - start


def main() -> None:
    gilt = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "gilt")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "spec.gil"
        for name, edit in EDITS.items():
            seconds = median(measure_edit(gilt, path, *edit) for _ in range(REPEATS))
            print(f"elevator, {name}: {seconds * 1000:.0f} ms", flush=True)
        report_cold(gilt, "elevator", ELEVATOR)
        for coupling, kind in itertools.product(COUPLINGS, ("like", "unlike")):
            path.write_text(fleet(coupling, 10, kind == "unlike"))
            report_fleet(gilt, f"ten {kind} cars, {coupling}", path)
    for name in ("dual-string.gil", "crossing.gil", "infusion-pump.gil"):
        report_cold(gilt, name, ELEVATOR.with_name(name))


if __name__ == "__main__":
    main()
