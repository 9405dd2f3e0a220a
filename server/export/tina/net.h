// An observer, in the terms of section IV of "A Timed Graphical Interval Logic": flags, each of
// which is set at most once, and the transitions that set them.
#pragma once

#include "export/guards.h"
#include "export/identifiers.h"

typedef struct Flag {
  const char *name;
  const struct Flag *implied; // A flag that is always set before this one, or NULL.
  const Formula *is_ever_set; // For properties.
} Flag;

// Flags, of which any one ends something. Lists share their tails.
typedef struct Ends {
  const Flag *flag;
  bool lags; // This or an outer one is set only once time has moved on past the end.
  const struct Ends *outer;
} Ends;

typedef enum Timing {
  TIMING_AT,       // Exactly `delay` after it is enabled.
  TIMING_PAST,     // Later than that, but before anything else happens.
  TIMING_ANY_TIME, // Whenever it likes, if at all.
} Timing;

typedef struct Transition {
  const Flag *sets;
  const Flag *needs; // NULL for none.
  const Ends *unless;
  Node guard; // On the system's signals and events.
  Timing timing;
  Rational delay;
  bool first; // It goes before those that are not. Otherwise, earlier transitions go first.
} Transition;

// Zeroed but for the Logic, it is ready.
typedef struct Net {
  Logic *logic;
  Arena arena;
  Guards guards;
  VECTOR(Transition) transitions;
  Map flags_by_formula;
  Identifiers names;
} Net;

void net_free(Net *net);
// Adds the transition, and returns a new flag for it to set: "found_b", then "found_b_2".
const Flag *net_add(Net *net, const char *name, Transition transition);
const Ends *net_ends(Net *net, const Flag *flag, bool lags, const Ends *outer);
// The flag whose `is_ever_set` this is, or NULL.
const Flag *net_flag_of(const Net *net, const Formula *formula);
