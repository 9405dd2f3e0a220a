// Questions about a goal and the part of the spec around it, less the item `without`, which may be
// NULL. They mean what those of judge.h mean, but do not write out a large spec if they can help
// it.
#pragma once

#include "check/judge.h"

// The reply has no core.
Reply around_ask(Judge *judge, const Formula *goal);
// The same, but it need not have a run either if the judge skips runs.
Reply around_ask_claim(Judge *judge, const Formula *goal);
AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without);
AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed);
// The same for the instances of the patcher's first formulas.
AnswerKind around_explain_among(Judge *judge, const Formula *goal, Patcher *patcher,
                                const Instances *given, Instances *needed);
