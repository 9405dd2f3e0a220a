#!/usr/bin/env python3
"""Holds the untimed patterns of std against a table of LTL, with gilt's own solver.

    tests/spec/patterns.py GILT TABLE

TABLE has a header and the tab-separated columns pattern, scope and formula, over the atoms
p, q, r, s, t and z. For each row this prints how the table's formula compares with gilt's.
"""

import csv
import sys
from pathlib import Path

from check_text import verdicts

PATTERNS = {
    "absence": "absence(p)",
    "existence": "existence(p)",
    "bounded-existence": "bounded_existence(p)",
    "universality": "universality(p)",
    "precedence": "precedence(s, p)",
    "response": "response(p, s)",
    "precedence-chain-2cause-1effect": "precedence_two_causes(s, t, p)",
    "precedence-chain-1cause-2effect": "precedence_two_effects(p, s, t)",
    "response-chain-2stimulus-1response": "response_two_stimuli(s, t, p)",
    "response-chain-1stimulus-2response": "response_two_replies(p, s, t)",
    "constrained-chain": "constrained_chain(p, s, t, z)",
}

SCOPES = {
    "globally": "",
    "before-r": "before r:",
    "after-q": "from q:",
    "between-q-and-r": "always from q to r:",
    "after-q-until-r": "always from q until r:",
}

COMPARISONS = {
    ("proved", "proved"): "equivalent",
    ("proved", "refuted"): "weaker",
    ("refuted", "proved"): "stronger",
    ("refuted", "refuted"): "incomparable",
}


def in_scope(pattern: str, scope: str) -> str:
    """The pattern as docs/patterns.md writes it in that scope."""
    if (pattern, scope) == ("existence", "before-r"):
        return "before r nonempty: existence(p)"
    return f"{SCOPES[scope]} {PATTERNS[pattern]}"


def compare(gilt: str, pattern: str, scope: str, ltl: str) -> str:
    """How the LTL compares with the pattern. A chain's first link is an event, for `X`."""
    kind = "event" if "chain" in pattern else "signal"
    spec = f"""import std
        signal p, q, r, t, z
        {kind} s
        let ours = {in_scope(pattern, scope)}
        let theirs = ltl {{ {ltl} }}
        prove OursImplies: ours implies theirs
        prove TheirsImplies: theirs implies ours"""
    return COMPARISONS.get(tuple(verdicts(gilt, spec)), "undecided")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with Path(sys.argv[2]).open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            outcome = compare(sys.argv[1], row["pattern"], row["scope"], row["formula"])
            print(row["pattern"], row["scope"], outcome, sep="\t")


if __name__ == "__main__":
    main()
