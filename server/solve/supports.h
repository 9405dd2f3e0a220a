// Remembers which variables each formula mentions, for formulas that are asked about again and
// again. A zeroed Supports is ready.
#pragma once

#include "base/arena.h"
#include "base/map.h"
#include "logic/formula.h"

typedef struct Supports {
  Arena arena;
  Map known;
  VECTOR(bool) listed; // By variable; all false between calls.
} Supports;

void supports_free(Supports *supports);
// Ordered by id, and owned by `supports`.
const Variables *supports_of(Supports *supports, const Formula *formula);
// As formula_support().
Variables supports_union(Supports *supports, const Formula *const *formulas, size_t count);
