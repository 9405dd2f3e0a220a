// Remembers what each formula is but for the names of its variables. A zeroed Shapes is ready.
#pragma once

#include "base/arena.h"
#include "base/map.h"
#include "logic/formula.h"

typedef struct Shapes {
  Arena arena;
  Map by_formula;
} Shapes;

void shapes_free(Shapes *shapes);
// See fingerprint_of_shape(). NULL if the formula is too large.
const Fingerprint *shapes_get(Shapes *shapes, const Formula *formula, const Variables *support);
