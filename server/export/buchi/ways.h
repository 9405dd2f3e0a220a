// The ways in which one step can meet a term.
#pragma once

#include "export/buchi/sets.h"
#include "export/guards.h"

typedef struct Way {
  Node guard;
  Node promised;  // The set that must hold from the next step.
  Node postponed; // The `until`s in it that this step put off.
} Way;

typedef VECTOR(Way) Ways;

// Joins the ways that ask the same of the future. Where two are open and one asks less, only that
// one stays open. False, with arbitrary ways left, if more than `most` would stay.
bool ways_simplify(Ways *ways, Guards *guards, const Sets *sets, size_t most);
