#include "solve/timed/anchor.h"

#include "solve/lower/ltl.h"

// The operand that is asked of a single point and in the whole rest of the run, if there is one.
static bool single_operand(const Formula *formula, bool positive, size_t *index) {
  switch (formula->kind) {
  case FORMULA_NOT:
  case FORMULA_AND:
  case FORMULA_OR:
    // The last, because that is where a claim puts its conclusion.
    for (*index = formula->operand_count - 1;
         *index && formula_is_one_step(formula->operands[*index]);)
      --*index;
    return formula->features & HAS_TEMPORAL;
  case FORMULA_EVENTUALLY:
    *index = 0;
    return positive && !formula->window;
  case FORMULA_INTERVAL:
    *index = formula->operand_count - 1;
    return formula->interval->end == END_NONE;
  default:
    return false;
  }
}

// NULL if the anchor would be at the point where the formula starts.
static const Formula *place_later(const Vocabulary *vocabulary, const Formula *formula,
                                  bool positive, bool has_moved) {
  Logic *logic = vocabulary->facts.logic;
  size_t index = 0;
  if (!formula_is_timed(formula) || !single_operand(formula, positive, &index))
    return has_moved
               ? (positive ? formula_and : formula_implies)(logic, vocabulary->anchor, formula)
               : NULL;
  has_moved |= formula->kind == FORMULA_EVENTUALLY || formula->kind == FORMULA_INTERVAL;
  const Formula *placed = place_later(vocabulary, formula->operands[index],
                                      positive != (formula->kind == FORMULA_NOT), has_moved);
  if (!placed)
    return NULL;
  const Formula **operands =
      memory_copy(formula->operands, formula->operand_count, sizeof *operands);
  operands[index] = placed;
  const Formula *result = formula_with_operands(logic, formula, operands);
  free(operands);
  return result;
}

bool anchors_later(const Vocabulary *vocabulary, const Formula *formula) {
  return place_later(vocabulary, formula, true, false) != NULL;
}

const Formula *anchored(const Vocabulary *vocabulary, const Formula *formula) {
  const Formula *later = place_later(vocabulary, formula, true, false);
  return later ? later : formula_and(vocabulary->facts.logic, vocabulary->anchor, formula);
}

void add_anchor_rules(const Vocabulary *vocabulary, Formulas *rules) {
  Logic *logic = vocabulary->facts.logic;
  const Formula *anchor = vocabulary->anchor;
  const Formula *spreads = formula_iff(logic, anchor, ltl_next(logic, anchor));
  const Formula *ends = formula_implies(
      logic, anchor, ltl_next(logic, ltl_always(logic, formula_not(logic, anchor))));
  VECTOR_PUSH(rules,
              ltl_always(logic, ltl_choose(logic, vocabulary->facts.instant, spreads, ends)));
}
