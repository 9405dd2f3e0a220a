"""What is said when a check runs out of time is still true."""

SEATED = "(forall p in 0..20: exists h in 1..20: sits(p, h))"
APART = """(forall h in 1..20: forall p in 0..20: forall q in 0..20 where p < q:
  not (sits(p, h) and sits(q, h)))"""


def messages(shell, items: str) -> dict[str, str]:
    text = f"signal sits(0..20, 1..20), a\n{items}"
    entry = shell.checked(text, "--budget", "2", "--verdicts-only")
    return {found["code"]: found["message"] for found in entry["diagnostics"]}


def test_there_may_be_more_conflicts(shell):
    found = messages(
        shell,
        f"require Low: never a require High: a\n"
        f"require Seated: a or {SEATED} require Apart: {APART}",
    )
    assert found["conflict"].startswith("High conflicts with Low")
    assert found["undecided"].startswith("It is not known whether there are other or smaller")


def test_no_conjunct_is_blamed_for_want_of_an_answer(shell):
    found = messages(shell, f"require Both: (a and {SEATED} and {APART}) and not a")
    assert found["unsatisfiable"] == "No system can satisfy Both: it contradicts itself."
