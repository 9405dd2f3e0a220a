"""The patterns of std mean what docs/patterns.md says."""

import pytest
from check_text import verdicts
from patterns import PATTERNS, SCOPES, compare


def later(formula: str) -> str:
    """LTL for `eventually`, in a context that ends at the first r."""
    return f"(!r U (!r & ({formula})))"


def throughout(formula: str) -> str:
    return f"(({formula}) W r)"


THIRD_STRETCH = later(f"p & {later('!p & ' + later('p & ' + later('!p & ' + later('p'))))}")
CHAIN = f"s & X {later('t')}"

# Each on a context that has a first step and ends at the first r.
MEANINGS = {
    "absence": throughout("!p"),
    "existence": later("p"),
    "bounded-existence": f"!{THIRD_STRETCH}",
    "universality": throughout("p"),
    "precedence": "(!p W (s | r))",
    "response": throughout(f"p -> {later('s')}"),
    "precedence-chain-2cause-1effect": "(!p W (r | s & !p & X (!p W (t | r))))",
    "precedence-chain-1cause-2effect": f"(!({CHAIN}) W (p | r))",
    "response-chain-2stimulus-1response": throughout(f"s -> X (!t W (r | t & {later('p')}))"),
    "response-chain-1stimulus-2response": throughout(f"p -> {later(CHAIN)}"),
    "constrained-chain": throughout(f"p -> {later('s & !z & X ((!z & !r) U (t & !r))')}"),
}


def scoped(pattern: str, scope: str) -> str:
    cut = MEANINGS[pattern]
    endless = cut.replace("r", "false")
    return {
        "globally": endless,
        "before-r": f"F r -> {cut}",
        "after-q": f"!q W (q & {endless})",
        "between-q-and-r": f"G (q & !r & F r -> {cut})",
        "after-q-until-r": f"G (q & !r -> {cut})",
    }[scope]


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("pattern", PATTERNS)
def test_untimed_pattern(gilt: str, pattern: str, scope: str) -> None:
    assert compare(gilt, pattern, scope, scoped(pattern, scope)) == "equivalent"


def test_the_comparison_can_fail(gilt: str) -> None:
    assert compare(gilt, "existence", "globally", "G p") == "stronger"


ONLY_A = "a and (after a: never a)"

# A pattern, a scenario that it allows, and one just beyond that it forbids.
BOUNDARIES = [
    ("at_most_once(p)", "p and eventually not p", "p and eventually (not p and eventually p)"),
    ("present_after(b, a, [1s, 2s))", "a and never b for 1.5s", "a and never b for 2s"),
    (
        "absent_after(b, a, 2s)",
        "a and eventually b within 2.5s",
        "a and eventually b within [2s, 2s]",
    ),
    (
        "leadsto(a, b, [1s, 2s])",
        f"{ONLY_A} and eventually b within 1s",
        f"{ONLY_A} and eventually b within [0, 1s)",
    ),
    ("deadline(a, b, 2s)", "a and never b for 2s", "a and never b for [0, 2s]"),
    ("lasting(p, 2s)", "p and eventually not p within 2s", "p and eventually not p within 1.9s"),
    (
        "min_duration(p, 2s)",
        "eventually (p and eventually not p within 1s)",
        "from must not p then must p: eventually not p within [0, 2s)",
    ),
    ("max_duration(p, 2s)", "eventually always p for 2s", "eventually always p for [0, 2s]"),
    ("bounded_recurrence(a, 2s)", "eventually never a for 2s", "eventually never a for 2.1s"),
    (
        "min_separation(a, 2s)",
        "after must a: eventually a within 2s",
        "after must a: eventually a within [0, 2s)",
    ),
    (
        "debounce(p, q, 5s, [5s, 6s])",
        "always p for 5s and never q for 6s",
        "always p for 5s and never q for [0, 6s]",
    ),
    (
        "ignore_glitches(p, q, 5s)",
        "not p and not q and eventually q within 5s",
        "not p and not q and eventually q within 4s",
    ),
    (
        "watchdog(a, b, c, 2s)",
        "a and (never c) and eventually b",
        "a and (never c) and never b for [0, 2s]",
    ),
]


@pytest.mark.parametrize(("pattern", "allowed", "forbidden"), BOUNDARIES)
def test_pattern_boundary(gilt: str, pattern: str, allowed: str, forbidden: str) -> None:
    spec = f"""import std
        signal p, q
        event a, b, c
        require Pattern: {pattern}
        possible Allowed: {allowed}
        possible Forbidden: {forbidden}"""
    assert verdicts(gilt, spec) == ["satisfiable", "possible", "impossible"]
