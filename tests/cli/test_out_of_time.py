"""What is said when a check runs out of time, or past a limit, is still true."""

import pytest

SEATED = "(forall p in 0..20: exists h in 1..20: sits(p, h))"
APART = """(forall h in 1..20: forall p in 0..20: forall q in 0..20 where p < q:
  not (sits(p, h) and sits(q, h)))"""


def test_there_may_be_more_conflicts(shell):
    text = (
        "signal sits(0..20, 1..20), a\nrequire Low: never a require High: a\n"
        f"require Seated: a or {SEATED} require Apart: {APART}"
    )
    entry = shell.checked(text, "--budget", "2", "--verdicts-only")
    found = {each["code"]: each["message"] for each in entry["diagnostics"]}
    assert found["conflict"].startswith("High conflicts with Low")
    assert found["undecided"].startswith("It is not known whether there are other or smaller")


def test_a_set_that_may_not_be_minimal_says_so(shell):
    def spec(rest: str) -> str:
        return (
            f"signal sits(0..20, 1..20), a, b\nrequire Seated: b implies {SEATED}\n"
            f"require Rest: a implies b and {rest}\nrequire Off: not a or not b\npossible On: a"
        )

    for rest, is_known in (("true", True), (APART, False)):
        [found] = shell.checked(spec(rest), "--budget", "2", "--verdicts-only")["diagnostics"]
        assert (found["code"], found["involves"]) == ("impossible", ["Rest", "Off"])
        assert found["message"].endswith("whether it takes all of them.") != is_known


@pytest.mark.parametrize(("bound", "is_blamed"), [(4, True), (4 * 10**18, False)])
def test_no_conjunct_is_blamed_for_want_of_an_answer(shell, bound, is_blamed):
    """The larger bound overflows beside the small one, so its question fails on any machine."""
    timed = f"(whenever p: eventually q within {bound}) and eventually p and never q for 0.000001"
    entry = shell.checked(f"signal a, p, q\nrequire Both: (a and {timed}) and not a")
    [found] = entry["diagnostics"]
    assert found["code"] == "unsatisfiable"
    if is_blamed:
        assert "and `not a`" in found["message"]
    else:
        assert found["message"] == "No system can satisfy Both: it contradicts itself."
