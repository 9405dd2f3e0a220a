// The last guard against a wrong verdict: no run leaves the solver unless the evaluator agrees.
#pragma once

#include "logic/evaluate.h"
#include "solve/answer.h"

// Whether the run is well formed and satisfies them all.
Truth replay_run(const Run *run, const Formula *const *formulas, size_t count,
                 const Budget *budget);
// The answer, unless it has a run that is ill formed or breaks a formula: then it is freed, and the
// result is unknown for the given cause.
Answer answer_replayed(Answer answer, const Formula *const *formulas, size_t count,
                       UnknownCause if_wrong, const Budget *budget);
