// Formulas that share no signal can be solved apart, and their runs played side by side. All events
// count as one signal, since a step has room for only one.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

// Each part lists ascending positions; the parts are ordered by their first.
typedef VECTOR(Indices) Split;

Split split_formulas(Supports *supports, const Formula *const *formulas, size_t count);
// The same, but each event counts by itself.
Split split_by_variables(Supports *supports, const Formula *const *formulas, size_t count);
enum { SPLIT_USUAL_TIE = 16 };
// The same, but parts may share a variable that more than `most_tied` formulas mention.
Split split_loosely(Supports *supports, const Formula *const *formulas, size_t count,
                    size_t most_tied);
void split_free(Split *split);

typedef struct Strand {
  const Run *run;
  bool rigid; // Its formulas can tell when a step is repeated.
} Strand;

bool split_is_rigid(const Formula *formula);
// One run over `variables`, which are ordered by id, with plain durations. NULL if the loops of
// the rigid strands fall into step only after a very long time.
Run *split_join(const Strand *strands, size_t count, const Variables *variables);
