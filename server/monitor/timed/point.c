#include "monitor/timed/point.h"

#include "monitor/connective.h"
#include "monitor/timed/search.h"

// The three below take a duty with that origin over a point at `now`.

static Node seek(Moment *moment, const Formula *formula, Bounds window, Ticks origin, Ticks now) {
  Duties *duties = moment->duties;
  if (now - origin < window.low)
    return duty_node(duties, (Duty){DUTY_WAIT, formula, window}, origin);
  if (!bounds_reach(window, origin, now))
    return NODE_FALSE;
  Node here = point_begin(moment, formula);
  if (here == NODE_TRUE)
    return here;
  window.low = 0;
  return bdd_or(&duties->bdd, here, duty_node(duties, (Duty){DUTY_SEEK, formula, window}, origin));
}

static Node enter(Moment *moment, const Formula *during, Bounds window, Ticks origin, Ticks now) {
  if (now - origin < window.low)
    return duty_node(moment->duties, (Duty){DUTY_ENTER, during, window}, origin);
  Node body = point_begin(moment, during->operands[0]);
  window.low = 0;
  return window.end == WINDOW_ENDLESS
             ? body
             : duty_wrap(moment->duties, (Duty){DUTY_EXPIRE, NULL, window}, origin, body);
}

static Node await_end(Duties *duties, Bounds window, Ticks origin, Ticks now) {
  return bounds_reach(window, origin, now)
             ? duty_node(duties, (Duty){DUTY_END, NULL, window}, origin)
             : NODE_FALSE;
}

Node point_seek(Moment *moment, const Formula *formula, Bounds window) {
  return seek(moment, formula, window, moment->fresh, moment->fresh);
}

static Node begin_duration(Moment *moment, const DurationBound *bound) {
  Duties *duties = moment->duties;
  Ticks time = ticks_of(bound->time), now = moment->fresh;
  Node below = await_end(duties, (Bounds){0, time, WINDOW_OPEN}, now, now);
  Node at_most = await_end(duties, (Bounds){0, time, WINDOW_CLOSED}, now, now);
  Node at_or_above = bdd_choose(&duties->bdd, at_most, relation_holds(bound->relation, 0),
                                relation_holds(bound->relation, 1));
  if (relation_holds(bound->relation, -1) == relation_holds(bound->relation, 0))
    return at_or_above;
  return bdd_choose(&duties->bdd, below, relation_holds(bound->relation, -1), at_or_above);
}

static Node begin_operand(void *moment, const Formula *formula) {
  return point_begin(moment, formula);
}

static Node begin_anew(Moment *moment, const Formula *formula) {
  switch (formula->kind) {
  case FORMULA_EVENTUALLY:
    return point_seek(moment, formula->operands[0], bounds_of(formula->window));
  case FORMULA_DURING:
    return enter(moment, formula, bounds_of(formula->window), moment->fresh, moment->fresh);
  case FORMULA_DURATION:
    return begin_duration(moment, formula->duration);
  case FORMULA_INTERVAL:
    return search_begin(moment, formula);
  default:
    return connective_apply(&moment->duties->bdd, formula, begin_operand, moment);
  }
}

Node point_begin(Moment *moment, const Formula *formula) {
  if (formula_is_one_step(formula))
    return oracle_holds(moment->step, formula);
  if (formula->kind == FORMULA_NOT)
    return bdd_not(&moment->duties->bdd, point_begin(moment, formula->operands[0]));
  size_t known = 0;
  if (map_get_index(&moment->duties->begun, key_pointer(formula), &known) &&
      known >> 32 == moment->number)
    return (Node)known;
  Node node = begin_anew(moment, formula);
  map_put_index(&moment->duties->begun, key_pointer(formula), (size_t)moment->number << 32 | node);
  return node;
}

static bool point_end_test(Duties *duties, Test test, Ticks time);

static Node observe_wrapper(Moment *moment, Test test) {
  Duties *duties = moment->duties;
  Duty duty = duty_of(duties, test);
  Test inner = duty_inner(duties, test);
  if (duty.kind == DUTY_EXPIRE && !bounds_reach(duty.window, test.origin, moment->now))
    return point_end_test(duties, inner, moment->now);
  Node rest = point_observe_test(moment, inner);
  if (duty.kind == DUTY_CUT)
    return search_cut(moment, duty.formula, duty.search, point_end_test(duties, inner, moment->now),
                      rest);
  return duty_wrap(duties, duty, test.origin, rest);
}

Node point_observe_test(Moment *moment, Test test) {
  Duty duty = duty_of(moment->duties, test);
  if (duty.window.low && moment->now - test.origin < duty.window.low)
    return bdd_test(&moment->duties->bdd, test);
  switch (duty.kind) {
  case DUTY_SEEK:
  case DUTY_WAIT:
    return seek(moment, duty.formula, duty.window, test.origin, moment->now);
  case DUTY_ENTER:
    return enter(moment, duty.formula, duty.window, test.origin, moment->now);
  case DUTY_END:
    return await_end(moment->duties, duty.window, test.origin, moment->now);
  default:
    return duty_is_wrapper(duty) ? observe_wrapper(moment, test) : search_observe(moment, duty);
  }
}

static Node observe_test(void *moment, Test test) {
  return point_observe_test(moment, test);
}

Node point_observe(Moment *moment, Node node) {
  Bdd *bdd = &moment->duties->bdd;
  return bdd_substitute(bdd, node, bdd, observe_test, moment);
}

bool point_lacking(Duties *duties, const Formula *formula) {
  Context nothing = {point_at(0), point_at(0), .no_points = true};
  return evaluator_in(duties->reader, formula, nothing) == TRUTH_TRUE;
}

static bool point_end_test(Duties *duties, Test test, Ticks time) {
  Duty duty = duty_of(duties, test);
  switch (duty.kind) {
  case DUTY_SEEK:
  case DUTY_WAIT:
    return false;
  case DUTY_ENTER:
    return point_lacking(duties, duty.formula);
  case DUTY_END:
    return bounds_reach(duty.window, test.origin, time);
  default:
    return duty_is_wrapper(duty) ? point_end_test(duties, duty_inner(duties, test), time)
                                 : search_end(duties, duty);
  }
}

bool point_end(Duties *duties, Node node, Ticks time) {
  while (!node_is_constant(node)) {
    Branch branch = bdd_branch(&duties->bdd, node);
    node = point_end_test(duties, branch.test, time) ? branch.high : branch.low;
  }
  return node == NODE_TRUE;
}
