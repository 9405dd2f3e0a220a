"""Large items: their exports stay small, and mean what the items do."""

import json
import random
import re
import subprocess

import pytest


@pytest.fixture
def call(gilt, tmp_path):
    def run(spec, *words):
        (tmp_path / "spec.gil").write_text(spec)
        return subprocess.run(
            [gilt, *words], cwd=tmp_path, capture_output=True, text=True, check=False
        )

    return run


@pytest.fixture
def export(call):
    def run(target, spec):
        result = call(spec, "export", "--budget", "600", "--to", target, "spec.gil")
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


class Automaton:
    """Reads HOA. A step is the set of the names that hold in it."""

    def __init__(self, text):
        self.names = re.findall(r'"(.*?)"', re.search(r"^AP:.*", text, re.MULTILINE)[0])
        self.aliases = dict(re.findall(r"^Alias: (\S+) (.*)", text, re.MULTILINE))
        states = text.split("\nState: ")[1:]
        self.accepting = ["{0}" in state for state in states]
        self.edges = [
            [(self.guard(label), int(to)) for label, to in re.findall(r"\[(.*)\] (\d+)", state)]
            for state in states
        ]

    def guard(self, label):
        label = re.sub(r"@\w+", lambda alias: f"({self.aliases[alias[0]]})", label)
        label = re.sub(r"\d+", lambda number: f"({number[0]} in step)", label.replace("t", "True"))
        return eval(
            "lambda step: " + label.replace("!", "not ").replace("&", "and").replace("|", "or")
        )

    def accepts(self, steps, loop):
        letters = [{n for n, name in enumerate(self.names) if name in step} for step in steps]

        def reached_from(place):
            seen, ahead = set(), [place]
            while ahead:
                state, at = ahead.pop()
                following = at + 1 if at + 1 < len(steps) else loop
                new = {(to, following) for holds, to in self.edges[state] if holds(letters[at])}
                ahead += new - seen
                seen |= new
            return seen

        return any(self.accepting[p[0]] and p in reached_from(p) for p in reached_from((0, 0)))


def chain(kind, node, count, more=""):
    nodes = "".join(f"{node} n{n} {{ on a({n}) -> n{n + 1} }}\n" for n in range(1, count + 1))
    return (
        f"{kind} go, other, a(1..{count}) require R: chart once {{\n"
        f"initial optional start {{ on go -> n1 }} {nodes} optional n{count + 1} }} {more}"
    )


def nest(kind, count, head=""):
    levels = "".join(f"eventually (a({n}) and " for n in range(1, count + 1))
    return f"{kind} a(1..{count}) require R: {head} {levels} true {')' * count}"


LINEAR = {
    "chart": lambda n: chain("signal", "required", n),
    "event chart": lambda n: chain("event", "next", n),
    "event chart as a conjunct": lambda n: chain("event", "next", n, "and always eventually go"),
    "nest of events": lambda n: nest("event", n),
    "negated nest of events": lambda n: nest("event", n, "not"),
    "nest of events as a response": lambda n: nest("event", n, "whenever a(1):"),
    "clauses": lambda n: (
        f"signal a(1..{n}), b(1..{n}) require R: always forall n in 1..{n}: a(n) or b(n)"
    ),
}


@pytest.mark.parametrize("target", ["never", "hoa", "c"])
@pytest.mark.parametrize("shape", LINEAR)
def test_output_grows_with_the_item(export, shape, target):
    small, large = (len(export(target, LINEAR[shape](n))) for n in (450, 1800))
    assert large < 5 * small


@pytest.mark.parametrize(("head", "states"), [("", 100), ("not", 102)])
def test_a_nest_of_signals_has_a_state_for_each_level(export, head, states):
    assert f"\nStates: {states}\n" in export("hoa", nest("signal", 100, head))
    export("c", nest("signal", 100, head))


def test_thousands_of_conjuncts_get_a_state_each(export):
    item = "forall n in N: whenever a(n): eventually b(n)"
    spec = f"type N = 1..6000 signal a(N), b(N) require R: {item}"
    assert "\nStates: 6002\n" in export("hoa", spec)


def test_an_observer_is_refused_before_shared_parts_are_written_out(call):
    lets = "".join(
        f"let f{n + 1} = (f{n} and eventually a) or (f{n} and eventually b)\n" for n in range(60)
    )
    spec = f"signal a, b let f0 = eventually a {lets} require R: eventually (b and f60)"
    assert "more parts than a net" in call(spec, "export", "--to", "tina", "spec.gil").stderr


WIDE = "signal a(1..30), b(1..30) require Wide: eventually forall n in 1..30: a(n) or b(n)"
DOUBLED = "let f0 = eventually p " + "".join(
    f"let f{n + 1} = (f{n} and eventually p) or (f{n} and always p) " for n in range(30)
)


@pytest.mark.parametrize(
    ("target", "items", "reason"),
    [
        ("tina", WIDE, "Wide is too large"),
        ("tina", f"require Fine: p {WIDE} require Last: p", "grows too large at Wide."),
        ("tina", "require R(n: 1..1500): p", "grows too large at R(1002)."),
        ("ltl", f"{DOUBLED} require R(n: 1..40): f15", "grows too large at R("),
    ],
    ids=["first", "second", "flags", "text"],
)
def test_a_refusal_names_where_the_export_grew_too_large(call, target, items, reason):
    assert reason in call(f"signal p {items}", "export", "--to", target, "spec.gil").stderr


def test_a_group_with_many_nodes_and_exits_is_refused_before_it_is_spelt_out(call):
    nodes = "".join(f"optional n{n} on a -> n{n}\n" for n in range(20000))
    spec = f"signal a require R: chart once {{ group g {{ initial {nodes} }} }}"
    result = call(spec, "export", "--budget", "15", "--to", "hoa", "spec.gil")
    assert "[limit]" in result.stderr


ALL_EVENTS = ["go", *(f"a({n})" for n in range(1, 21))]
EVENT_RUNS = [
    ([], False),
    (ALL_EVENTS, False),
    (["a(20)", *ALL_EVENTS[:5], "other", *ALL_EVENTS[5:], "a(3)"], False),
    (ALL_EVENTS[:-1], True),
    ([*ALL_EVENTS[:5], "a(20)", *ALL_EVENTS[5:]], True),
    ([*ALL_EVENTS[:5], "go", *ALL_EVENTS[5:]], True),
]


@pytest.mark.parametrize("more", ["", "and eventually always not other"])
def test_many_events_are_named_once_in_an_automaton(export, more):
    text = export("hoa", chain("event", "next", 20, more))
    assert text.count("Alias:") == 1
    for events, violates in EVENT_RUNS:
        steps = [step for event in events for step in ({event}, set())] + [set()]
        assert Automaton(text).accepts(steps, len(steps) - 1) == violates, events


def test_many_events_are_named_once_in_a_claim(export, tmp_path):
    claim = export("never", chain("event", "next", 20))
    assert claim.count("gilt_a_7") == 7
    for events, violates in EVENT_RUNS:
        names = [event.replace("(", "[").replace(")", "]") for event in events]
        steps = "".join(f"{name} = true; {name} = false; " for name in names)
        (tmp_path / "m.pml").write_text(f"bool go, other, a[21]; init {{ {steps} skip }}{claim}")
        command = "spin -a m.pml && cc -w -DNOREDUCE pan.c && ./a.out -a -w12"
        report = subprocess.check_output(command, shell=True, cwd=tmp_path, text=True)
        assert f"errors: {int(violates)}" in report, events


def random_formula(chance, depth):
    """Mostly nests. It comes with its value at each step of a lasso."""
    if not depth:
        name = chance.choice("pqrab")
        return name, lambda steps, _: [name in step for step in steps]
    left, on_left = random_formula(chance, chance.choice([0, 0, 0, depth - 1]))
    right, on_right = random_formula(chance, depth - 1)
    link, join = chance.choice([("and", all)] * 4 + [("or", any)])
    word, over = chance.choice([("eventually", any)] * 3 + [("always", all)])
    negated = chance.random() < 0.2

    def values(steps, loop):
        body = [
            join(pair) for pair in zip(on_left(steps, loop), on_right(steps, loop), strict=True)
        ]
        return [over(body[min(at, loop) :]) != negated for at in range(len(steps))]

    return f"{'not ' * negated}{word} ({left} {link} {right})", values


def random_steps(chance):
    """The last has no event."""
    count = chance.randint(1, 8)
    events = [*chance.choices(["a", "b", ""], k=count - 1), ""]
    return [{event, *(name for name in "pqr" if chance.random() < 0.4)} for event in events]


def test_nests_mean_the_same_in_automata_and_monitors(call, export, tmp_path):
    chance = random.Random(1)
    formulas = [random_formula(chance, chance.randint(2, 5)) for _ in range(150)]
    items = "".join(f"require R{n}: {text}\n" for n, (text, _) in enumerate(formulas))
    spec = f"signal p, q, r event a, b\n{items}"
    automata = [Automaton(text) for text in export("hoa", spec).split("--END--")[:-1]]
    for _ in range(30):
        steps = random_steps(chance)
        loop = chance.randrange(len(steps))
        rows = [
            {"event": "".join(step & {"a", "b"}), **{name: name in step for name in "pqr"}}
            for step in steps
        ]
        (tmp_path / "log").write_text("\n".join(map(json.dumps, rows)))
        report = call(spec, "monitor", "--final", "--format", "json", "spec.gil", "log").stdout
        verdicts = [item["verdict"] for item in json.loads(report)["items"]]
        for (text, values), automaton, verdict in zip(formulas, automata, verdicts, strict=True):
            assert automaton.accepts(steps, loop) != values(steps, loop)[0], (text, steps, loop)
            assert (verdict == "satisfied") == values(steps, len(steps) - 1)[0], (text, steps)


def random_clause(chance, names):
    literals = [chance.choice(["", "not "]) + name for name in names]
    form = chance.choice(["{} or {} or {}", "{} or ({} and {})", "{} or (({}) == ({}))"])
    return f"({form.format(*literals)})"


@pytest.mark.parametrize("seed", range(8))
def test_a_guard_with_brackets_means_the_same(export, seed):
    chance = random.Random(seed)
    names = [f"s{n}" for n in range(36)]
    starts = [3 * n - (chance.random() < 0.2 and n > 0) for n in range(12)]
    condition = " and ".join(random_clause(chance, names[at : at + 3]) for at in starts)
    spec = f"signal {', '.join(names)} require R: not ({condition.replace('==', 'iff')})"
    text = export("hoa", spec)
    assert "(" in text.split("--BODY--")[1]
    automaton, seen = Automaton(text), set()
    for _ in range(2000):
        values = {name: chance.random() < 0.5 for name in names}
        holds = eval(condition, dict(values))
        assert automaton.accepts([{name for name in names if values[name]}], 0) == holds
        seen.add(holds)
    assert seen == {False, True}
