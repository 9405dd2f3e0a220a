// Cuts a large set of formulas into tiles, such as the subsystems of a plant. Two variables lie in
// one tile if several formulas mention both; a formula over several tiles is a link. All events and
// all that is timed share a tile, so that runs of different tiles can always be played side by
// side.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

typedef struct Tiling {
  Supports *supports;
  size_t *parents; // A forest over variable ids, and one more node that stands for the clock.
  size_t clock;
  Map variables; // Those of the formulas.
} Tiling;

Tiling tiling_new(Logic *logic, Supports *supports, const Formulas *formulas);
void tiling_free(Tiling *tiling);

// The tiles that the formula touches, each once, named by numbers up to `clock`. The caller frees
// the vector.
Indices tiling_touched(Tiling *tiling, const Formula *formula);
// Makes one tile of them.
void tiling_join(Tiling *tiling, const Formula *formula);
