#!/usr/bin/env python3
"""Plants single-edit mistakes in the examples, one at a time, and counts what gilt makes of them.

usage: planted.py [GILT]

A mistake is flagged if it brings a new error or warning. It is restored if some fix on offer gives
every item the meaning that it had, as gilt proves.
"""

import re
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "cases"))
from checking import apply, check_texts, tally  # noqa: E402

# The file, the item, what it says and what is put in its place. The list is model-written, and was
# fixed before gilt was run on it.
MISTAKES = [
    ("elevator.gil", "UpFrom1", "to must at(2)", "to at(2)"),
    ("elevator.gil", "DownFrom3", " nonempty", ""),
    ("elevator.gil", "UpFrom1", "at(1) then not at(1)", "at(1)"),
    ("elevator.gil", "SafeOpen", "not open(n) then open(n)", "not open(n)"),
    ("elevator.gil", "SafeDepart", ": not open(n)", ": open(n)"),
    ("elevator.gil", "CloseDoors", "then must not", "then not"),
    ("elevator.gil", "OneFloor", "at(n) and at(m)", "at(n) or at(m)"),
    ("elevator.gil", "ArriveUp", "until not at(2)", "to not at(2)"),
    ("elevator.gil", "ContinueUp", "req(3)", "req(1)"),
    ("elevator.gil", "ServeOnArrival", "eventually open(n)", "open(n)"),
    ("elevator.gil", "ServeOrDepart", "open(n) or not at(n)", "open(n) and not at(n)"),
    ("elevator.gil", "WaitService", "always from", "from"),
    ("dual-string.gil", "Arbitration", "everytime", "once"),
    ("dual-string.gil", "Arbitration", "required powered", "optional powered"),
    ("dual-string.gil", "Arbitration", "on rti -> gap2", "on rti -> gap1"),
    ("dual-string.gil", "Arbitration", "optional done", "required done"),
    ("either-order.rcat", "EitherOrder", "on e5 -> D", "on e5 -> C"),
    ("crossing.gil", "Close", "[20s, 60s]", "[40s, 60s]"),
    ("crossing.gil", "Grace", "for 5s", "for 50s"),
    ("infusion-pump.gil", "LockoutEnds", "within 11min", "within 11s"),
]
ITEM = re.compile(r"^(assume|require|possible|prove) (\w+)(\(.*?\))?( by [^:]*)?:", re.MULTILINE)


def plant(text: str, item: str, old: str, new: str) -> str:
    start = text.index(old, re.search(rf"^\w+ {item}\b", text, re.MULTILINE).end())
    return text[:start] + new + text[start + len(old) :]


def items_of(text: str) -> dict[str, tuple[str, str]]:
    """The parameters and formula of each item."""
    text = re.sub(r"//.*", "", text)
    heads = list(ITEM.finditer(text))
    ends = [head.start() for head in heads[1:]] + [len(text)]
    return {
        h[2]: (h[3] or "", text[h.end() : end].strip()) for h, end in zip(heads, ends, strict=True)
    }


def means_the_same(gilt: str, folder: Path, original: str, fixed: str) -> bool:
    old, new = items_of(original), items_of(fixed)
    declarations = original[: ITEM.search(original).start()]
    if old.keys() != new.keys() or not fixed.startswith(declarations):
        return False
    claims = [
        f"prove {name}{parameters} by nothing: ({formula}) iff ({new[name][1]})\n"
        for name, (parameters, formula) in old.items()
        if new[name][1] != formula
    ]
    (result,) = check_texts(gilt, folder, [declarations + "".join(claims)], "--verdicts-only")
    return all(item["verdict"] == "proved" for item in result["items"])


def main() -> None:
    gilt = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "gilt")
    flagged = restored = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, item, old, new in MISTAKES:
            original = (ROOT / "docs" / "examples" / name).read_text()
            faulty = plant(original, item, old, new)
            before, after = check_texts(gilt, folder, [original, faulty])
            known = tally(before)
            found = [
                d
                for d in after["diagnostics"]
                if d["severity"] != "hint" and (d["code"], d.get("item")) not in known
            ]
            fixes = [apply(faulty, fix) for d in found for fix in d["fixes"]]
            is_restored = any(means_the_same(gilt, folder, original, text) for text in fixes)
            flagged += bool(found)
            restored += is_restored
            codes = ", ".join(sorted({d["code"] for d in found})) or "not flagged"
            print(f"{item}: `{old}` -> `{new}`: {codes}{'; restored' * is_restored}", flush=True)
    print(f"{len(MISTAKES)} mistakes, {flagged} flagged, {restored} restored by a fix")


if __name__ == "__main__":
    main()
