// Where a context ends, as seen from a position inside it: the context around it, and the targets
// that are still to be found, one after another. The last one ends it. Finding an earlier one
// moves it to its next phase, and phases only advance, so a search needs one `until` for each.
// NULL is the whole run. Equal contexts are the same pointer.
#pragma once

#include "solve/lower/lowering.h"

typedef struct Move {
  const Formula *guard;
  const Context *phase; // The context as seen from the same position, if the guard holds there.
} Move;

struct Context {
  const Context *outer;
  const Search *searches;
  size_t search_count;
  // Where no move applies, these say that the position is the first one outside, and that it is
  // the last one inside and its interior is already outside.
  const Formula *ended, *closing;
  const Formula *moving; // Some move applies.
  const Move *moves;
  size_t move_count;
};

// The searches must live as long as the Logic.
const Context *context_until(Lowering *lowering, const Context *outer, const Search *searches,
                             size_t count);
// Ends before the first position with the atom `end`; if `closed`, at the point before that.
const Context *context_cut(Lowering *lowering, const Context *outer, const Formula *end,
                           bool closed);

const Formula *context_ended(Lowering *lowering, const Context *context);
const Formula *context_closing(Lowering *lowering, const Context *context);

// Gives a formula for a position at which the context is in this phase.
typedef const Formula *InPhase(void *data, const Context *phase);

// `inside`, or `outside` if the context has ended at this position.
const Formula *context_enter(Lowering *lowering, const Context *context, InPhase *inside,
                             void *data, bool outside);

typedef struct Scan {
  InPhase *target;
  InPhase *then; // NULL for true.
  void *data;
  bool otherwise;
} Scan;

// `then` at the first position of the context that has the target, or `otherwise` if none has.
// The context may have ended already.
const Formula *context_scan(Lowering *lowering, const Context *context, Scan scan);
