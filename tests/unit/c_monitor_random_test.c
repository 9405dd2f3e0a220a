// Compiles C monitors of random formulas, and holds them against `gilt monitor` and the evaluator.
#include "logic/evaluate.h"
#include "monitor/monitor.h"
#include "support/exported.h"
#include "support/logs.h"
#include "support/test.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

enum { ITEMS = 60, LOGS = 25, TICKS = 20 };

// Reads logs of the form "rows (time event p q n)...". For each item of each, it prints the row of
// the callback, the verdict before `finish` and the verdict after.
static const char driver[] =
    "#include <stdio.h>\n"
    "static unsigned rows[SPEC_MONITOR_ITEMS];\n"
    "static void note(void *context, spec_monitor_item item, const char *name, uint64_t row) {\n"
    "  (void)context, (void)name, rows[item] += (unsigned)row;\n"
    "}\n"
    "int main(void) {\n"
    "  static spec_monitor live, ended;\n"
    "  for (int count, time, event, p, q, n; scanf(\"%d\", &count) == 1;) {\n"
    "    spec_monitor_init(&live, note, 0);\n"
    "    while (count-- && scanf(\"%d %d %d %d %d\", &time, &event, &p, &q, &n) == 5) {\n"
    "      spec_monitor_row row = {1000 + (uint64_t)time, (spec_monitor_event)event, p, q, n};\n"
    "      if (spec_monitor_step(&live, &row)) return 1;\n"
    "    }\n"
    "    ended = live;\n"
    "    if (spec_monitor_finish(&ended)) return 1;\n"
    "    for (int i = 0; i < SPEC_MONITOR_ITEMS; rows[i++] = 0)\n"
    "      printf(\"%u %d %d\\n\", rows[i], spec_monitor_verdict_of(&live, (spec_monitor_item)i),\n"
    "             spec_monitor_verdict_of(&ended, (spec_monitor_item)i));\n"
    "  }\n"
    "}\n";

typedef const Formula *Maker(Generator *generator);

typedef struct Trial {
  size_t seed;
  Generator generator;
  const Formula *formulas[ITEMS];
  TestLog logs[LOGS];
  char folder[32];
} Trial;

static FILE *open_in(const Trial *trial, const char *name, const char *mode) {
  char path[64];
  snprintf(path, sizeof path, "%s/%s", trial->folder, name);
  FILE *file = fopen(path, mode);
  assert_non_null(file);
  return file;
}

static void write_inputs(Trial *trial) {
  Text code = {0};
  assert_true(export_formulas(&code, trial->generator.logic, "c", trial->formulas, ITEMS));
  FILE *file = open_in(trial, "main.c", "w");
  fprintf(file, "#define SPEC_MONITOR_TICKS_PER_SECOND %d\n#define SPEC_MONITOR_WINDOWS 99\n%s%s",
          TICKS, code.bytes, driver);
  fclose(file);
  text_free(&code);
  file = open_in(trial, "logs", "w");
  for (TestLog *log = trial->logs; log < trial->logs + LOGS; log++) {
    test_log_extend(log, &trial->generator, 1 + random_below(&trial->generator.random, 16), true);
    fprintf(file, "%zu\n", log->count);
    for (const TestRow *row = log->rows; row < log->rows + log->count; row++)
      fprintf(file, "%" PRId64 " %d %" PRId64 " %" PRId64 " %" PRId64 "\n",
              row->time.numerator * TICKS / row->time.denominator,
              row->event ? row->event->name[0] - 'a' + 1 : 0, row->readings[0].value,
              row->readings[1].value, row->readings[2].value);
  }
  fclose(file);
}

static void run_in_folder(const Trial *trial, const char *command) {
  char line[256];
  snprintf(line, sizeof line, "cd %s && %s", trial->folder, command);
  assert_int_equal(system(line), 0);
}

static bool holds_on(Trial *trial, size_t item, const TestLog *log) {
  Run *run = test_log_run(log, &trial->generator);
  bool holds = evaluate(trial->formulas[item], run, NULL) == TRUTH_TRUE;
  run_delete(run);
  return holds;
}

// A timed verdict may come at another row than `gilt monitor` gives, but it has to be certain.
static void check_item(Trial *trial, size_t item, const TestLog *log, Outcome wanted,
                       FILE *results) {
  unsigned row = 0, before = 0, after = 0;
  assert_int_equal(fscanf(results, "%u %u %u", &row, &before, &after), 3);
  bool holds = holds_on(trial, item, log);
  bool agrees = after == standing_of(holds) && (row == 0) == holds &&
                (before == STANDING_PENDING || before == after) &&
                (!standing_is_decided(wanted.standing) || wanted.standing == after);
  if (!formula_is_timed(trial->formulas[item]))
    agrees &= before == wanted.standing && (before != STANDING_VIOLATED || row == wanted.row);
  for (size_t more = 0; agrees && before != STANDING_PENDING && more < 4; more++) {
    TestLog other = *log;
    other.count = holds ? log->count : row;
    test_log_extend(&other, &trial->generator, 2 * more, true);
    agrees = holds_on(trial, item, &other) == holds;
  }
  if (!agrees)
    fail_msg("seed %zu, item %zu, log %td: row %u, verdicts %u and %u", trial->seed, item,
             log - trial->logs, row, before, after);
}

static void check_results(Trial *trial) {
  FILE *results = open_in(trial, "results", "r");
  for (const TestLog *log = trial->logs; log < trial->logs + LOGS; log++) {
    Budget budget = budget_start(60, NULL);
    Monitor *monitor = monitor_new(trial->generator.logic, trial->formulas, ITEMS, &budget);
    for (size_t i = 0; i < log->count; i++) {
      LogRow row = test_log_row(log, i);
      monitor_add(monitor, &row);
    }
    monitor_end(monitor, false);
    for (size_t item = 0; item < ITEMS; item++)
      check_item(trial, item, log, monitor_outcome(monitor, item), results);
    monitor_delete(monitor);
  }
  fclose(results);
}

// Returns how many formulas in a hundred were refused.
static size_t run_trials(Maker *make, size_t count) {
  size_t tried = 0, refused = 0;
  for (size_t seed = 0; seed < random_case_count(count); seed++) {
    Trial *trial = NEW(Trial);
    *trial = (Trial){seed, generator_new(seed, 2, 2, true), .folder = "/tmp/gilt-test-XXXXXX"};
    for (size_t item = 0; item < ITEMS; tried++) {
      Text code = {0};
      trial->formulas[item] = make(&trial->generator);
      bool written = export_formulas(&code, trial->generator.logic, "c", &trial->formulas[item], 1);
      item += written;
      refused += !written;
      text_free(&code);
    }
    assert_non_null(mkdtemp(trial->folder));
    write_inputs(trial);
    run_in_folder(trial, "cc -std=c99 -pedantic -Wall -Wextra -Werror -fsanitize=undefined "
                         "-fno-sanitize-recover=all main.c && ./a.out <logs >results");
    check_results(trial);
    run_in_folder(trial, "rm main.c a.out logs results");
    assert_int_equal(rmdir(trial->folder), 0);
    generator_free(&trial->generator);
    free(trial);
  }
  return 100 * refused / tried;
}

static const Formula *untimed_formula(Generator *generator) {
  generator->charts = generator->ltl = true;
  return generate_formula(generator, 3);
}

static const Formula *timed_formula(Generator *generator) {
  generator->timed = true;
  const Formula *formula = generate_formula(generator, 3);
  if (!formula_is_timed(formula))
    return timed_formula(generator);
  if (random_chance(&generator->random, 40))
    return formula;
  const Formula *trigger = generate_one_step(generator, 1);
  return formula_always(generator->logic, formula_implies(generator->logic, trigger, formula),
                        NULL);
}

// whenever c: eventually (always f for T) within W
static const Formula *starts_then_holds(Generator *generator) {
  Logic *logic = generator->logic;
  Random *random = &generator->random;
  Window hold = {RATIONAL_ZERO, rational_of(1 + (int64_t)random_below(random, 4), 2),
                 (WindowEnd)random_below(random, 2)};
  int64_t low = (int64_t)random_below(random, 3);
  Window start = {rational_of(low, 2), rational_of(low + 1 + (int64_t)random_below(random, 6), 2),
                  (WindowEnd)random_below(random, 3)};
  const Formula *held = formula_always(logic, generate_one_step(generator, 1), &hold);
  const Formula *trigger = generate_one_step(generator, 1);
  return formula_always(
      logic, formula_implies(logic, trigger, formula_eventually(logic, held, &start)), NULL);
}

TEST(untimed_formulas_and_charts_are_all_written) {
  assert_int_equal(run_trials(untimed_formula, 1), 0);
}

TEST(most_timed_formulas_are_written) {
  assert_true(run_trials(timed_formula, 3) < 40);
}

TEST(holds_that_start_in_a_window_are_all_written) {
  assert_int_equal(run_trials(starts_then_holds, 1), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(untimed_formulas_and_charts_are_all_written),
      cmocka_unit_test(most_timed_formulas_are_written),
      cmocka_unit_test(holds_that_start_in_a_window_are_all_written),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
