// The latest samples of one analysis, filed under the variables that move in them. A zeroed Pool is
// empty and ready.
#pragma once

#include "check/ask/sample.h"

typedef struct Pool {
  Map shelves;
  size_t added;
} Pool;

typedef VECTOR(Sample *) Samples;

// `near` is the run that the question was put beside, or NULL. Retains the sample.
void pool_add(Pool *pool, const Sample *near, Sample *sample);
// A few samples in which some of the variables move. The caller frees the vector.
Samples pool_candidates(const Pool *pool, const Sample *near, const Variables *variables);
void pool_free(Pool *pool);
