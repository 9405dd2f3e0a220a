// Builds the observer of a formula. Searches and windows are followed by flags. What `always` asks
// of every point is checked at one point that the net picks freely, so a model checker, which tries
// every path, checks them all. Nothing like that works for `eventually`, so its operand must be one
// that a search can find.
#pragma once

#include "export/tina/net.h"
#include "solve/lower/lowering.h"

typedef struct Observer {
  Net *net;
  Lowering *lowering;   // For values in a context without points.
  const char *obstacle; // What cannot be observed, as a noun phrase; or NULL.
  bool is_full;         // The obstacle is the size of the net.
  size_t visits;        // To parts of formulas. A shared part is visited for each use.
} Observer;

// A point of the run: the moment at which a flag is set, or the start if it is NULL.
typedef struct Site {
  const Flag *now;
  const Ends *ends;
  bool want;
} Site;

// A Boolean combination of flags being set at some time. Given that the site is reached, it holds
// on every path of the net just if the formula has the wanted value there.
const Formula *observe(Observer *observer, const Formula *formula, Site site);
