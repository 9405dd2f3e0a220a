// A locator names a moment ahead, such as "the next ack in this interval". At each position exactly
// one of its guards holds, and says that the moment is this position's start, that it never comes,
// or which locator names it from the next position on. Equal locators are the same pointer.
#pragma once

#include "solve/lower/context.h"

typedef struct Locator Locator;

typedef struct Handover {
  const Formula *guard;
  const Locator *next; // The locator itself, or an older one.
} Handover;

struct Locator {
  const Formula *found, *lost;
  const Handover *handovers;
  size_t handover_count;
  const Formula *arrives; // The moment comes.
};

typedef struct Locators {
  Logic *logic;
  Arena arena;
  Map known;
} Locators;

void locators_free(Locators *locators);

typedef struct Sought {
  InPhase *condition;
  void *data;
  bool or_the_end; // The context's end counts as found, rather than as lost.
} Sought;

// The first position of the context with the condition. The context may have ended already.
const Locator *locator_first(Locators *locators, Lowering *lowering, const Context *context,
                             Sought sought);
// What `locator` names from the next position.
const Locator *locator_from_next(Locators *locators, const Locator *locator);
