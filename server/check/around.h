// Questions about a goal and the part of the spec around it, less the item `without`, which may be
// NULL. They mean what those of judge.h mean, but do not write out a large spec if they can help
// it.
#pragma once

#include "check/judge.h"

// Cores are in instances' indices. A satisfiable reply may lack its run unless that is needed.
Reply around_ask(Judge *judge, const Formula *goal, bool needs_run);
AnswerKind around_decide(Judge *judge, const Formula *goal, const Item *without);
AnswerKind around_explain(Judge *judge, const Formula *goal, const Item *without,
                          Instances *needed);
// Unsatisfiable if all of the item follows from the others, of which `needed` is a minimal set.
AnswerKind around_explain_item(Judge *judge, const Item *item, Instances *needed);
// As around_explain(), from just the first members of a group that has a patcher.
AnswerKind around_explain_among(Judge *judge, const Formula *goal, const Group *group, size_t count,
                                Instances *needed);
