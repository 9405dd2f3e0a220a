#!/usr/bin/env python3
"""Measures how soon the language server answers an editor, from the client's side (on Linux).

Every edit that is timed makes a formula that the server has not seen, so that no answer is merely
remembered. Times are in milliseconds.
"""

import argparse
import ctypes
import itertools
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "lsp"))

from shapes import SHAPES  # noqa: E402
from specs import HARD, codes  # noqa: E402
from wire import Buffer, Wire, position  # noqa: E402

SAMPLES = 40


def timed(action: Callable, *arguments) -> float:
    start = time.perf_counter()
    action(*arguments)
    return (time.perf_counter() - start) * 1000


def show(name: str, samples: list[float], goal: float | None = None) -> None:
    high = statistics.quantiles(samples, n=20, method="inclusive")[-1]
    figures = f"{statistics.median(samples):8.1f}{high:8.1f}{max(samples):8.1f}"
    print(f"{name:56}{figures}{goal or '':>6}", flush=True)


def processor_ms(wire: Wire) -> float:
    """By the process's own clock, which also counts the threads that have ended."""
    clock = ctypes.c_int()
    ctypes.CDLL(None).clock_getcpuclockid(wire.process.pid, ctypes.byref(clock))
    return time.clock_gettime(clock.value) * 1000


def until_shown(buffer: Buffer, start: int, text: str, code: str) -> float:
    """The time from an insertion to its diagnostic. The insertion is then taken back."""
    place = position(buffer.text, start)
    change = {"range": {"start": place, "end": place}, "text": text}
    buffer.text = buffer.text[:start] + text + buffer.text[start:]
    began = time.perf_counter()
    buffer.change(change)
    buffer.published(lambda found: code in codes(found))
    elapsed = (time.perf_counter() - began) * 1000
    buffer.edit(start, start + len(text), "")
    buffer.published(lambda found: code not in codes(found))
    return elapsed


def measure_elevator(wire: Wire, folder: Path) -> None:
    buffer = wire.open(folder / "elevator.gil", (ROOT / "docs/examples/elevator.gil").read_text())
    buffer.settled()
    atoms = [f"{name}({floor})" for name in ("at", "open", "req") for floor in (1, 2, 3)]
    triples = list(itertools.combinations(atoms, 3))[:SAMPLES]
    cases = [
        ("an unknown name", "eventually ({} and {} and {} and typo)", "unknown-name", 50),
        ("an item that has no run", "always {0} and eventually not ({0} or {1} or {2})",
         "unsatisfiable", 50),
        ("an item that says nothing", "whenever {0} and {1}: eventually ({0} or {2})",
         "tautology", 50),
        ("a new conflict", "eventually (open(1) and not at(1) and ({} or {} or {}))",
         "conflict", 250),
    ]  # fmt: skip
    for name, formula, code, goal in cases:
        samples = []
        for triple in triples:
            item = f"require New: {formula.format(*triple)}\n"
            samples.append(until_shown(buffer, len(buffer.text), item, code))
            buffer.settled()
        show(f"elevator: {name}", samples, goal)

    def add_comment() -> None:
        buffer.edit(0, 0, "// A note.\n")
        buffer.settled()

    show("elevator: a comment, until all is checked again", [timed(add_comment) for _ in triples])
    names = [line.split()[1] for line in buffer.text.splitlines() if line.startswith("require ")]
    hovers = [timed(wire.request, "textDocument/hover", buffer.params(name)) for name in names]
    show("elevator: the first hover on a requirement", hovers)
    buffer.close()


def many_items() -> str:
    """10,000 lines, with one proof that keeps the solver busy."""
    block = (
        "signal request{0}, grant{0}\n\n"
        "/// Every request {0} is granted.\n"
        "require Respond{0}:\n  whenever request{0}: eventually grant{0}\n\n"
        "/// A grant {0} is held while it is wanted.\n"
        "require Hold{0}:\n  always from grant{0} until not request{0}: always grant{0}\n\n"
    )
    return HARD + "".join(block.format(number) for number in range(1000))


def large_specs() -> dict[str, tuple[str, str]]:
    """Specs of 10,000 lines, each with a pattern for the places at which it is edited."""
    return {
        "many items": (many_items(), r"eventually grant"),
        "one conjunction": (HARD + SHAPES["conjunction"][0](10_000), r"eventually b\d"),
        "one chart": (HARD + SHAPES["chart"][0](10_000), r"on a\d"),
    }


def measure_typing(wire: Wire, buffer: Buffer, name: str, pattern: str) -> None:
    found = list(re.finditer(pattern, buffer.text))
    keywords = [found[number * len(found) // SAMPLES].start() for number in range(SAMPLES)]
    names = [buffer.text.index(" ", keyword) + 1 for keyword in keywords]
    slips = {"a stray `)`": ") ", "a stray name": "x ", "an unclosed `(`": "( "}
    for slip, text in slips.items():
        samples = []
        for place in names:
            wire.drain(0.05)
            samples.append(until_shown(buffer, place, text, "syntax"))
        show(f"{name}, solver busy: {slip}", samples, 20)

    def requests(method: str, offsets: list[int]) -> list[float]:
        return [timed(wire.request, f"textDocument/{method}", buffer.params(at)) for at in offsets]

    wire.drain(0.05)
    show(f"{name}, solver busy: completion", requests("completion", [at + 1 for at in names]), 10)
    show(f"{name}, solver busy: hover on a name", requests("hover", names), 10)
    # The first hover in a huge item takes seconds.
    hovered = keywords[:: 1 if name == "many items" else SAMPLES // 4]
    show(f"{name}, solver busy: the first hover", requests("hover", hovered))
    again = hovered * (SAMPLES // len(hovered))
    show(f"{name}, solver busy: the same hover", requests("hover", again), 10)


def measure_large(wire: Wire, folder: Path) -> None:
    for name, (text, pattern) in large_specs().items():
        buffer = wire.open(folder / "large.gil", text)
        buffer.published()
        measure_typing(wire, buffer, name, pattern)
        assert not buffer.is_settled()
        buffer.close()


def until_stopped(wire: Wire, path: Path, text: str, delay: float) -> float | None:
    """The processor time after a close. None if the check had ended by then."""
    buffer = wire.open(path, text)
    buffer.published()
    wire.drain(delay)
    was_busy = not buffer.is_settled()
    before = processor_ms(wire)
    buffer.close()
    wire.drain(0.3)
    return processor_ms(wire) - before if was_busy else None


def measure_stopping(wire: Wire, folder: Path) -> None:
    delays = [0.02 + 0.04 * number for number in range(SAMPLES // 2)]
    long_delays = [0.02 * 1.3**number for number in range(SAMPLES // 2)]
    shapes = [write(4 * size) for write, size in SHAPES.values()]
    cases = {
        "a hard proof": itertools.product([HARD], delays),
        **{name: itertools.product([text], delays) for name, (text, _) in large_specs().items()},
        "45,000 instances": itertools.product([SHAPES["instances"][0](45_000)], long_delays),
        "45,000 items": itertools.product([SHAPES["signal"][0](45_000)], long_delays),
        "every shape": itertools.product(shapes, [0.005, 0.02, 0.05, 0.1, 0.2, 0.4]),
    }
    for name, trials in cases.items():
        samples = [until_stopped(wire, folder / "stopped.gil", *trial) for trial in trials]
        show(f"processor time after a cancellation: {name}", [s for s in samples if s], 20)

    wire.open(folder / "idle.gil", "signal a require A: a").settled()
    wire.drain(0.3)
    before = processor_ms(wire)
    wire.drain(3)
    print(f"{'processor time in 3 s of idleness':56}{processor_ms(wire) - before:8.1f}")


def main() -> None:
    measures = {"elevator": measure_elevator, "large": measure_large, "stopping": measure_stopping}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gilt", type=Path, default=ROOT / "build" / "gilt")
    parser.add_argument("--only", choices=measures)
    options = parser.parse_args()
    print(f"{'':56}{'median':>8}{'95%':>8}{'most':>8}{'goal':>6}")
    for name in [options.only] if options.only else measures:
        with tempfile.TemporaryDirectory() as folder, Wire(str(options.gilt.resolve())) as wire:
            wire.history = None
            wire.start(budget=3600)
            measures[name](wire, Path(folder))


if __name__ == "__main__":
    main()
