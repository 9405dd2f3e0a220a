// How runs of a few variables, patches, are laid over one run of many. A patch decides its own
// variables and, unless it is laid by the clock, the durations.
#pragma once

#include "logic/run.h"
#include "solve/supports.h"

typedef enum Laying {
  LAYING_IN_STEP,
  // The run has events. They come on odd steps, and those of a patch on even ones.
  LAYING_SPREAD,
  // It has events and is long, so a patch would have to repeat itself many times. It stands still
  // for a fixed number of steps at its start and in its loop, and a patch plays there.
  LAYING_IN_TURNS,
  // Both keep their timing. A patch adds steps, which only charts and `X` can tell.
  LAYING_BY_CLOCK,
} Laying;

typedef struct Underlay {
  Run *run;
  Laying laying;
  const Rational *times; // Of its steps, by the clock.
  Arena arena;
} Underlay;

// A patch, made to fit.
typedef struct Fit {
  Run *run;          // NULL if it cannot be. The caller deletes it.
  size_t step_count; // About how many steps a formula has to be evaluated on.
} Fit;

// Copies the run.
Underlay underlay_new(const Run *run, bool by_clock);
void underlay_free(Underlay *underlay);

Fit underlay_fit(const Underlay *underlay, const Run *patch);
// Whether the patch may change what the variable does.
bool underlay_differs(const Underlay *underlay, Fit fit, const Variable *variable);

// The caller deletes these, and each is NULL if it would be too long.
// The two together; it need not list what stays idle.
Run *underlay_whole(const Underlay *underlay, Fit fit);
// A run on which the formulas have the values that they have on the whole.
Run *underlay_part(const Underlay *underlay, Fit fit, Supports *supports, const Formulas *formulas);
// A patch that goes through its steps once, and then does as the run does. NULL unless it is laid
// in step.
Run *underlay_resume(const Underlay *underlay, const Run *patch);
