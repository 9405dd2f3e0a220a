// A sketch is taken from one choice of the parameters that it shows by name, but has to be true of
// all. This tells, from the text alone, whether a part might fold differently for another choice.
#pragma once

#include "draw/sketch/quote.h"
#include "spec/spec.h"

// What stands in a part under no search, `always` or `eventually`, the bodies of its names
// included.
typedef struct Openness {
  bool varies;     // A test of a parameter, or a `formula` parameter that has no argument.
  bool has_events; // An event, or such a parameter.
} Openness;

// `item` is the one whose `formula` parameters have no arguments. It errs towards true.
Openness openness_of(const Spec *spec, const Ast *item, Naming naming, const Ast *node);
