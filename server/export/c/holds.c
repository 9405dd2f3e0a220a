// `eventually (always f for T) within W` needs two clocks: one for W, and one for the present try.
// But in a context without end it says that, at a delay in W + T, f has just held for T; and one
// timer for the whole monitor can tell that.
#include "export/c/tables.h"
#include "monitor/connective.h"
#include "monitor/timed/duty.h"

typedef struct Rewriter {
  CTables *tables;
  Map done;
} Rewriter;

// The `eventually not f within T` of an `always f for T`, or NULL.
static const Formula *lapse_in(const Formula *operand) {
  const Formula *lapse = operand->kind == FORMULA_NOT ? operand->operands[0] : NULL;
  bool fits = lapse && lapse->kind == FORMULA_EVENTUALLY && lapse->window &&
              formula_is_one_step(lapse->operands[0]) && lapse->window->end != WINDOW_ENDLESS &&
              rational_sign(lapse->window->low) == 0;
  return fits ? lapse : NULL;
}

static const Formula *rewrite_hold(CTables *tables, const Formula *formula, const Formula *lapse) {
  Logic *logic = tables->referee.logic;
  Window later =
      formula->window ? *formula->window : (Window){RATIONAL_ZERO, RATIONAL_ZERO, WINDOW_ENDLESS};
  later.low = rational_add(later.low, lapse->window->high);
  later.high =
      later.end == WINDOW_ENDLESS ? later.low : rational_add(later.high, lapse->window->high);
  if (!ticks_hold(later.low) || !ticks_hold(later.high))
    return formula;
  const Formula *condition = formula_not(logic, lapse->operands[0]),
                *held = logic_fresh_atom(logic);
  CHold hold = {c_proposition(tables, condition), 0, ticks_of(lapse->window->high),
                lapse->window->end == WINDOW_CLOSED};
  hold.held = c_proposition(tables, held);
  VECTOR_PUSH(&tables->holds, hold);
  // The first conjunct is implied, but fails sooner.
  return formula_and(logic, formula_eventually(logic, condition, formula->window),
                     formula_eventually(logic, held, &later));
}

static const Formula *rewrite(Rewriter *rewriter, const Formula *formula, bool positive) {
  bool keeps_context = formula->kind == FORMULA_EVENTUALLY ||
                       (formula_is_connective(formula) && formula->kind != FORMULA_IFF) ||
                       (formula->kind == FORMULA_INTERVAL && formula->interval->end == END_NONE);
  if (!formula_is_timed(formula) || !keeps_context)
    return formula;
  const Formula *result = map_get(&rewriter->done, key_pair(formula->id, positive));
  if (result)
    return result;
  const Formula *lapse =
      formula->kind == FORMULA_EVENTUALLY ? lapse_in(formula->operands[0]) : NULL;
  if (lapse && positive) {
    result = rewrite_hold(rewriter->tables, formula, lapse);
  } else {
    Formulas operands = {0};
    for (size_t i = 0; i < formula->operand_count; i++)
      VECTOR_PUSH(&operands, rewrite(rewriter, formula->operands[i],
                                     positive != (formula->kind == FORMULA_NOT)));
    result = formula_with_operands(rewriter->tables->referee.logic, formula, operands.items);
    VECTOR_FREE(&operands);
  }
  map_put(&rewriter->done, key_pair(formula->id, positive), result);
  return result;
}

const Formula *c_holds_rewrite(CTables *tables, const Formula *formula) {
  Rewriter rewriter = {tables};
  const Formula *result = rewrite(&rewriter, formula, true);
  map_free(&rewriter.done);
  return result;
}
