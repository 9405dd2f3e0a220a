// Cuts a large set of formulas into tiles, such as the subsystems of a plant. Two variables lie in
// one tile if several formulas mention both; one that is widely shared lies in none. A formula over
// several tiles is a link.
#pragma once

#include "check/ask/sample.h"
#include "check/ask/users.h"

typedef struct Tile {
  Indices own, links;
  Formulas duties; // See duties.h.
  Sample *runs[2]; // Of its own formulas, and of those with the duties. Its owner finds them.
} Tile;

typedef VECTOR(Tile *) Tiles;

typedef struct Tiling {
  const Users *users;
  Tiles all;
  Map by_variable;
} Tiling;

// The users must outlive it. Incomplete if the budget is cancelled.
Tiling tiling_new(const Users *users, const Budget *budget);
void tiling_free(Tiling *tiling);

// Each once. The caller frees the vector.
Tiles tiling_touched(const Tiling *tiling, const Formula *formula);
