"""A fix is tried on an excerpt of the spec, yet offered as if it had been tried on the whole."""

import random
import re
from pathlib import Path

import pytest
from checking import assert_fixes_work, check_texts
from test_random_specs import SEEDS, Writer

# Joins all that mentions `power` to a group too large to be taken into an excerpt.
CROWD = "signal power\n" + "".join(
    f"signal p{n}, q{n} require Crowd{n}: whenever p{n} and power: eventually q{n}\n"
    for n in range(100)
)
SCENARIOS = "".join(f"possible Seen{n}: eventually q{n}\n" for n in range(20))
# With a name declared twice, every trial is on the whole spec.
WHOLE = "\nconst Twice = 1 const Twice = 2\n"


def fixes_checked_both_ways(gilt: str, folder: Path, text: str) -> dict:
    (result,) = check_texts(gilt, folder, [text])
    (on_whole,) = check_texts(gilt, folder, [text + WHOLE])
    others = [found for found in on_whole["diagnostics"] if found.get("item") != "Twice"]
    assert result["diagnostics"] == others
    return result


def titles(result: dict, item: str) -> list[str]:
    return [
        fix["title"].rpartition(" (")[0]
        for found in result["diagnostics"]
        if found.get("item") == item
        for fix in found["fixes"]
    ]


SILENT = """
signal a, b, far
require Item: whenever a and power: never b
require Quiet: never a
"""
CLASH = """
signal a, b, far
require Calm: never (a and power)
require Item: eventually (a and power)
signal x require On: always x require Off: eventually not x
"""
WIDER = "Drop `a`"
# A spec, a fix that it gets for Item, and more items with which it is no fix.
HARMS = {
    "proof": (SILENT, "Remove Quiet", "prove Far: never (a and far)"),
    "premise": (
        SILENT,
        "Change `never a` to `eventually not a`",
        "prove Far by Quiet: never (a and far)",
    ),
    "lemma": (
        SILENT,
        "Remove Quiet",
        "prove Lemma(n: 1..2): never (a or n == 1) prove Far by Lemma(2): never a",
    ),
    "reference": (SILENT, "Remove Quiet", "let far_off = Quiet"),
    "scenario": (SILENT, WIDER, "possible Far: eventually (b and power)"),
    "one scenario of many": (SILENT, WIDER, SCENARIOS + "possible Far: eventually (b and power)"),
    "scenario behind a requirement": (
        SILENT,
        WIDER,
        SCENARIOS + "require Link: whenever far: b possible Far: eventually (far and power)",
    ),
    "requirement": (SILENT, WIDER, "require Far: eventually (b and power)"),
    "trigger": (
        SILENT.replace("a and power", "a and far and power"),
        WIDER,
        "require Far: never (far and power)",
    ),
    "exit": (
        "signal a, b, far require Quiet: never a\n"
        "require Item: chart once { initial optional x { on a and far and power -> y on b -> z }\n"
        "required y { on b -> z } required z { on power -> end } optional end }\n",
        "Change `never a` to `eventually not a`",
        "require Far: never (a and far and power)",
    ),
    "requirement beside a conflict": (
        "signal far, x require Item: whenever power: (power or far)\n"
        "require On: always (x or power) require Off: eventually not (x or power)\n",
        "Drop `power`",
        "require Far: eventually (power and not far)",
    ),
    "item that was put aside": (
        CLASH,
        "Remove Calm",
        "require Late: never power",
    ),
    "conflict told with another": (
        CLASH,
        "Remove Item",
        "require Also: always eventually (a and power)",
    ),
}


@pytest.mark.parametrize("harm", HARMS)
def test_a_distant_item_rules_out_a_fix(gilt: str, harm: str, tmp_path: Path) -> None:
    start, title, distant = HARMS[harm]
    assert title in titles(fixes_checked_both_ways(gilt, tmp_path, start + CROWD), "Item")
    text = start + CROWD + distant
    result = fixes_checked_both_ways(gilt, tmp_path, text)
    assert title not in titles(result, "Item")
    assert_fixes_work(gilt, tmp_path, text, result)


def test_the_last_conflict_hides_a_refuted_claim(gilt: str, tmp_path: Path) -> None:
    text = "signal a, far require On: always a require Off: eventually not a\nprove Far: never far"
    assert not titles(fixes_checked_both_ways(gilt, tmp_path, text), "Off")


def test_a_distant_conflict_hides_the_warning_that_a_fix_would_bring(
    gilt: str, tmp_path: Path
) -> None:
    text = "signal a, b require Quiet: never a require Item: whenever a: (a or b)\n"
    assert "Drop `a`" not in titles(fixes_checked_both_ways(gilt, tmp_path, text), "Item")
    text += "signal x require On: always x require Off: eventually not x"
    assert "Drop `a`" in titles(fixes_checked_both_ways(gilt, tmp_path, text), "Item")


def test_a_constant_is_also_the_bound_of_a_signal(gilt: str, tmp_path: Path) -> None:
    text = """const T = 3
        signal slot(1..T) signal level: 0..T
        event ask, ack
        require Fast: whenever ask: eventually ack within T
        prove Faster: whenever ask: eventually ack within 2
    """
    title = "Tighten 3 to 2"
    assert title in titles(fixes_checked_both_ways(gilt, tmp_path, text), "Faster")
    for distant in ("possible Far: eventually slot(3)", "possible Far: eventually (level > 2)"):
        assert title not in titles(
            fixes_checked_both_ways(gilt, tmp_path, text + distant), "Faster"
        )


@pytest.mark.parametrize("name", ["Tür", "门", "Tu\u0308r_2"])
def test_a_fix_may_bring_in_a_name_of_any_script(gilt: str, name: str, tmp_path: Path) -> None:
    text = f"""signal a, b, c require {name}: whenever a: b
        require Item: whenever a and c: b
        prove Claim by nothing: whenever a: eventually b
    """
    result = fixes_checked_both_ways(gilt, tmp_path, text)
    assert titles(result, "Item") == [f"Turn Item into a proof by {name}"]
    assert titles(result, "Claim") == [f"Add {name} to the premises"]


def test_a_fix_may_not_bring_in_the_first_unit(gilt: str, tmp_path: Path) -> None:
    text = """signal a, b, c require Far: whenever c and power: eventually b within 2
        require Long: always from a to b: duration >= 0s
        prove Claim: always from a to b: duration > 0s
    """
    for unit in ("", "s"):
        result = fixes_checked_both_ways(gilt, tmp_path, CROWD + text.replace("2", f"2{unit}"))
        assert any(title.startswith("Tighten") for title in titles(result, "Claim")) == bool(unit)


def test_a_fix_may_not_take_the_spec_past_a_limit(gilt: str, tmp_path: Path) -> None:
    text = """const T = 3
        signal slot(1..T), ask, ack
        require Slow: whenever ask: never ack for T
        prove Slower: whenever ask: never ack for 9
    """
    for spare, is_offered in [(99000, True), (99993, False)]:
        (result,) = check_texts(gilt, tmp_path, [f"{text} signal spare(1..{spare})"])
        assert ("Tighten 3 to 9" in titles(result, "Slower")) == is_offered


def subsystem(chance: random.Random, number: int) -> str:
    """A random spec under names of its own, but for one signal."""
    text = Writer(chance.randrange(1 << 20) * 4).spec().replace("a, b, c", "a, b")
    text = re.sub(r"\b([abefC]|R\d)\b", rf"\1_{number}", text)
    # Most random specs have no run.
    text = re.sub(r"(R[1-9]_\d+: )(?!chart)", rf"\1whenever a_{number}: ", text)
    return re.sub(r"\bc\b", "power", text)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_subsystems(gilt: str, seed: int, tmp_path: Path) -> None:
    chance = random.Random(seed)
    parts = [subsystem(chance, number) for number in range(3)]
    parts.insert(chance.randrange(4), CROWD if seed % 3 else "signal power\n")
    fixes_checked_both_ways(gilt, tmp_path, "".join(parts))


RESPONSE = "signal a{n}, b{n} require R{n}: whenever a{n} and {hub}: eventually b{n} "
FLOODS = {
    "conflict": "signal a{n} require R{n}: always (a{n} and {hub}) "
    "require S{n}: eventually not a{n}",
    "redundant": RESPONSE + "require S{n}: whenever a{n} and {hub}: b{n}",
    "never-triggered": RESPONSE + "require S{n}: never a{n} prove P{n}: eventually not a{n} "
    "possible Q{n}: eventually b{n}",
    "refuted": RESPONSE + "prove P{n} by R{n}: whenever a{n} and {hub}: b{n}",
}


@pytest.mark.parametrize("hub", ["power", "power{n}"])
@pytest.mark.parametrize("code", FLOODS)
def test_each_of_many_findings_gets_its_fixes(
    gilt: str, code: str, hub: str, tmp_path: Path
) -> None:
    """The limit on the text that fixes are tried on allows the whole spec for just 20 of them."""
    line = FLOODS[code].replace("{hub}", hub)
    hubs = ", ".join(dict.fromkeys(hub.format(n=n) for n in range(120)))
    padding = " or ".join(["used"] * 15000)
    items = "\n".join(line.format(n=n) for n in range(120))
    text = f"signal {hubs}\n{items}\nsignal used let long = {padding}\n"
    (result,) = check_texts(gilt, tmp_path, [text])
    assert [found["code"] for found in result["diagnostics"] if found["fixes"]] == [code] * 120
