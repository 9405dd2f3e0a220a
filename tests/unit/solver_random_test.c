// The solver against the evaluator. A solver serves many questions over one vocabulary, so that
// what it carries from one to the next is tested too.
#include "logic/evaluate.h"
#include "solve/solver.h"
#include "solve/tidy.h"
#include "support/generate.h"
#include "support/test.h"

enum { STOCK = 12, QUESTIONS = 40, SAMPLES = 150, MOST_ASKED = 5 };

typedef const Formula *Source(Generator *generator);

// Formulas, and for each run of a collection the set of those that it satisfies.
typedef struct Trial {
  size_t seed;
  Generator generator;
  Solver *solver;
  const Formula *stock[2 * STOCK]; // Each is followed by its negation.
  bool *seen;                      // By the set of formulas, not negations, that a run satisfies.
  VECTOR(unsigned) patterns;
} Trial;

static void observe(Trial *trial, const Run *run) {
  Evaluator *evaluator = evaluator_new(run, NULL);
  unsigned pattern = 0;
  for (unsigned i = 0; i < STOCK; i++)
    pattern |= (unsigned)(evaluator_at(evaluator, trial->stock[2 * i], 0) == TRUTH_TRUE) << i;
  evaluator_delete(evaluator);
  if (!trial->seen[pattern])
    VECTOR_PUSH(&trial->patterns, pattern);
  trial->seen[pattern] = true;
}

static bool count_up(Run *run) {
  for (size_t i = 0; i < run->step_count * run->variable_count; i++) {
    const Variable *variable = run->variables[i % run->variable_count];
    size_t step = i / run->variable_count;
    int64_t value = run_value(run, step, variable);
    run_set(run, step, variable, value < variable->high ? value + 1 : variable->low);
    if (value < variable->high)
      return true;
  }
  return false;
}

static void observe_all_of_length(Trial *trial, size_t length) {
  const Variables *variables = &trial->generator.variables;
  for (size_t loop = 0; loop < length; loop++) {
    Run *run = run_new(variables->items, variables->count, length, loop);
    for (size_t i = 0; i < variables->count; i++)
      run_hold(run, i, 0, variables->items[i]->low);
    do {
      run_set_plain_durations(run);
      if (run_is_well_formed(run))
        observe(trial, run);
    } while (count_up(run));
    run_delete(run);
  }
}

static void observe_many(Trial *trial) {
  for (size_t length = 1; length <= (trial->generator.variables.count > 2 ? 2 : 3); length++)
    observe_all_of_length(trial, length);
  for (int i = 0; i < SAMPLES; i++) {
    Run *run = generate_run(&trial->generator, 8);
    observe(trial, run);
    run_delete(run);
  }
}

static bool was_seen(const Trial *trial, const size_t *picks, size_t count) {
  VECTOR_EACH (pattern, &trial->patterns) {
    size_t held = 0;
    while (held < count && (*pattern >> picks[held] / 2 & 1) != picks[held] % 2)
      held++;
    if (held == count)
      return true;
  }
  return false;
}

static Answer ask(const Trial *trial, Solver *solver, const size_t *picks, size_t count) {
  const Formula *formulas[STOCK];
  for (size_t i = 0; i < count; i++)
    formulas[i] = trial->stock[picks[i]];
  Budget ample = budget_start(600, NULL);
  Answer answer = solver_solve(solver, formulas, count, &ample);
  if (answer.kind == ANSWER_UNKNOWN)
    fail_msg("seed %zu: unknown, cause %d", trial->seed, answer.cause);
  for (size_t i = 0; answer.run && i < count; i++)
    assert_int_equal(evaluate(formulas[i], answer.run, NULL), TRUTH_TRUE);
  return answer;
}

// No run seen so far satisfies the core, and a solver that has learned nothing finds none.
static void check_core(Trial *trial, const size_t *picks, const Indices *core) {
  size_t members[MOST_ASKED];
  assert_in_range(core->count, 1, MOST_ASKED);
  for (size_t i = 0; i < core->count; i++) {
    assert_true(!i || core->items[i - 1] < core->items[i]);
    members[i] = picks[core->items[i]];
  }
  Solver *fresh = solver_new(trial->generator.logic);
  Answer again = ask(trial, fresh, members, core->count);
  if (was_seen(trial, members, core->count) || again.kind != ANSWER_UNSATISFIABLE)
    fail_msg("seed %zu: a core has a run", trial->seed);
  answer_free(&again);
  solver_delete(fresh);
}

static AnswerKind ask_at_random(Trial *trial) {
  Random *random = &trial->generator.random;
  size_t picks[MOST_ASKED], count = 1 + random_below(random, MOST_ASKED);
  for (size_t i = 0; i < count; i++)
    picks[i] = random_below(random, 2 * STOCK);
  Answer answer = ask(trial, trial->solver, picks, count);
  AnswerKind kind = answer.kind;
  if (kind == ANSWER_SATISFIABLE)
    observe(trial, answer.run);
  else
    check_core(trial, picks, &answer.core);
  answer_free(&answer);
  return kind;
}

// Whatever some run was seen to satisfy together must be found satisfiable.
static void ask_what_was_seen(Trial *trial) {
  unsigned pattern =
      trial->patterns.items[random_below(&trial->generator.random, trial->patterns.count)];
  size_t picks[STOCK];
  for (size_t i = 0; i < STOCK; i++)
    picks[i] = 2 * i + !(pattern >> i & 1);
  Answer answer = ask(trial, trial->solver, picks, STOCK);
  if (answer.kind != ANSWER_SATISFIABLE)
    fail_msg("seed %zu: a run was missed", trial->seed);
  answer_free(&answer);
}

static void hold_against_evaluator(Source *source, size_t trials) {
  size_t tally[3] = {0};
  for (size_t seed = 0; seed < random_case_count(trials); seed++) {
    Trial trial = {seed, generator_new(seed, 1 + (seed % 4 != 1), seed % 4 % 3, seed % 4 == 3)};
    trial.solver = solver_new(trial.generator.logic);
    trial.seen = NEW_ARRAY(bool, 1U << STOCK);
    for (size_t i = 0; i < STOCK; i++) {
      trial.stock[2 * i] = source(&trial.generator);
      trial.stock[2 * i + 1] = formula_not(trial.generator.logic, trial.stock[2 * i]);
    }
    observe_many(&trial);
    for (int i = 0; i < QUESTIONS; i++) {
      tally[ask_at_random(&trial)]++;
      if (i % 8 == 0)
        ask_what_was_seen(&trial);
    }
    VECTOR_FREE(&trial.patterns);
    free(trial.seen);
    solver_delete(trial.solver);
    generator_free(&trial.generator);
  }
  assert_true(tally[ANSWER_SATISFIABLE] > trials && tally[ANSWER_UNSATISFIABLE] > trials);
}

static const Formula *interval_formula(Generator *generator) {
  return generate_formula(generator, 2 + (int)random_below(&generator->random, 3));
}

static const Formula *chart(Generator *generator) {
  return generate_chart(generator, 4);
}

static const Formula *any_formula(Generator *generator) {
  generator->charts = generator->ltl = true;
  return interval_formula(generator);
}

// Rules for the next few steps and recurring goals: proofs about these take several frames.
static const Formula *ltl_rule(Generator *generator) {
  Logic *logic = generator->logic;
  Random *random = &generator->random;
  const Formula *trigger = generate_one_step(generator, 1), *body = generate_one_step(generator, 1);
  for (size_t layers = 1 + random_below(random, 4); layers; layers--) {
    const Formula *side = generate_one_step(generator, 1);
    size_t choice = random_below(random, 10);
    body = choice < 4   ? formula_next(logic, body)
           : choice < 5 ? formula_until(logic, side, body)
           : choice < 6 ? formula_weak_until(logic, body, side)
           : choice < 7 ? formula_eventually(logic, body, NULL)
           : choice < 8 ? formula_always(logic, body, NULL)
           : choice < 9 ? formula_and(logic, side, body)
                        : formula_iff(logic, side, body);
  }
  return formula_always(logic, formula_implies(logic, trigger, body), NULL);
}

TEST(interval_formulas) {
  hold_against_evaluator(interval_formula, 100);
}

TEST(charts) {
  hold_against_evaluator(chart, 100);
}

TEST(ltl_rules) {
  hold_against_evaluator(ltl_rule, 100);
}

TEST(all_notations_mixed) {
  hold_against_evaluator(any_formula, 100);
}

TEST(a_tidied_run_still_satisfies_and_is_no_longer) {
  size_t before = 0, after = 0;
  for (size_t seed = 0; seed < random_case_count(600); seed++) {
    Generator generator = generator_new(seed, 2, seed % 3, seed % 2);
    generator.timed = seed % 4 < 2;
    Run *run = generate_run(&generator, 12);
    const Formula *formulas[4];
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
      formulas[i] = any_formula(&generator);
      if (evaluate(formulas[i], run, NULL) == TRUTH_FALSE)
        formulas[i] = formula_not(generator.logic, formulas[i]);
    }
    Run *tidied = tidy_run(formulas, COUNT_OF(formulas), run, NULL);
    assert_true(run_is_well_formed(tidied) && tidied->step_count <= run->step_count);
    for (size_t i = 0; i < COUNT_OF(formulas); i++)
      assert_int_equal(evaluate(formulas[i], tidied, NULL), TRUTH_TRUE);
    before += run->step_count;
    after += tidied->step_count;
    run_delete(tidied);
    run_delete(run);
    generator_free(&generator);
  }
  assert_true(2 * after < before);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(interval_formulas),
      cmocka_unit_test(charts),
      cmocka_unit_test(ltl_rules),
      cmocka_unit_test(all_notations_mixed),
      cmocka_unit_test(a_tidied_run_still_satisfies_and_is_no_longer),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
