// Reads a time Petri net with priorities from Tina's .net text, and plays it along a run.
#pragma once

#include "logic/run.h"

typedef struct Petri Petri;

// NULL if the net has more than 64 places or transitions.
Petri *petri_read(const char *text);
void petri_delete(Petri *net);
// How many transitions, other than the system's, may fire at any time or never.
size_t petri_free_choices(const Petri *net);

// The system fires once for each step of the run but the first, at the step's start: the step's
// event, or another transition, and the signal places change with it. Durations are whole, the
// first step has no event and the last is the loop. Tries every time for the free choices, in
// quarters, and returns whether the property in the net's header holds on all those paths. With
// `late`, a transition without a deadline waits until a priority forces it.
bool petri_property_holds(const Petri *net, const Run *run, bool late);
