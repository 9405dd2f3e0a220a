// Where subsystems wait for each other, whatever one does sets all the others going. But one that
// does all that is awaited of it again and again meets every such demand at once. A duty asks that
// of a tile, and stands in for the formulas that wait for it from outside.
#pragma once

#include "check/ask/oracle.h"
#include "check/ask/tiling.h"

// Gives each tile the duties that it can meet, and marks in `waits` the formulas that they are for.
// Returns a run of the duties and all other formulas, or NULL if none waits or no run was found.
Sample *duties_assign(Tiling *tiling, Oracle *oracle, bool *waits);
// A run of the tile's own formulas, with or without its duties, or NULL. The tile keeps it.
Sample *duties_run_of(const Tiling *tiling, Tile *tile, Oracle *oracle, bool with_duties);
