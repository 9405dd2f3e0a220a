"""What the fix for a `precedence` or `bare-body` warning says of the meaning is true."""

import random
import re

from check_text import check, verdicts

DECLARATIONS = "signal p, q event a, b\n"
CLAIMS = {
    "keeps": "({old}) iff ({new})",
    "weakens": "({old}) implies ({new})",
    "strengthens": "({new}) implies ({old})",
}
FORMS = [
    "{f} and {f}",
    "{f} or {f}",
    "{f} implies {f}",
    "{f} iff {f}",
    "not {f}",
    "always {f}",
    "never {f}",
    "eventually {f}",
    "({f})",
    "whenever {f}: {f}",
    "before {atom}: {f}",
    "after {atom} until {atom}: {f}",
]


def formula(rng: random.Random, depth: int) -> str:
    if depth == 0:
        return rng.choice("pqab")
    return re.sub(
        r"{(f|atom)}",
        lambda hole: formula(rng, rng.randrange(depth) if hole[1] == "f" else 0),
        rng.choice(FORMS),
    )


def apply(line: str, edits: list[dict]) -> str:
    for edit in reversed(edits):
        start, end = (edit["range"][side]["character"] for side in ("start", "end"))
        line = line[:start] + edit["newText"] + line[end:]
    return line


def test_titles_are_proved(gilt: str) -> None:
    rng = random.Random(1)
    lines = [f"let f{i} = {formula(rng, 6)}" for i in range(200)]
    claims = []
    for diagnostic in check(gilt, DECLARATIONS + "\n".join(lines))["diagnostics"]:
        assert diagnostic["fixes"], diagnostic
        line = lines[diagnostic["range"]["start"]["line"] - 1]
        for fix in diagnostic["fixes"]:
            if effect := re.search(r"\((keeps|weakens|strengthens) the meaning\)$", fix["title"]):
                old, new = (text.split(" = ")[1] for text in (line, apply(line, fix["edits"])))
                claims.append(CLAIMS[effect[1]].format(old=old, new=new))
    assert len(claims) > 50
    proofs = "\n".join(f"prove C{i}: {claim}" for i, claim in enumerate(claims))
    outcomes = zip(claims, verdicts(gilt, DECLARATIONS + proofs), strict=True)
    assert [claim for claim, verdict in outcomes if verdict != "proved"] == []
