// Runs, which store only changes, against a plain table of values.
#include "logic/run.h"
#include "support/generate.h"
#include "support/test.h"

enum { MOST_STEPS = 12, MOST_VARIABLES = 4 };

typedef struct Table {
  int64_t cells[3 * MOST_STEPS][MOST_VARIABLES];
} Table;

static void assert_same(const Run *run, const Table *table) {
  for (size_t column = 0; column < run->variable_count; column++) {
    size_t changes = 0;
    for (size_t step = 0; step < run->step_count; step++) {
      int64_t value = table->cells[step][column];
      assert_int_equal(run_cell(run, step, column), value);
      changes += value != (step ? table->cells[step - 1][column] : 0);
    }
    assert_int_equal(run->columns[column].count, changes);
  }
}

static Run *filled_at_random(Generator *generator, Table *table) {
  Random *random = &generator->random;
  size_t count = 1 + random_below(random, MOST_STEPS);
  Run *run = run_new(generator->variables.items, generator->variables.count, count,
                     random_below(random, count));
  for (int i = 0; i < 10; i++) {
    size_t column = random_below(random, run->variable_count), first = random_below(random, count);
    size_t end = first + 1 + random_below(random, count - first);
    int64_t value = run->variables[column]->high - (int64_t)random_below(random, 2);
    run_fill(run, column, first, end, value);
    for (size_t step = first; step < end; step++)
      table->cells[step][column] = value;
    assert_same(run, table);
  }
  return run;
}

static void check_selection(Random *random, const Run *run, const Table *table) {
  size_t steps[2 * MOST_STEPS];
  Table expected = {0};
  for (size_t i = 0; i < COUNT_OF(steps); i++) {
    steps[i] = (random_below(random, 3) + (i ? steps[i - 1] : 0)) % run->step_count;
    for (size_t column = 0; column < run->variable_count; column++)
      expected.cells[i][column] = table->cells[steps[i]][column];
  }
  Run *selected = run_select(run, run->variables, run->variable_count, steps, COUNT_OF(steps), 0);
  assert_same(selected, &expected);
  run_delete(selected);
}

static void check_playing(Random *random, const Run *run, const Table *table) {
  Table expected = {0};
  Run *played = run_new(run->variables, run->variable_count, COUNT_OF(expected.cells), 0);
  for (size_t column = 0; column < run->variable_count; column++) {
    size_t at = random_below(random, MOST_STEPS), first = random_below(random, 2 * MOST_STEPS);
    size_t last = first + random_below(random, 2 * MOST_STEPS);
    run_play(played, column, at, run, first, last + 1);
    for (size_t step = at, position = first; step < played->step_count; step++) {
      expected.cells[step][column] = table->cells[run_step_at(run, position)][column];
      position += position < last;
    }
  }
  assert_same(played, &expected);
  run_delete(played);
}

TEST(changes_stand_for_every_value) {
  for (size_t seed = 0; seed < random_case_count(2000); seed++) {
    Generator generator = generator_new(seed, 2, 1, true);
    Table table = {0};
    Run *run = filled_at_random(&generator, &table), *copy = run_copy(run);
    assert_same(copy, &table);
    check_selection(&generator.random, run, &table);
    check_playing(&generator.random, run, &table);
    run_delete(copy);
    run_delete(run);
    generator_free(&generator);
  }
}

TEST(two_events_on_one_step_are_ill_formed) {
  Generator generator = generator_new(0, 0, 2, false);
  Run *run = run_new(generator.variables.items, 2, 5, 4);
  run_fill(run, 0, 0, 3, true);
  run_set_plain_durations(run);
  assert_true(run_is_well_formed(run));
  run_fill(run, 1, 1, 2, true);
  assert_false(run_is_well_formed(run));
  run_delete(run);
  generator_free(&generator);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(changes_stand_for_every_value),
                                     cmocka_unit_test(two_events_on_one_step_are_ill_formed)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
