"""The exported C monitor: its interface, its names, and the patterns against `gilt monitor`."""

import random
import subprocess
from pathlib import Path

import pytest
from monitoring import Bench

STRICT = ["-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Werror"]


def export(bench: Bench, spec: str, name: str = "spec.gil") -> None:
    (bench.folder / name).write_text(spec, encoding="utf-8")
    report = bench.run("export", "--to", "c", name)
    assert report.status == 0, report.errors
    assert report.output.isascii()
    (bench.folder / "monitor.c").write_text(report.output)


def compile_main(bench: Bench, body: str, *flags: str) -> subprocess.CompletedProcess:
    main = f'#include <assert.h>\n#include <stdio.h>\n#include "monitor.c"\n{body}\n'
    (bench.folder / "main.c").write_text(main)
    command = ["cc", "-std=c99", *STRICT, *flags, "main.c", "-o", "main"]
    return subprocess.run(command, cwd=bench.folder, capture_output=True, text=True, check=False)


def run_main(bench: Bench, body: str, *flags: str, given: str = "") -> str:
    compiled = compile_main(bench, body, *flags)
    assert compiled.returncode == 0, compiled.stderr
    return subprocess.check_output([bench.folder / "main"], input=given, text=True)


PATTERNS = [
    "present_after(p, a, [1s, 3s))",
    "absent_after(b, a, 2s)",
    "leadsto(a, b, [500ms, 4s])",
    "deadline(p, q, 2s)",
    "lasting(p, 1s)",
    "min_duration(p, 1s)",
    "max_duration(q, 2s)",
    "bounded_recurrence(p, 2s)",
    "min_separation(a, 1s)",
    "debounce(p, q, 1s, [1s, 2s])",
    "ignore_glitches(p, q, 500ms)",
    "watchdog(a, b, p, 1s)",
    "always from not p then p to not p: duration >= 1s",
    "always after a to must b: duration < 3s",
    "always after a: during [1s, 2s]: always p",
    "always from b within [1s, 2s]: q",
    "whenever a: from must p within 1s then must q within 2s: always q for 500ms",
    "eventually always p for 2s",
]
REPLAY = """
static void note(void *context, spec_monitor_item item, const char *name, uint64_t row) {
  (void)item;
  printf("%d %s %d\\n", *(int *)context, name, (int)row);
}
int main(void) {
  spec_monitor monitor;
  for (int log = 0, rows, time, event, p, q; scanf("%d", &rows) == 1; log++) {
    spec_monitor_init(&monitor, note, &log);
    while (rows-- && scanf("%d %d %d %d", &time, &event, &p, &q) == 4) {
      spec_monitor_row row = {(uint64_t)time, (spec_monitor_event)event, p != 0, q != 0};
      assert(spec_monitor_step(&monitor, &row) == SPEC_MONITOR_OK);
    }
    assert(spec_monitor_finish(&monitor) == SPEC_MONITOR_OK);
  }
}"""


def random_rows(chance: random.Random) -> list[tuple[int, int, int, int]]:
    rows, time, p, q = [], 0, chance.randrange(2), chance.randrange(2)
    for _ in range(chance.randint(1, 20)):
        rows.append((time, chance.choice([0, 0, 0, 1, 2]), p, q))
        time += chance.choice([0, 250, 500, 500, 1000])
        p, q = p ^ (chance.random() < 0.3), q ^ (chance.random() < 0.3)
    return rows


def test_timed_patterns_are_violated_at_the_same_rows(bench: Bench) -> None:
    items = "".join(f"require R{i}: {pattern}\n" for i, pattern in enumerate(PATTERNS))
    spec = f"import std\nsignal p, q\nevent a, b\n{items}"
    export(bench, spec)
    logs = [random_rows(random.Random(seed)) for seed in range(60)]
    wanted, given = set(), ""
    for index, rows in enumerate(logs):
        given += f"{len(rows)} " + " ".join(str(cell) for row in rows for cell in row) + "\n"
        lines = [f"{time},{('', 'a', 'b')[event]},{p},{q}\n" for time, event, p, q in rows]
        verdicts = bench.monitor(spec, "time_ms,event,p,q\n" + "".join(lines), "--final").verdicts
        wanted |= {f"{index} {name} {row}" for name, row in verdicts.items() if row != "satisfied"}
    found = run_main(bench, REPLAY, "-DSPEC_MONITOR_TICKS_PER_SECOND=1000", given=given)
    assert sorted(found.splitlines()) == sorted(wanted)
    assert len({line.split()[1] for line in wanted}) == len(PATTERNS)


def test_a_bad_call_changes_nothing(bench: Bench) -> None:
    export(bench, "type Mode = Idle | Run\nsignal mode: Mode\nrequire R: always mode == Idle")
    body = """int main(void) {
      spec_monitor m;
      spec_monitor_row row = {.time = 5, .s_mode = SPEC_MONITOR_VALUE_Idle}, bad = row;
      spec_monitor_init(&m, NULL, NULL);
      assert(spec_monitor_finish(&m) == SPEC_MONITOR_NOT_RUNNING);
      assert(spec_monitor_step(&m, &row) == SPEC_MONITOR_OK);
      bad.s_mode = 2;
      assert(spec_monitor_step(&m, &bad) == SPEC_MONITOR_BAD_VALUE);
      bad.s_mode = SPEC_MONITOR_VALUE_Run, bad.event = SPEC_MONITOR_EVENTS;
      assert(spec_monitor_step(&m, &bad) == SPEC_MONITOR_BAD_VALUE);
      bad.event = SPEC_MONITOR_NO_EVENT, bad.time = 4;
      assert(spec_monitor_step(&m, &bad) == SPEC_MONITOR_BAD_TIME);
      bad.time = UINT64_MAX;
      assert(spec_monitor_step(&m, &bad) == SPEC_MONITOR_BAD_TIME);
      assert(spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_R) == SPEC_MONITOR_PENDING);
      assert(spec_monitor_finish(&m) == SPEC_MONITOR_OK);
      assert(spec_monitor_step(&m, &row) == SPEC_MONITOR_NOT_RUNNING);
      assert(spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_R) == SPEC_MONITOR_SATISFIED);
      assert(!spec_monitor_name_of(SPEC_MONITOR_ITEMS));
      puts(spec_monitor_name_of(SPEC_MONITOR_ITEM_R));
    }"""
    assert run_main(bench, body) == "R\n"


def test_deadlines_need_no_room_and_a_dropped_window_is_owned_up_to(bench: Bench) -> None:
    export(
        bench,
        "event a\nsignal p\nrequire Deadline: whenever a: from must p within [10, 500]: true\n"
        "require Window: whenever a: eventually p within [200, 300]",
    )
    body = """int main(void) {
      spec_monitor m;
      spec_monitor_row row = {.event = SPEC_MONITOR_EVENT_a};
      spec_monitor_init(&m, NULL, NULL);
      for (; row.time < 100; row.time++)
        assert((spec_monitor_step(&m, &row) == SPEC_MONITOR_NO_ROOM) == (row.time >= 3));
      row.time = 150, row.event = SPEC_MONITOR_NO_EVENT, row.s_p = true;
      spec_monitor_step(&m, &row);
      spec_monitor_finish(&m);
      printf("%d %d",
             spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_Deadline) == SPEC_MONITOR_SATISFIED,
             spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_Window) == SPEC_MONITOR_UNKNOWN);
    }"""
    assert run_main(bench, body, "-DSPEC_MONITOR_WINDOWS=3") == "1 1"


def test_a_rate_that_cannot_hold_the_bounds_does_not_compile(bench: Bench) -> None:
    export(bench, "signal p\nrequire R: eventually p within 5ms")
    result = compile_main(bench, "int main(void) {}", "-DSPEC_MONITOR_TICKS_PER_SECOND=100")
    assert "must be a multiple of" in result.stderr


def test_names_and_strings_stay_inert(bench: Bench) -> None:
    spec = r"""
    type T = NULL | EOF | static
    signal int, errno, time, row, tür, at(-1..1), at_1, __LINE__
    signal bool: T
    signal wide: -4000000000..4000000000
    event return, NO_EVENT
    dictionary { int = "*/ #error @p \\" }
    /// */ #error "prose" ??/
    require größe(n: -1..1):
      always (at(n) or int or errno or time or row or tür or at_1 or __LINE__)
    require ITEMS: whenever return or NO_EVENT: bool == EOF and 3 * wide > 5
    """
    export(bench, spec, '1 * "@P\n#error.gil')
    body = """int main(void) {
      p_error_monitor_row row = {.s_int = 1, .s_t_u00fcr = 1, .s_bool = P_ERROR_MONITOR_VALUE_EOF};
      row.event = P_ERROR_MONITOR_EVENT_return, row.s_wide = 4000000000;
      p_error_monitor m;
      p_error_monitor_init(&m, NULL, NULL);
      assert(p_error_monitor_step(&m, &row) == P_ERROR_MONITOR_OK);
      assert(p_error_monitor_verdict_of(&m, P_ERROR_MONITOR_ITEM_ITEMS) == P_ERROR_MONITOR_PENDING);
      puts(p_error_monitor_name_of(0));
    }"""
    assert run_main(bench, body) == "größe(-1)\n"


@pytest.mark.parametrize("example", ["elevator", "dual-string", "crossing", "infusion-pump"])
def test_the_examples_need_no_library(bench: Bench, root: Path, example: str) -> None:
    export(bench, (root / "docs" / "examples" / f"{example}.gil").read_text())
    subprocess.run(["cc", "-std=c99", *STRICT, "-c", "monitor.c"], cwd=bench.folder, check=True)
    needed = subprocess.check_output(["nm", "-u", "monitor.o"], cwd=bench.folder, text=True)
    assert [line for line in needed.splitlines() if "stack_chk" not in line] == []


@pytest.mark.parametrize("more", ["", "and always eventually tell(1)"])
def test_a_large_conjunction_is_checked_in_pieces(bench: Bench, more: str) -> None:
    export(
        bench,
        "event ask(1..14), tell(1..14)\n"
        f"require R: (forall n in 1..14: whenever ask(n): eventually tell(n)) {more}",
    )
    # Pieces that are known not to interfere lose nothing, and need no word of warning.
    assert ("conjunct by conjunct" in (bench.folder / "monitor.c").read_text()) == bool(more)
    body = """int main(void) {
      spec_monitor m;
      spec_monitor_init(&m, NULL, NULL);
      spec_monitor_step(&m, &(spec_monitor_row){.event = SPEC_MONITOR_EVENT_ask_9});
      spec_monitor_finish(&m);
      printf("%d", spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_R) == SPEC_MONITOR_VIOLATED);
    }"""
    assert run_main(bench, body) == "1"


@pytest.mark.parametrize(
    ("last", "events", "verdict"),
    [
        ("optional n150", [], "PENDING"),
        ("optional n150", [1, 2, 3], "PENDING"),
        ("optional n150", [1, 3], "VIOLATED"),
        ("optional n150", range(1, 151), "SATISFIED"),
        ("required n150", [2], "PENDING"),
        ("required n150", [1], "VIOLATED"),
    ],
)
def test_a_long_chart_is_decided_as_early_as_it_can_be(bench: Bench, last, events, verdict) -> None:
    nodes = "".join(f"next n{n} {{ on a({n + 1}) -> n{n + 1} }}\n" for n in range(1, 150))
    start = "initial optional start { on a(1) -> n1 }"
    export(bench, f"event a(1..150) require R: chart once {{ {start} {nodes} {last} }}")
    steps = "".join(
        f"spec_monitor_step(&m, &(spec_monitor_row){{.event = SPEC_MONITOR_EVENT_a_{n}}});\n"
        for n in events
    )
    body = f"""int main(void) {{
      spec_monitor m;
      spec_monitor_init(&m, NULL, NULL);
      {steps}
      printf("%d", spec_monitor_verdict_of(&m, SPEC_MONITOR_ITEM_R) == SPEC_MONITOR_{verdict});
    }}"""
    assert run_main(bench, body) == "1"


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (
            "whenever p: eventually (q and eventually p within [1s, 2s]) within 5s",
            "two things at once",
        ),
        ("eventually p within 1000000h", "too long, or too fine"),
    ],
)
def test_what_cannot_be_written_is_refused(bench: Bench, formula: str, reason: str) -> None:
    (bench.folder / "spec.gil").write_text(f"signal p, q\nrequire Fine: p\nrequire Hard: {formula}")
    report = bench.run("export", "--to", "c", "spec.gil")
    assert (report.status, report.output) == (1, "")
    assert "Hard cannot be written as a C monitor" in report.errors
    assert reason in report.errors
