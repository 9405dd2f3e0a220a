#!/usr/bin/env python3
"""Measures how the full check grows: each shape of spec at one size, and at four times that.

usage: scaling.py [GILT [SHAPE...]]

Figures are processor seconds, the least of three runs. It needs GNU time.
"""

import sys
import tempfile
from pathlib import Path

from checks import ROOT, check_cold
from shapes import SHAPES

# The search for their fixes has a limit of its own, which would hide how the checks grow.
WITHOUT_FIXES = {"refuted", "conflicts"}


def measure(gilt: str, path: Path, shape: str, size: int) -> tuple[float, float, int]:
    path.write_text(SHAPES[shape][0](size))
    options = ["--verdicts-only"] if shape in WITHOUT_FIXES else []
    first = check_cold(gilt, path, *options)
    # A slow run is steady enough.
    return min([first] + [check_cold(gilt, path, *options) for _ in range(2 * (first[0] < 3))])


def main() -> None:
    gilt = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "gilt")
    print(f"{'':20}{'n':>6}{'at n':>8}{'at 4n':>8}{'times':>7}{'MB':>6}{'undecided':>11}")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "spec.gil"
        for name in sys.argv[2:] or SHAPES:
            size = SHAPES[name][1]
            small = measure(gilt, path, name, size)[0]
            large, megabytes, undecided = measure(gilt, path, name, 4 * size)
            figures = f"{small:8.2f}{large:8.2f}{large / small:7.1f}{megabytes:6.0f}{undecided:11}"
            print(f"{name:20}{size:6}{figures}", flush=True)


if __name__ == "__main__":
    main()
