// A short cut for large sets of formulas, whose cost does not depend on their size. It solves the
// goal with the few formulas around it, lays that run over a run of them all, and adds those that
// break, until none does.
#pragma once

#include "check/ask/backdrop.h"
#include "check/ask/lemmas.h"
#include "check/ask/oracle.h"

typedef struct Patcher Patcher;

// Takes the formulas, and retains `run`, which satisfies them. All work waits for the first
// question.
Patcher *patcher_new(Formulas formulas, Sample *run);
void patcher_delete(Patcher *patcher);

// Unknown if the short cut does not apply. A core is in positions of the formulas. A run is a patch
// on the reply's backdrop, which lives as long as the patcher. `is_claim` tells that there may well
// be none.
Reply patcher_answer(Patcher *patcher, Oracle *oracle, const Formula *goal, Chosen chosen,
                     bool is_claim);
// Takes the lemma's premises.
void patcher_add_lemma(Patcher *patcher, Lemma lemma);
// Whether it has room for the run of a question that it could not answer, as another backdrop.
bool patcher_wants_run(const Patcher *patcher);
void patcher_learn(Patcher *patcher, Oracle *oracle, const Run *run);
