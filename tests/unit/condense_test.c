#include "logic/condense.h"
#include "logic/evaluate_trace.h"
#include "support/generate.h"
#include "support/test.h"

// Repeats each step without an event a few times, with lengths of zero among them.
static Run *with_repeats(Generator *generator, const Run *run, size_t fewest) {
  size_t steps[256] = {0}, count = 0, loop = 0;
  for (size_t step = 0; step < run->step_count; step++) {
    loop = step == run->loop ? count : loop;
    for (size_t copies = run_event(run, step) ? 1 : fewest + random_below(&generator->random, 6);
         copies > 0; copies--)
      steps[count++] = step;
  }
  Run *longer = run_select(run, run->variables, run->variable_count, steps, count, loop);
  for (size_t i = 1; i < count; i++)
    if (steps[i] == steps[i - 1])
      longer->durations[i] = rational_of((int64_t)random_below(&generator->random, 2), 2);
  return longer;
}

TEST(a_condensed_run_gives_the_same_value) {
  size_t condensed_count = 0, count = random_case_count(4000);
  for (size_t seed = 0; seed < count; seed++) {
    Generator generator = generator_new(seed, 2, 2, false);
    generator.timed = true;
    const Formula *formula = generate_formula(&generator, 1 + (int)(seed % 3));
    Run *short_run = generate_run(&generator, 6), *run = with_repeats(&generator, short_run, 4);
    Arena arena = {0};
    Run *condensed =
        condense_for(run, formula, formula_is_timed(formula) ? condense_times(run, &arena) : NULL);
    arena_free(&arena);
    Evaluator *evaluator = evaluator_new(run, NULL);
    if (condensed &&
        evaluate(formula, condensed, NULL) != evaluator_in(evaluator, formula, context_whole()))
      fail_msg("seed %zu", seed);
    condensed_count += condensed != NULL;
    evaluator_delete(evaluator);
    run_delete(condensed);
    run_delete(run);
    run_delete(short_run);
    generator_free(&generator);
  }
  assert_true(condensed_count * 3 > count);
}

TEST(a_long_run_has_the_same_value_at_its_start_however_it_is_read) {
  for (size_t seed = 0; seed < random_case_count(3000); seed++) {
    Generator generator = generator_new(seed, 2, 2, seed % 2);
    generator.charts = generator.ltl = true;
    const Formula *formula = generate_formula(&generator, 2 + (int)(seed % 3));
    Run *short_run = generate_run(&generator, 6), *run = with_repeats(&generator, short_run, 36);
    Evaluator *evaluator = evaluator_new(run, NULL);
    if (evaluate(formula, run, NULL) != evaluator_in(evaluator, formula, context_whole()))
      fail_msg("seed %zu", seed);
    evaluator_delete(evaluator);
    run_delete(run);
    run_delete(short_run);
    generator_free(&generator);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_condensed_run_gives_the_same_value),
      cmocka_unit_test(a_long_run_has_the_same_value_at_its_start_however_it_is_read)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
