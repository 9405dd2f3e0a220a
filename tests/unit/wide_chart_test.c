// The short cuts for nodes with many exits, against a look at every label.
#include "check/find/overlap.h"
#include "logic/evaluate_trace.h"
#include "support/generate.h"
#include "support/naive.h"
#include "support/test.h"

enum { NODES = 3, EXITS = 120, EVENTS = 6 };

static const Formula *random_label(Generator *generator) {
  Random *random = &generator->random;
  const Variable *variable =
      generator->variables.items[random_below(random, generator->variables.count)];
  const Formula *label =
      variable_is_boolean(variable)
          ? formula_atom(generator->logic, variable)
          : formula_compare(generator->logic,
                            &(Comparison){&(Summand){1, variable}, 1, RELATION_EQUAL,
                                          variable->low + (int64_t)random_below(random, 4)});
  if (random_chance(random, 10))
    return generate_one_step(generator, 2);
  return random_chance(random, 60) ? formula_and(generator->logic, label, random_label(generator))
                                   : label;
}

// Two of its nodes are in a group, which has exits too.
static const Formula *wide_chart(Generator *generator) {
  Random *random = &generator->random;
  const Formula *truth = formula_constant(generator->logic, true);
  ChartNode nodes[NODES] = {{"x", NODE_OPTIONAL, CHART_NONE}, {"y", NODE_REQUIRED}, {"z"}};
  ChartExit exits[EXITS];
  for (size_t i = 0; i < EXITS; i++) {
    int owner = (int)random_below(random, NODES + 1);
    int target = random_chance(random, 1) ? CHART_FAIL : (int)random_below(random, NODES);
    exits[i] = (ChartExit){owner < NODES ? owner : CHART_NONE, owner < NODES ? CHART_NONE : 0,
                           random_label(generator), target};
    // Threads would otherwise circle through `y` on nearly every run.
    exits[i].target = target == 1 && owner ? 2 : target;
  }
  Chart chart = {random_chance(random, 50),
                 0,
                 nodes,
                 &(ChartGroup){"g", CHART_NONE, truth},
                 exits,
                 NODES,
                 1,
                 EXITS,
                 truth};
  return formula_chart(generator->logic, &chart);
}

// It may leave some variables out, which then have their default values.
static Run *partial_run(Generator *generator) {
  Run *whole = generate_run(generator, 4);
  Variables kept = {0};
  VECTOR_EACH (variable, &generator->variables)
    if (random_chance(&generator->random, 50))
      VECTOR_PUSH(&kept, *variable);
  Run *run = run_select(whole, kept.items, kept.count, (size_t[]){0, 1, 2, 3}, whole->step_count,
                        whole->loop);
  VECTOR_FREE(&kept);
  run_delete(whole);
  return run;
}

static void assert_same_exits_taken(Evaluator *evaluator, const Chart *chart, const Run *run) {
  bool taken[EXITS] = {0}, expected[EXITS] = {0};
  Evaluator *fresh = evaluator_new(run, NULL);
  evaluator_mark_taken(evaluator, chart, taken);
  evaluator_mark_taken(fresh, chart, expected);
  assert_memory_equal(taken, expected, sizeof taken);
  evaluator_delete(fresh);
}

TEST(one_evaluator_for_many_runs) {
  size_t tally[2] = {0};
  for (size_t seed = 0; seed < random_case_count(100); seed++) {
    Generator generator = generator_new(seed, 3, EVENTS, true);
    const Formula *chart = wide_chart(&generator);
    Run *first = partial_run(&generator);
    Evaluator *evaluator = evaluator_new(first, NULL);
    for (int i = 0; i < 12; i++) {
      Run *run = partial_run(&generator);
      evaluator_turn_to(evaluator, run);
      bool holds = naive_evaluate(chart, run);
      assert_int_equal(evaluator_at(evaluator, chart, 0), holds);
      assert_same_exits_taken(evaluator, chart->chart, run);
      tally[holds]++;
      run_delete(run);
    }
    evaluator_delete(evaluator);
    run_delete(first);
    generator_free(&generator);
  }
  assert_true(tally[false] > 50 && tally[true] > 50);
}

TEST(overlap_is_two_labels_at_once) {
  size_t tally[2] = {0};
  for (size_t seed = 0; seed < random_case_count(200); seed++) {
    Generator generator = generator_new(seed, seed % 3, EVENTS, true);
    const Chart *chart = wide_chart(&generator)->chart;
    size_t exits[EXITS], count = 1 + random_below(&generator.random, 24);
    for (size_t i = 0; i < count; i++)
      exits[i] = 3 * i;
    const Formula *overlap = overlap_formula(generator.logic, chart, exits, count);
    for (int i = 0; i < 30; i++) {
      Run *run = generate_run(&generator, 2);
      size_t holding = 0;
      for (size_t k = 0; k < count; k++)
        holding += naive_evaluate(chart->exits[exits[k]].label, run);
      assert_int_equal(naive_evaluate(overlap, run), holding > 1);
      tally[holding > 1]++;
      run_delete(run);
    }
    generator_free(&generator);
  }
  assert_true(tally[false] > 500 && tally[true] > 500);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(one_evaluator_for_many_runs),
                                     cmocka_unit_test(overlap_is_two_labels_at_once)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
