#include "logic/evaluate/condense.h"
#include "logic/evaluate/offsets.h"

Evaluator *evaluator_new(const Run *run, const Budget *budget) {
  Evaluator *evaluator = NEW(Evaluator);
  *evaluator = (Evaluator){run, budget, run->step_count - run->loop};
  return evaluator;
}

static void forget(Evaluator *evaluator) {
  store_free(&evaluator->kept);
  store_free(&evaluator->bounded);
  store_free(&evaluator->points);
  *evaluator = (Evaluator){evaluator->run, evaluator->budget, evaluator->period};
}

void evaluator_delete(Evaluator *evaluator) {
  if (evaluator)
    forget(evaluator);
  free(evaluator);
}

// What was worked out after a failure is arbitrary, and must not serve the next question.
static bool succeeded(Evaluator *evaluator) {
  if (!evaluator->failed)
    return true;
  forget(evaluator);
  return false;
}

static Truth truth_of(Evaluator *evaluator, bool value) {
  return !succeeded(evaluator) ? TRUTH_UNKNOWN : value ? TRUTH_TRUE : TRUTH_FALSE;
}

static bool holds_without_points(Evaluator *evaluator, const Formula *formula, Context context) {
  size_t holding = 0;
  switch (formula->kind) {
  case FORMULA_TRUE:
    return true;
  case FORMULA_NOT:
    return !context_holds(evaluator, formula->operands[0], context);
  case FORMULA_AND:
  case FORMULA_OR:
  case FORMULA_IFF:
    for (size_t i = 0; i < formula->operand_count; i++)
      holding += context_holds(evaluator, formula->operands[i], context);
    return formula->kind == FORMULA_AND  ? holding == formula->operand_count
           : formula->kind == FORMULA_OR ? holding > 0
                                         : holding != 1;
  case FORMULA_INTERVAL:
  case FORMULA_DURING:
    return scope_holds(evaluator, formula, context);
  case FORMULA_DURATION:
    return relation_holds(formula->duration->relation, -rational_sign(formula->duration->time));
  default:
    return false;
  }
}

bool context_holds(Evaluator *evaluator, const Formula *formula, Context context) {
  if (!context.no_points)
    return formula_is_timed(formula)
               ? timed_holds(evaluator, formula, context)
               : steps_hold(evaluator, formula, context.start.position, context_end_step(context));
  MapKey key = key_pair(formula->id, TOPIC_NO_POINTS);
  size_t value = 0;
  if (!map_get_index(&evaluator->kept.map, key, &value)) {
    value = holds_without_points(evaluator, formula, context);
    map_put_index(&evaluator->kept.map, key, value);
  }
  return value;
}

bool context_find(Evaluator *evaluator, const Formula *formula, bool value, Context context,
                  const Window *window, Cut *found) {
  Context part = window ? scope_window(evaluator, context, window) : context;
  if (part.no_points)
    return false;
  if (formula_is_timed(formula))
    return timed_find(evaluator, formula, value, context_from(context, part.start),
                      context_end(part), found);
  size_t position =
      steps_find(evaluator, formula, value, part.start.position, context_end_step(context));
  *found = cut_before(position == part.start.position ? part.start : point_at(position));
  return position < context_end_step(part);
}

Truth evaluator_in(Evaluator *evaluator, const Formula *formula, Context context) {
  return truth_of(evaluator, context_holds(evaluator, formula, context));
}

Truth evaluator_at(Evaluator *evaluator, const Formula *formula, size_t step) {
  if (evaluator->budget && budget_is_cancelled(evaluator->budget))
    return TRUTH_UNKNOWN;
  // Timed formulas cost far more for each step than it costs to leave steps out.
  Run *condensed =
      !step && formula_is_timed(formula) ? condense_for(evaluator->run, formula) : NULL;
  if (!condensed)
    return evaluator_in(evaluator, formula, context_from(context_whole(), point_at(step)));
  Truth truth = evaluate(formula, condensed, evaluator->budget);
  run_delete(condensed);
  return truth;
}

Truth evaluate(const Formula *formula, const Run *run, const Budget *budget) {
  Evaluator *evaluator = evaluator_new(run, budget);
  Truth truth = evaluator_at(evaluator, formula, 0);
  evaluator_delete(evaluator);
  return truth;
}

Truth evaluator_find(Evaluator *evaluator, const Formula *formula, bool value, Context context,
                     const Window *window, Point *found) {
  Cut cut;
  if (!context_find(evaluator, formula, value, context, window, &cut))
    return truth_of(evaluator, false);
  Context part = window ? scope_window(evaluator, context, window) : context;
  *found = cut.after ? timed_point_after(evaluator, formula, context, cut, context_end(part))
                     : cut.point;
  return truth_of(evaluator, true);
}

Rational evaluator_time(Evaluator *evaluator, Point point) {
  Rational time = clock_time(evaluator, point);
  return succeeded(evaluator) ? time : RATIONAL_INVALID;
}

bool evaluator_critical_delays(Evaluator *evaluator, const Formula *formula, Delays *delays) {
  Offsets kinds[] = {offsets_of(evaluator, formula, OFFSETS_START),
                     offsets_of(evaluator, formula, OFFSETS_LENGTH)};
  for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
    for (size_t i = 0; i < kinds[kind].count; i++)
      if (rational_sign(kinds[kind].items[i]) >= 0)
        VECTOR_PUSH(delays, kinds[kind].items[i]);
  return succeeded(evaluator);
}

ScopeTrace evaluator_scope(Evaluator *evaluator, const Formula *formula, Context context,
                           Point *landings) {
  ScopeTrace trace = scope_follow(evaluator, formula, context, landings);
  return succeeded(evaluator) ? trace : (ScopeTrace){SCOPE_UNKNOWN};
}

bool evaluator_threads(Evaluator *evaluator, const Chart *chart, size_t position, const bool *held,
                       ThreadStep *step) {
  threads_move(evaluator, chart, position, held, step);
  return succeeded(evaluator);
}
