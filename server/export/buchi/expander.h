// Finds the ways in which one step can meet a term of the solver's alternating automaton.
#pragma once

#include "export/buchi/ways.h"
#include "solve/ltl/translate.h"

typedef struct Expander {
  Logic *logic;
  Guards *guards;
  const Budget *budget;
  Terms terms;
  Translator translator;
  Map stand_ins; // By formula: the same with an atom for each comparison.
  Map meanings;  // By such an atom's variable: the comparison. By a made-up bit: an atom for it.
  Map ways;      // By term.
  Sets sets;
  VECTOR(Ways *) owned;
  size_t room; // For ways, in those lists.
  bool failed;
} Expander;

// It must not move afterwards.
void expander_init(Expander *expander, Logic *logic, Guards *guards, const Budget *budget);
void expander_free(Expander *expander);

// The set of terms that stands for a formula without intervals or time.
Node expander_set_of(Expander *expander, const Formula *formula);
// The ways to meet all of a set, which the caller frees. No guard mentions a made-up bit.
Ways expander_ways(Expander *expander, Node set);
