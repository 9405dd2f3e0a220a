// The inside of a Lowering, shared by the files of this folder and by the timed solver.
//
// A formula is rewritten at a Place. For untimed formulas only the context matters and the result
// is exact. The timed solver cuts a run into positions, each a point followed by an open stretch
// (its interior) unless it is an instant, and asks for LTL that implies the wanted truth value
// throughout one of those two layers.
#pragma once

#include "base/map.h"
#include "solve/lower/lower.h"

typedef struct Context Context;

typedef enum Layer { LAYER_POINT, LAYER_INTERIOR } Layer;

// A formula under `always` is asked of many points.
enum { MANY_POINTS = 0, FIRST_POINT = 1 };

typedef struct Place {
  const Context *context; // NULL for the whole run. The position lies inside it.
  bool want;
  Layer layer;
  uint64_t point; // Names the only point at which the formula is asked, or is MANY_POINTS.
} Place;

typedef struct TimeHooks {
  void *data;
  const Formula *instant;   // The position has no interior.
  const Formula *continued; // The position is not the first of its step.
  // Rewrites `during`, `duration`, or `eventually` with a window.
  const Formula *(*bounded)(void *data, const Formula *formula, Place place);
  // Whether the delay to the search's first target lies in its window.
  const Formula *(*in_window)(void *data, const Search *search, Place place);
} TimeHooks;

struct Lowering {
  Logic *logic;
  TimeHooks time; // Zeroed if there is no time.
  const Budget *budget;
  bool failed; // Results are meaningless from here on, and everything is forgotten at the end.
  unsigned work;
  Arena arena;
  Map results, contexts;
};

// Rewrites a formula for the whole run. NULL on failure.
const Formula *lower_root(Lowering *lowering, const Formula *formula, const Budget *budget);
const Formula *lower_at(Lowering *lowering, const Formula *formula, Place place);
const Formula *lower_exactly(Lowering *lowering, const Formula *untimed, const Context *context);
// Counts a piece of work; false once the lowering has failed.
bool lowering_proceeds(Lowering *lowering);

// The position has an interior, and that lies inside the context.
const Formula *lower_has_interior(Lowering *lowering, const Context *context);
// `point`, and `interior` if the position has one in the context.
const Formula *lower_both_layers(Lowering *lowering, const Context *context, const Formula *point,
                                 const Formula *interior);

MapKey place_key(Place place, const Formula *formula, uint64_t detail);
// The first point of a later position, found from `place` by the `index`th search of `formula`.
Place place_found(Place place, const Formula *formula, size_t index);
