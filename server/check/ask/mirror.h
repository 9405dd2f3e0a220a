// Subsystems that play the same part in a question can often all do the same. So one of each kind
// is solved, and the others copy it. That is only a guess, which the caller has to evaluate.
#pragma once

#include "check/ask/shapes.h"
#include "solve/answer.h"
#include "solve/supports.h"

typedef struct Mirror {
  Variables variables; // Of the question.
  size_t *models;      // For each, the rank of the first that plays the same part.
  Indices kept;        // The formulas over models alone. Empty unless they are at most half.
} Mirror;

Mirror mirror_new(Shapes *shapes, Supports *supports, const Formulas *formulas,
                  const Budget *budget);
void mirror_free(Mirror *mirror);
// A run in which each variable does what its model does in the given one. The caller deletes it.
Run *mirror_run(const Mirror *mirror, const Run *run);
