#include "logic/evaluate.h"
#include "logic/evaluate/condense.h"
#include "logic/evaluate_trace.h"
#include "support/generate.h"
#include "support/test.h"

// Repeats each step without an event a few times, with lengths of zero among them.
static Run *with_repeats(Generator *generator, const Run *run) {
  size_t steps[64], count = 0, loop = 0;
  for (size_t step = 0; step < run->step_count; step++) {
    loop = step == run->loop ? count : loop;
    for (size_t copies = run_event(run, step) ? 1 : 4 + random_below(&generator->random, 6);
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
    Run *short_run = generate_run(&generator, 6), *run = with_repeats(&generator, short_run);
    Run *condensed = condense_for(run, formula);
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

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_condensed_run_gives_the_same_value)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
