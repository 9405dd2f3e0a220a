// The evaluator at scale, and the ways to explain a run.
#include "logic/evaluate_trace.h"
#include "support/generate.h"
#include "support/test.h"

typedef struct Fixture {
  Generator generator;
  Logic *logic;
  const Formula *p, *q, *a;
  Run *run;
  Evaluator *evaluator;
} Fixture;

// A step is `p`, `q`, `a` or `-`. The event lasts 0 and the others 1.
static Fixture fixture_of(const char *steps, size_t count, size_t loop) {
  Fixture it = {generator_new(0, 2, 1, false)};
  const Variable **variables = it.generator.variables.items;
  it.logic = it.generator.logic;
  it.p = formula_atom(it.logic, variables[0]);
  it.q = formula_atom(it.logic, variables[1]);
  it.a = formula_atom(it.logic, variables[2]);
  it.run = run_new(variables, 3, count, loop);
  for (size_t step = 0; step < count; step++)
    for (size_t i = 0; i < 3; i++)
      run_hold(it.run, i, step, steps[step] == variables[i]->name[0]);
  run_set_plain_durations(it.run);
  it.evaluator = evaluator_new(it.run, NULL);
  return it;
}

static void fixture_free(Fixture *it) {
  evaluator_delete(it->evaluator);
  run_delete(it->run);
  generator_free(&it->generator);
}

static Window window_of(int64_t low, int64_t high, WindowEnd end) {
  return (Window){rational_integer(low), rational_integer(high), end};
}

static const Formula *from_to(Fixture *it, Search left, Search right, const Formula *body) {
  return formula_interval(it->logic, &(Interval){&left, &right, 1, 1, END_TO, false, body});
}

TEST(long_runs_with_far_and_near_targets) {
  enum { STEPS = 300000 };
  char *steps = NEW_ARRAY(char, STEPS);
  for (size_t i = 0; i < STEPS; i++)
    steps[i] = i == STEPS - 2 ? 'q' : i % 3 ? '-' : 'p';
  Fixture it = fixture_of(steps, STEPS, STEPS - 1);
  const Formula *again = formula_eventually(it.logic, it.p, NULL);
  const Formula *far = from_to(&it, (Search){it.p}, (Search){it.q, .strong = true}, again);
  const Formula *near = from_to(&it, (Search){formula_not(it.logic, it.p)}, (Search){it.p},
                                formula_not(it.logic, again));
  const Formula *both = formula_always(it.logic, formula_and(it.logic, far, near), NULL);
  assert_int_equal(evaluator_at(it.evaluator, both, 0), TRUTH_TRUE);
  fixture_free(&it);
  free(steps);
}

// p holds at the even times, so it holds 10^12 before the end just if the window's length is even.
TEST(windows_over_very_many_turns) {
  const int64_t turns = 1000000000000;
  Fixture it = fixture_of("p-", 2, 0);
  const Formula *there = formula_duration(it.logic, RELATION_EQUAL, rational_integer(turns));
  const Formula *timed = formula_eventually(it.logic, formula_and(it.logic, it.p, there), NULL);
  const Formula *untimed = formula_eventually(it.logic, formula_always(it.logic, it.p, NULL), NULL);
  for (int odd = 0; odd < 2; odd++) {
    Window window = window_of(0, 4 * turns + odd, WINDOW_OPEN);
    assert_int_equal(evaluate(formula_during(it.logic, &window, timed), it.run, NULL), !odd);
    assert_int_equal(evaluate(formula_during(it.logic, &window, untimed), it.run, NULL), odd);
  }
  fixture_free(&it);
}

TEST(overflow_is_unknown_and_spoils_nothing_else) {
  Fixture it = fixture_of("p-", 2, 0);
  Window window = window_of(INT64_MAX, INT64_MAX, WINDOW_CLOSED);
  const Formula *far = formula_eventually(it.logic, it.p, &window);
  assert_int_equal(evaluator_at(it.evaluator, far, 1), TRUTH_UNKNOWN);
  assert_int_equal(evaluator_at(it.evaluator, it.p, 0), TRUTH_TRUE);
  fixture_free(&it);
}

TEST(a_scope_says_where_its_searches_land) {
  Fixture it = fixture_of("-a-pq", 5, 2);
  Window soon = window_of(0, 1, WINDOW_CLOSED);
  Search after_a = {it.a, .steps_past = true};
  Point landings[2];
  ScopeTrace trace = evaluator_scope(it.evaluator, from_to(&it, after_a, (Search){it.q}, it.p),
                                     context_whole(), landings);
  assert_int_equal(trace.outcome, SCOPE_BODY);
  assert_int_equal(landings[0].position, 1);
  assert_int_equal(trace.body.start.position, 2);
  assert_int_equal(trace.body.end.position, 4);
  trace = evaluator_scope(it.evaluator, from_to(&it, after_a, (Search){it.q, &soon, true}, it.p),
                          context_whole(), landings);
  assert_int_equal(trace.outcome, SCOPE_UNTIMELY);
  assert_int_equal(trace.landed, 1);
  assert_int_equal(evaluator_time(it.evaluator, landings[1]).numerator, 3);
  fixture_free(&it);
}

// From after time 1, but not at it, q is less than 2 away.
TEST(a_value_without_a_first_point_is_found_inside_its_step) {
  Fixture it = fixture_of("---q", 4, 3);
  Window window = window_of(0, 2, WINDOW_OPEN);
  const Formula *soon = formula_eventually(it.logic, it.q, &window);
  Point found;
  assert_int_equal(evaluator_find(it.evaluator, soon, true, context_whole(), NULL, &found),
                   TRUTH_TRUE);
  assert_int_equal(found.position, 1);
  assert_int_equal(rational_sign(found.offset), 1);
  assert_int_equal(evaluator_in(it.evaluator, soon, context_from(context_whole(), found)),
                   TRUTH_TRUE);
  fixture_free(&it);
}

TEST(threads_are_shown_step_by_step) {
  Fixture it = fixture_of("p-", 2, 1);
  ChartNode nodes[] = {{"idle", NODE_OPTIONAL, CHART_NONE}, {"due", NODE_NEXT, CHART_NONE}};
  ChartExit exits[] = {{0, CHART_NONE, it.p, 1}, {1, CHART_NONE, it.q, 0}};
  Chart chart = {false, 0, nodes, NULL, exits, 2, 0, 2, formula_constant(it.logic, false)};
  bool held[] = {true, false}, taken[2];
  ThreadStep step = {held, taken};
  assert_true(evaluator_threads(it.evaluator, &chart, 0, held, &step));
  assert_true(!held[0] && held[1] && taken[0] && !taken[1] && step.failed == CHART_NONE);
  assert_true(evaluator_threads(it.evaluator, &chart, 1, held, &step));
  assert_int_equal(step.failed, 1);
  fixture_free(&it);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(long_runs_with_far_and_near_targets),
      cmocka_unit_test(windows_over_very_many_turns),
      cmocka_unit_test(overflow_is_unknown_and_spoils_nothing_else),
      cmocka_unit_test(a_scope_says_where_its_searches_land),
      cmocka_unit_test(a_value_without_a_first_point_is_found_inside_its_step),
      cmocka_unit_test(threads_are_shown_step_by_step),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
