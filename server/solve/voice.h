// The parts of a question that are solved apart, and then played together.
#pragma once

#include "base/budget.h"
#include "logic/formula.h"
#include "logic/run.h"

typedef struct Voice {
  Run *run; // Of its formulas.
  Formulas formulas;
} Voice;

typedef VECTOR(Voice) Voices;

void voices_free(Voices *voices);
// How many, from the first on, have formulas that hold on the run. None if it is ill formed.
size_t voices_satisfied(const Voice *voices, size_t count, const Run *run, const Budget *budget);

// May give NULL.
typedef Run *PlayTogether(const Run *const *runs, size_t count, const Variables *variables);

// A run of them all that has been replayed, or NULL. A voice that breaks may have needed its turn
// first, so gets it in the next try.
Run *voices_play(Voices *voices, PlayTogether *play, const Variables *variables,
                 const Budget *budget);
