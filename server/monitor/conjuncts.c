#include "monitor/conjuncts.h"

#include "base/map.h"

typedef struct Splitter {
  Logic *logic;
  Map seen;
  Formulas *conjuncts;
} Splitter;

// Splits `formula`, or its negation, or `always` of either.
static void split(Splitter *splitter, const Formula *formula, bool negated, bool always) {
  if (!map_add(&splitter->seen, key_pair(formula->id, negated * 2U + always)))
    return;
  if (formula->kind == FORMULA_NOT) {
    split(splitter, formula->operands[0], !negated, always);
  } else if (negated && formula->kind == FORMULA_EVENTUALLY && !formula->window) {
    split(splitter, formula->operands[0], true, true);
  } else if (formula->kind == (negated ? FORMULA_OR : FORMULA_AND) &&
             !formula_is_one_step(formula)) {
    for (size_t i = 0; i < formula->operand_count; i++)
      split(splitter, formula->operands[i], negated, always);
  } else {
    const Formula *own = negated ? formula_not(splitter->logic, formula) : formula;
    VECTOR_PUSH(splitter->conjuncts, always ? formula_always(splitter->logic, own, NULL) : own);
  }
}

void conjuncts_add(Logic *logic, const Formula *formula, Formulas *conjuncts) {
  Splitter splitter = {logic, .conjuncts = conjuncts};
  split(&splitter, formula, false, false);
  map_free(&splitter.seen);
}
