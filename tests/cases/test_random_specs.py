"""Random faulty specs: every fix keeps its promises, and every finding can be confirmed.

A finding is confirmed by writing what it claims as proofs, which only need verdicts.
"""

import os
import random
import re
from pathlib import Path

import pytest
from checking import apply, assert_fixes_work, check_texts, offered_fixes, text_in

SEEDS = range(int(os.environ.get("GILT_RANDOM_SPECS", "24")))
DECLARATIONS = "signal a, b, c\nevent e, f\n"
ITEM = re.compile(r"^(assume|require|possible|prove) (\w+)(?: by [^:]*)?: (.*)$", re.MULTILINE)


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.is_timed = seed % 4 == 3

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def step(self) -> str:
        first, second = self.random.sample("aabbcef", 2)
        return self.pick(
            first, first, first, f"not {first}", f"({first} and {second})", f"({first} or {second})"
        )

    def window(self, word: str) -> str:
        return f" {word} {self.random.randint(1, 4)}" if self.is_timed else ""

    def search(self) -> str:
        return self.pick("", "", "must ") + self.step()

    def ending(self) -> str:
        end = self.pick(f"to {self.search()}", f"before {self.search()}", f"until {self.step()}")
        return end + self.pick("", "", " nonempty")

    def body(self) -> str:
        return self.pick(
            f"eventually {self.step()}{self.window('within')}",
            f"always {self.step()}{self.window('for')}",
            f"never {self.step()}{self.window('for')}",
            f"(always {self.step()}) and (eventually {self.step()})",
            self.step(),
        )

    def chart(self) -> str:
        def exits() -> str:
            return " ".join(
                f"on {self.step()} -> {self.pick('x', 'y', 'y', 'z', 'z', 'fail')}"
                for _ in range(self.random.randint(0, 2))
            )

        kind = self.pick("required", "required", "next", "optional")
        return (
            f"chart {self.pick('once', 'everytime')} {{ "
            f"initial optional x {{ on {self.step()} -> y {exits()} }} "
            f"{kind} y {{ {exits()} }} optional z }}"
        )

    def formula(self) -> str:
        return self.pick(
            self.body(),
            f"always eventually {self.step()}",
            f"whenever {self.step()}: {self.body()}",
            f"{self.pick('whenever', 'upon')} {self.step()}: {self.body()}",
            f"always {self.pick('from', 'after')} {self.search()} {self.ending()}: {self.body()}",
            f"({self.body()}) {self.pick('implies', 'or', 'iff')} ({self.body()})",
            self.chart(),
        )

    def spec(self) -> str:
        names = [f"R{number}" for number in range(self.random.randint(2, 4))]
        lines = [f"{self.pick('assume', 'require')} {name}: {self.formula()}" for name in names]
        premises = ", ".join(self.random.sample(names, 2))
        kind = self.pick("possible C", "prove C", f"prove C by {premises}")
        return DECLARATIONS + "\n".join([*lines, f"{kind}: {self.formula()}"]) + "\n"


class Questions:
    """Claims about formulas, each with whether it must be proved."""

    def __init__(self) -> None:
        self.claims: list[tuple[str, bool, str]] = []

    def entails(self, premises: list[str], conclusion: str, holds: bool, story: str) -> None:
        together = " and ".join(f"({formula})" for formula in ["true", *premises])
        self.claims.append((f"({together}) implies ({conclusion})", holds, story))

    def is_minimal(self, fixed: list[str], members: list[str], conclusion: str, story: str) -> None:
        self.entails(fixed + members, conclusion, True, story)
        for index in range(len(members)):
            self.entails(fixed + members[:index] + members[index + 1 :], conclusion, False, story)

    def ask(self, gilt: str, folder: Path) -> None:
        lines = [f"prove Q{n} by nothing: {claim}" for n, (claim, _, _) in enumerate(self.claims)]
        (result,) = check_texts(gilt, folder, [DECLARATIONS + "\n".join(lines)], "--verdicts-only")
        assert all(d["code"] in ("refuted", "undecided") for d in result["diagnostics"])
        for (claim, holds, story), item in zip(self.claims, result["items"], strict=True):
            assert item["verdict"] in ("proved" if holds else "refuted", "unknown"), (story, claim)


def formulas_in(text: str) -> dict[str, str]:
    return {name: formula for _, name, formula in ITEM.findall(text)}


def confirm_finding(questions: Questions, text: str, found: dict) -> None:
    formulas = formulas_in(text)
    code, story = found["code"], f"{found['message']}\n{text}"
    own = formulas.get(found.get("item"), "")
    involved = [formulas[name] for name in found["involves"]]
    if code == "conflict":
        assert found["involves"][-1] == found["item"]
        questions.is_minimal([], involved, "false", story)
    elif code in ("unsatisfiable", "impossible"):
        questions.is_minimal([own], involved, "false", story)
    elif code in ("tautology", "redundant"):
        questions.is_minimal([], involved, own, story)
    elif code == "no-effect" and "chart" not in own:
        for value in re.findall("true|false", found["message"].rpartition("means the same")[2]):
            edit = {"range": found["range"], "newText": value}
            changed = formulas_in(apply(text, {"edits": [edit]}))[found["item"]]
            questions.entails([], f"({own}) iff ({changed})", True, story)
    elif code == "never-triggered" and "can never happen" in found["message"]:
        questions.entails([own, *involved], f"never ({text_in(text, found['range'])})", True, story)


def confirm_title(questions: Questions, text: str, fix: dict) -> None:
    old, new = formulas_in(text), formulas_in(apply(text, fix))
    changed = [name for name in old if new.get(name) != old[name]]
    before = " and ".join(["true"] + [f"({old[name]})" for name in changed])
    after = " and ".join(["true"] + [f"({new.get(name, 'true')})" for name in changed])
    effect, story = fix["title"].rpartition("(")[2], f"{fix['title']}\n{text}"
    assert re.search("keeps|weakens|strengthens", effect), story
    questions.entails([before], after, "strengthens" not in effect, story)
    questions.entails([after], before, "weakens" not in effect, story)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_spec(gilt: str, seed: int, tmp_path: Path) -> None:
    text = Writer(seed).spec()
    (result,) = check_texts(gilt, tmp_path, [text])
    assert_fixes_work(gilt, tmp_path, text, result)
    questions = Questions()
    for found in result["diagnostics"]:
        confirm_finding(questions, text, found)
        removals = [fix["title"].startswith("Remove ") for fix in found["fixes"]]
        assert removals == sorted(removals)
    for _, fix in offered_fixes(result):
        confirm_title(questions, text, fix)
    questions.ask(gilt, tmp_path)


def test_random_specs_are_faulty_in_many_ways(gilt: str, tmp_path: Path) -> None:
    results = check_texts(gilt, tmp_path, [Writer(seed).spec() for seed in SEEDS])
    fixed = {found["code"] for result in results for found, _ in offered_fixes(result)}
    assert len(fixed) >= 10, fixed
