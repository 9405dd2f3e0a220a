"""Charts with more states than are worth a question to the solver each."""

import random
import subprocess

import pytest
from monitoring import Bench


@pytest.mark.parametrize(("kind", "node"), [("signal", "required"), ("event", "next")])
@pytest.mark.parametrize(("last", "verdict"), [("optional", "satisfied"), ("required", 1)])
def test_a_log_can_walk_a_long_chart(bench: Bench, kind, node, last, verdict) -> None:
    count = 6000 if last == "optional" else 300
    nodes = "".join(f"{node} n{n} {{ on a({n}) -> n{n + 1} }}\n" for n in range(1, count + 1))
    spec = f"{kind} a(1..{count}) require R: chart once {{ initial {nodes} {last} n{count + 1} }}"
    names = [f'"a({n})"' for n in range(1, count + 1)]
    rows = [f'{{"event": {name}}}' for name in names]
    if kind == "signal":
        rows = ["{" + ", ".join(f"{name}: 1" for name in names) + "}", *["{}"] * (count - 1)]
    report = bench.monitor(spec, "\n".join(rows))
    assert report.verdicts == {"R": verdict}
    assert "late" not in report.items["R"]


def test_what_thousands_of_threads_owe_fits_in_memory(bench: Bench, within_2_gb) -> None:
    exits = " ".join(f"on a -> n{n}" for n in range(4000))
    nodes = " ".join(f"required n{n} {{ on b -> done }}" for n in range(4000))
    chart = f"chart once {{ initial optional s {{ {exits} }} {nodes} optional done }}"
    (bench.folder / "spec.gil").write_text(f"signal a, b require R: {chart}")
    done = subprocess.run(
        [bench.gilt, "monitor", "--budget", "1", "spec.gil", "-"],
        cwd=bench.folder,
        input="a,b\n1,0\n",
        capture_output=True,
        text=True,
        preexec_fn=within_2_gb,
        check=False,
    )
    assert "R: still owes" in done.stdout


def group_that_forks(count: int) -> str:
    """On `a`, each thread goes to every node."""
    nodes = " ".join(f"optional n{n} on a -> n{n}" for n in range(count))
    return f"signal a, b require R: chart once {{ group g {{ initial {nodes} on b -> fail }} }}"


def test_threads_that_reach_the_same_nodes_are_put_to_rest_together(bench: Bench) -> None:
    spec, options = group_that_forks(1000), ("--final", "--budget", "0.01")
    assert bench.monitor(spec, "a,b\n1,0\n1,0\n0,0\n", *options).verdicts == {"R": "satisfied"}
    assert bench.monitor(spec, "a,b\n1,0\n1,0\n1,0\n", *options).verdicts == {"R": "satisfied"}


SIGNALS = [f"s{n}" for n in range(300)]
REPLAY = """#include <stdio.h>
#include "monitor.c"
static const spec_monitor_row rows[] = {ROWS};
int main(void) {
  spec_monitor m;
  spec_monitor_init(&m, NULL, NULL);
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
    spec_monitor_step(&m, &rows[i]);
    spec_monitor ended = m;
    spec_monitor_finish(&ended);
    printf("%d\\n", spec_monitor_verdict_of(&ended, SPEC_MONITOR_ITEM_R) == SPEC_MONITOR_SATISFIED);
  }
}"""


def random_ring(chance: random.Random) -> str:
    """One thread goes round, with a few jumps. Where it comes to rest depends on every signal."""
    nodes, count = [], len(SIGNALS)
    jumps = {n: (n + chance.randint(-9, 9)) % count for n in chance.sample(range(count), 3)}
    for n in range(count):
        jump = f"on not s{n} -> n{jumps[n]}" if n in jumps else ""
        kind = chance.choice(["optional", "required"])
        nodes.append(f"{kind} n{n} {{ on s{n} -> n{(n + 1) % count} {jump} }}\n")
    return f"signal {', '.join(SIGNALS)} require R: chart once {{ initial {''.join(nodes)} }}"


@pytest.mark.parametrize("seed", range(3))
def test_a_long_chart_ends_alike_in_c(bench: Bench, seed: int) -> None:
    chance = random.Random(seed)
    spec = random_ring(chance)
    rows = [",".join(str(int(chance.random() < 0.99)) for _ in SIGNALS) for _ in range(400)]
    (bench.folder / "spec.gil").write_text(spec)
    (bench.folder / "monitor.c").write_text(bench.run("export", "--to", "c", "spec.gil").output)
    values = ", ".join(f"{{0, 0, {row}}}" for row in rows)
    (bench.folder / "main.c").write_text(REPLAY.replace("ROWS", values))
    subprocess.run(["cc", "main.c"], cwd=bench.folder, check=True)
    holds = subprocess.check_output([bench.folder / "a.out"], text=True).split()
    assert set(holds) == {"0", "1"}
    for count in range(1, len(rows), 13):
        report = bench.monitor(spec, "\n".join([",".join(SIGNALS), *rows[:count]]), "--final")
        assert (report.verdicts["R"] == "satisfied") == (holds[count - 1] == "1")


@pytest.mark.parametrize(("raised", "verdict"), [("a(40)", "satisfied"), ("b(1)", 2), ("c", 2)])
def test_many_exits_that_lead_the_same_way(bench: Bench, raised, verdict) -> None:
    exits = " ".join(f"on a({n}) -> good on b({n}) -> fail" for n in range(1, 41))
    spec = f"""signal a(1..40), b(1..40), c
        require R: chart once {{ initial required wait {{ {exits} on c -> bad }}
          optional good required bad }}"""
    start = ", ".join(f'"{name}({n})": 0' for name in "ab" for n in range(1, 41))
    log = f'{{{start}, "c": 0}}\n{{"{raised}": 1}}\n'
    assert bench.monitor(spec, log).verdicts == {"R": verdict}
    assert bench.run("export", "--to", "c", "spec.gil").status == 0


@pytest.mark.parametrize(("mode", "verdict"), [(7, "pending"), (8, 2), (250, 2)])
def test_exits_for_each_value_of_a_signal(bench: Bench, mode, verdict) -> None:
    exits = " ".join(f"on mode == {n} -> n{n}" for n in range(1, 251))
    nodes = " ".join(f"required n{n} {{ on done and mode < 8 -> idle }}" for n in range(1, 8))
    traps = " ".join(f"required n{n}" for n in range(8, 251))
    spec = f"""signal mode: 0..250 signal done
        require R: chart once {{ initial optional idle {{ {exits} }} {nodes} {traps} }}"""
    report = bench.monitor(spec, f"mode,done\n0,0\n{mode},0\n")
    assert report.verdicts == {"R": verdict}
