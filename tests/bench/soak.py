#!/usr/bin/env python3
"""Edits at random through the language server, with requests, cancels, closes and reopens.

Fails if the diagnostics ever settle on other ones than a cold `gilt check` gives, if a request
is not answered exactly once, or if the server does not end cleanly. Prints its memory as it goes
(on Linux). For ThreadSanitizer:

    cmake -B build-tsan -DGILT_SANITIZE=thread && cmake --build build-tsan
    tests/bench/soak.py --gilt build-tsan/gilt
"""

import argparse
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "lsp"))

from monkey import Monkey  # noqa: E402
from wire import Wire  # noqa: E402

EDITS_PER_COMPARISON = 100


def resident_megabytes(pid: int) -> float:
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--gilt", type=Path, default=ROOT / "build" / "gilt")
    parser.add_argument("--edits", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    gilt = str(options.gilt.resolve())
    # The folder is kept after a failure, which names it.
    folder = Path(tempfile.mkdtemp(prefix="gilt-soak-"))
    os.environ["XDG_CACHE_HOME"] = str(folder / ".cache")
    with Wire(gilt) as wire:
        monkey = Monkey(gilt, wire, folder, options.seed)
        for count in range(1, options.edits + 1):
            monkey.step()
            if count % EDITS_PER_COMPARISON == 0 or count == options.edits:
                monkey.compare_with_cold_check()
            if count % max(1, options.edits // 10) == 0:
                print(f"{count:7} edits {resident_megabytes(wire.process.pid):7.1f} MB", flush=True)
        status = wire.finish()
    shutil.rmtree(folder)
    return status


if __name__ == "__main__":
    sys.exit(main())
