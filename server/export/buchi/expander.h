// The ways in which one step can meet a term of the solver's alternating automaton. A set of terms
// is a diagram too, the conjunction of a test for each, so that subsets are implications.
#pragma once

#include "export/guards.h"
#include "solve/ltl/translate.h"

typedef struct Way {
  Node guard;
  Node promised;  // What must hold from the next step.
  Node postponed; // The `until`s among those that this step put off.
} Way;

typedef VECTOR(Way) Ways;

typedef struct Expander {
  Logic *logic;
  Guards *guards;
  const Budget *budget;
  Terms terms;
  Translator translator;
  Map stand_ins;   // By formula: the same with an atom for each comparison.
  Map meanings;    // By such an atom's variable: the comparison. By a made-up bit: an atom for it.
  Map ways;        // By term.
  Map memberships; // By term: its test in `sets`.
  Bdd sets;
  TermList members; // By family.
  VECTOR(Ways *) owned;
  bool failed;
} Expander;

// It must not move afterwards.
void expander_init(Expander *expander, Logic *logic, Guards *guards, const Budget *budget);
void expander_free(Expander *expander);

// The set of terms that stands for a formula without intervals or time.
Node expander_set_of(Expander *expander, const Formula *formula);
// The ways to meet all of a set, which the caller frees. No guard mentions a made-up bit.
Ways expander_ways(Expander *expander, Node set);
