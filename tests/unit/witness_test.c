// Witness formulas against the evaluator's account of what happens on a run.
#include "check/find/witness.h"
#include "logic/evaluate_trace.h"
#include "support/generate.h"
#include "support/test.h"

#include <string.h>

enum { MOST_NODES = 4, MOST_STEPS = 5 };

// Follows the threads until every set of nodes has had its turn at every stored step.
static bool is_taken(const Chart *chart, const Run *run, size_t exit) {
  Evaluator *evaluator = evaluator_new(run, NULL);
  bool held[MOST_NODES] = {0}, next[MOST_NODES] = {0}, found = false;
  ThreadStep step = {next, NEW_ARRAY(bool, chart->exit_count)};
  held[chart->initial] = true;
  for (size_t position = 0; position < MOST_STEPS << MOST_NODES && !found; position++) {
    assert_true(evaluator_threads(evaluator, chart, position, held, &step));
    found = step.taken[exit];
    memcpy(held, next, sizeof held);
  }
  free(step.taken);
  evaluator_delete(evaluator);
  return found;
}

TEST(an_exit_is_witnessed_exactly_when_a_thread_takes_it) {
  Generator generator = generator_new(11, 2, 2, false);
  size_t counts[2] = {0};
  for (size_t i = 0; i < random_case_count(1000); i++) {
    const Formula *chart = generate_chart(&generator, MOST_NODES);
    Run *run = generate_run(&generator, MOST_STEPS);
    for (size_t exit = 0; exit < chart->chart->exit_count; exit++) {
      bool taken = is_taken(chart->chart, run, exit);
      assert_int_equal(evaluate(witness_exit(generator.logic, chart, exit), run, NULL), taken);
      counts[taken]++;
    }
    run_delete(run);
  }
  assert_true(counts[false] > 200 && counts[true] > 200);
  generator_free(&generator);
}

TEST(an_interval_is_witnessed_exactly_when_its_body_is_checked_at_some_point) {
  Generator generator = generator_new(12, 2, 1, false);
  generator.timed = true;
  const Formula *anything = formula_constant(generator.logic, true);
  size_t counts[2] = {0};
  for (size_t i = 0; i < random_case_count(5000); i++) {
    const Formula *formula = generate_formula(&generator, 2);
    if (formula->kind != FORMULA_INTERVAL)
      continue;
    Run *run = generate_run(&generator, MOST_STEPS);
    Evaluator *evaluator = evaluator_new(run, NULL);
    ScopeTrace trace = evaluator_scope(evaluator, formula, context_whole(), NULL);
    bool arises = trace.outcome == SCOPE_BODY && !trace.body.no_points;
    assert_int_equal(
        evaluate(witness_interval(generator.logic, formula, true, anything), run, NULL), arises);
    counts[arises]++;
    evaluator_delete(evaluator);
    run_delete(run);
  }
  assert_true(counts[false] > 100 && counts[true] > 100);
  generator_free(&generator);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_exit_is_witnessed_exactly_when_a_thread_takes_it),
      cmocka_unit_test(an_interval_is_witnessed_exactly_when_its_body_is_checked_at_some_point),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
