#include "draw/story/notation.h"
#include "draw/story/teller.h"

#include <string.h>

enum { MOST_QUESTIONS = 200000, MOST_MARKS = 7, MOST_TRIES = 200 };

bool teller_has_value(Teller *teller, const Formula *formula, bool value, Context context) {
  return teller->questions_left-- > 0 &&
         evaluator_in(teller->evaluator, formula, context) == (value ? TRUTH_TRUE : TRUTH_FALSE);
}

// What is said of a whole interval joins its mark. A long story keeps its start and its end.
void teller_mark(Teller *teller, Mark mark) {
  Story *story = &teller->story;
  Mark *last = story->marks.count ? &VECTOR_LAST(&story->marks) : NULL;
  if (last && last->kind == SHAPE_INTERVAL && mark.kind != SHAPE_INTERVAL &&
      !point_compare(last->start, mark.start) && !point_compare(last->end, mark.end)) {
    last->note = arena_format(teller->arena, "%s: %s", last->note, mark.note);
    return;
  }
  if (story->marks.count == MOST_MARKS) {
    Mark *dropped = &story->marks.items[MOST_MARKS / 2];
    memmove(dropped, dropped + 1, (--story->marks.count - MOST_MARKS / 2) * sizeof mark);
  }
  VECTOR_PUSH(&story->marks, mark);
}

void teller_mark_point(Teller *teller, Point point, const char *note) {
  teller_mark(teller, (Mark){SHAPE_POINT, 0, point, point, note});
}

const char *teller_text(Teller *teller, const Formula *formula, bool value) {
  return notation_formula(teller->arena, formula, value, teller->has_units);
}

const char *teller_window(Teller *teller, const Window *window) {
  return arena_format(teller->arena, "the window %s",
                      notation_window(teller->arena, window, teller->has_units));
}

const char *teller_absence(Teller *teller, const Formula *formula, const Window *window) {
  bool negated = formula->kind == FORMULA_NOT || formula->kind == FORMULA_COMPARE;
  const char *subject = teller_text(teller, formula, !negated);
  if (formula->operand_count > 1 ||
      (formula->kind == FORMULA_NOT && formula->operands[0]->operand_count))
    subject = arena_format(teller->arena, "(%s)", subject);
  bool occurs = formula_is_lone_event(formula);
  if (!window)
    return arena_format(teller->arena, "%s %s", subject,
                        negated  ? "stays true"
                        : occurs ? "never occurs"
                                 : "never holds");
  return arena_format(teller->arena, "%s %s %s", subject,
                      negated  ? "holds throughout"
                      : occurs ? "does not occur in"
                               : "is false throughout",
                      notation_window(teller->arena, window, teller->has_units));
}

static bool decides_alone(const Formula *junction, bool value) {
  return value == (junction->kind == FORMULA_OR);
}

// Whether there is something to tell: no trigger lies idle, and no weak search fails.
static bool is_exercised(Teller *teller, const Formula *formula, bool value, Context context) {
  if (teller->questions_left-- <= 0 || formula_is_one_step(formula))
    return true;
  if (formula->kind == FORMULA_NOT)
    return is_exercised(teller, formula->operands[0], !value, context);
  if (formula->kind == FORMULA_INTERVAL) {
    ScopeTrace trace = evaluator_scope(teller->evaluator, formula, context, NULL);
    return trace.outcome == SCOPE_BODY
               ? is_exercised(teller, formula->interval->body, value, trace.body)
               : !value;
  }
  if (formula->kind != FORMULA_AND && formula->kind != FORMULA_OR)
    return true;
  bool exercised = false;
  for (size_t i = 0; i < formula->operand_count; i++) {
    const Formula *operand = formula->operands[i];
    if (!teller_has_value(teller, operand, value, context))
      continue;
    if (formula_is_one_step(operand) && decides_alone(formula, value))
      return false;
    exercised |= !formula_is_one_step(operand) && is_exercised(teller, operand, value, context);
  }
  return exercised;
}

// Of the temporal operands with the value, the last that is exercised: what `implies` leads to.
static const Formula *main_operand(Teller *teller, const Formula *junction, bool value,
                                   Context context) {
  const Formula *chosen = NULL;
  bool first_will_do = junction->kind == FORMULA_AND;
  for (size_t i = 0; i < junction->operand_count; i++) {
    const Formula *operand =
        junction->operands[first_will_do ? i : junction->operand_count - 1 - i];
    if (formula_is_one_step(operand) || !teller_has_value(teller, operand, value, context))
      continue;
    if (is_exercised(teller, operand, value, context))
      return operand;
    chosen = chosen ? chosen : operand;
  }
  return chosen;
}

// The trigger of `whenever always hot for 5s: ...` takes one mark, and the rest needs it.
static void explain_lasting_trigger(Teller *teller, const Formula *negated, const Formula *body,
                                    Context context) {
  if (negated != body && negated->kind == FORMULA_EVENTUALLY && negated->window &&
      formula_is_one_step(negated->operands[0]) &&
      teller_has_value(teller, negated, false, context))
    teller_explain(teller, negated, false, context);
}

static void explain_junction(Teller *teller, const Formula *formula, bool value, Context context) {
  const Formula *temporal = main_operand(teller, formula, value, context);
  Formulas deciding = {0}, triggers = {0};
  for (size_t i = 0; i < formula->operand_count; i++)
    if (formula_is_one_step(formula->operands[i]))
      VECTOR_PUSH(teller_has_value(teller, formula->operands[i], value, context) ? &deciding
                                                                                 : &triggers,
                  formula->operands[i]);
  if (!decides_alone(formula, value)) {
    teller_mark_facts(teller, deciding.items, deciding.count, context);
  } else if (deciding.count) {
    teller_mark_facts(teller, deciding.items, 1, context);
    temporal = NULL;
  } else if (formula->kind == FORMULA_OR) {
    teller_mark_facts(teller, triggers.items, triggers.count, context);
  }
  VECTOR_FREE(&deciding);
  VECTOR_FREE(&triggers);
  if (temporal && formula->kind == FORMULA_OR)
    explain_lasting_trigger(teller, formula->operands[0], temporal, context);
  if (temporal)
    teller_explain(teller, temporal, value, context);
}

static void explain_equivalence(Teller *teller, const Formula *formula, bool value,
                                Context context) {
  const Formula *const *sides = formula->operands;
  bool left = teller_has_value(teller, sides[0], true, context), right = left == value;
  if (!left && !teller_has_value(teller, sides[0], false, context))
    return;
  size_t told = formula_is_one_step(sides[0]) ? 1 : formula_is_one_step(sides[1]) ? 0 : left;
  if (formula_is_one_step(sides[1 - told]))
    teller_mark_facts(teller, &sides[1 - told], 1, context);
  else
    teller_mark_point(teller, context.start,
                      value  ? left ? "both sides of iff hold" : "neither side of iff holds"
                      : left ? "the left side of iff holds, but not the right"
                             : "the right side of iff holds, but not the left");
  teller_explain(teller, sides[told], told ? right : left, context);
}

// The formula is false from every point of the context; one of them is shown.
static void explain_instance(Teller *teller, const Formula *formula, Context context) {
  const Formula *inner = formula->kind == FORMULA_NOT ? formula->operands[0] : formula;
  bool recurs = inner->kind == FORMULA_EVENTUALLY && !inner->window && context_is_endless(context);
  if (recurs && context.start.position < teller->run->loop)
    context.start = point_at(teller->run->loop);
  Context at = context;
  for (size_t i = 0; i < MOST_TRIES && i < teller->run->step_count; i++) {
    if (point_compare(at.start, context.end) >= 0)
      return;
    if (is_exercised(teller, formula, false, at)) {
      size_t earlier = teller->story.marks.count;
      teller_explain(teller, formula, false, at);
      Mark *last = teller->story.marks.count > earlier ? &VECTOR_LAST(&teller->story.marks) : NULL;
      if (recurs && inner != formula && last && last->kind == SHAPE_POINT &&
          !strstr(last->note, " for ever"))
        last->note = arena_format(teller->arena, "%s, and again for ever", last->note);
      return;
    }
    at.start = point_at(at.start.position + 1);
  }
}

static void explain_eventuality(Teller *teller, const Formula *formula, bool value,
                                Context context) {
  const Formula *body = formula->operands[0];
  const Window *window = formula->window;
  Point found;
  if (value) {
    if (evaluator_find(teller->evaluator, body, true, context, window, &found) != TRUTH_TRUE)
      return;
    if (window)
      teller_mark_window(teller, context, window, teller_window(teller, window));
    teller_explain(teller, body, true, context_from(context, found));
  } else if (window) {
    teller_mark_window(teller, context, window, teller_absence(teller, body, window));
  } else if (!formula_is_one_step(body)) {
    explain_instance(teller, body, context);
  } else if (teller->story.marks.count || context.start.position ||
             teller->story.value == TRUTH_FALSE) {
    teller_mark(teller, (Mark){SHAPE_SEARCH, LOOK_NO_END, context.start, context.end,
                               teller_absence(teller, body, NULL)});
  }
}

static void explain_until(Teller *teller, const Formula *formula, bool value, Context context) {
  const Formula *left = formula->operands[0], *right = formula->operands[1];
  Point broken, found;
  Truth breach = evaluator_find(teller->evaluator, left, false, context, NULL, &broken);
  Truth arrival = evaluator_find(teller->evaluator, right, true, context, NULL, &found);
  if (breach == TRUTH_UNKNOWN || arrival == TRUTH_UNKNOWN)
    return;
  bool breaks = breach == TRUTH_TRUE, comes = arrival == TRUTH_TRUE;
  if (!value && breaks) {
    teller_mark(teller,
                (Mark){SHAPE_INTERVAL, 0, context.start, comes ? found : context.end,
                       arena_format(teller->arena, "until %s", teller_text(teller, right, true))});
    teller_explain(teller, left, false, context_from(context, broken));
  } else if (comes) {
    teller_explain(teller, right, true, context_from(context, found));
  } else {
    teller_mark(teller, (Mark){SHAPE_SEARCH, LOOK_NO_END, context.start, context.end,
                               teller_absence(teller, right, NULL)});
  }
}

static void explain_duration(Teller *teller, Context context) {
  if (context_is_endless(context)) {
    teller_mark_point(teller, context.start, "there is no end, so the duration is infinite");
    return;
  }
  Rational length = rational_subtract(evaluator_time(teller->evaluator, context.end),
                                      evaluator_time(teller->evaluator, context.start));
  teller_mark(teller,
              (Mark){SHAPE_BRACE, 0, context.start, context.end,
                     arena_format(teller->arena, "the duration is %s",
                                  notation_time(teller->arena, length, teller->has_units))});
}

static void explain_chart(Teller *teller, const Chart *chart, bool value) {
  Trail trail = teller->story.trail =
      trail_find(teller->arena, teller->evaluator, teller->run, chart, value, teller->budget);
  if (trail.fate == TRAIL_UNKNOWN || trail.fate == TRAIL_GOES_ON)
    return;
  size_t position = trail_is_endless(&trail) ? trail.loop : trail.count - 1;
  while (trail.fate == TRAIL_WAITS && position &&
         trail.nodes[position - 1] == trail.nodes[position])
    position--;
  static const char *const notes[][2] = {
      [TRAIL_ENDS] = {"a group's constraint ends the thread at ", ""},
      [TRAIL_FAILS] = {"the thread goes from ", " to fail"},
      [TRAIL_STUCK] = {"the thread must leave ", " here, and cannot"},
      [TRAIL_WAITS] = {"the thread never leaves ", ""},
      [TRAIL_CIRCLES] = {"the thread comes back to ", " for ever"}};
  teller_mark_point(teller, point_at(position),
                    arena_format(teller->arena, "%s%s%s", notes[trail.fate][0],
                                 chart->nodes[trail.nodes[position]].name, notes[trail.fate][1]));
}

void teller_explain(Teller *teller, const Formula *formula, bool value, Context context) {
  if (context.no_points || teller->questions_left-- <= 0 || budget_is_spent(teller->budget))
    return;
  if (formula_is_one_step(formula)) {
    teller_mark_facts(teller, &formula, 1, context);
    return;
  }
  switch (formula->kind) {
  case FORMULA_NOT:
    teller_explain(teller, formula->operands[0], !value, context);
    break;
  case FORMULA_AND:
  case FORMULA_OR:
    explain_junction(teller, formula, value, context);
    break;
  case FORMULA_IFF:
    explain_equivalence(teller, formula, value, context);
    break;
  case FORMULA_EVENTUALLY:
    explain_eventuality(teller, formula, value, context);
    break;
  case FORMULA_DURATION:
    explain_duration(teller, context);
    break;
  case FORMULA_CHART:
    explain_chart(teller, formula->chart, value);
    break;
  case FORMULA_NEXT:
    teller_explain(teller, formula->operands[0], value,
                   context_from(context, point_at(context.start.position + 1)));
    break;
  case FORMULA_UNTIL:
  case FORMULA_WEAK_UNTIL:
    explain_until(teller, formula, value, context);
    break;
  default:
    teller_explain_scope(teller, formula, value, context);
  }
}

Story story_tell(Arena *arena, Evaluator *evaluator, const Run *run, const Formula *formula,
                 bool has_units, const Budget *budget) {
  Teller teller = {arena, evaluator, run, budget, has_units, MOST_QUESTIONS};
  teller.story.value = evaluator_in(evaluator, formula, context_whole());
  if (teller.story.value != TRUTH_UNKNOWN)
    teller_explain(&teller, formula, teller.story.value == TRUTH_TRUE, context_whole());
  return teller.story;
}

void story_free(Story *story) {
  VECTOR_FREE(&story->marks);
  VECTOR_FREE(&story->blamed);
}
