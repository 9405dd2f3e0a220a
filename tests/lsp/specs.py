"""Small specs that the server's tests share."""

CONSISTENT = """\
signal request, grant

/// Every request is granted.
require Respond: whenever request: eventually grant

possible Busy: always eventually request
"""

CONFLICTING = """\
signal door

require Shut: never door
require Opens: eventually door
"""

# The pigeonhole principle, which no SAT solver proves for this many pigeons in any useful time.
HARD = """\
type Pigeon = 0..20
type Hole = 1..20
signal sits(Pigeon, Hole)
prove Crowded by nothing:
  (forall p in Pigeon: exists h in Hole: sits(p, h)) implies
    exists h in Hole: exists p in Pigeon: exists q in Pigeon where p < q: sits(p, h) and sits(q, h)
"""


def codes(diagnostics: list[dict]) -> list[str]:
    return sorted(diagnostic["code"] for diagnostic in diagnostics)
