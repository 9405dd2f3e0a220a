// Patches on backdrops, against the evaluator on the whole run and against the plain solver.
#include "check/ask/merge.h"
#include "check/ask/patcher.h"
#include "support/generate.h"
#include "support/test.h"

enum { SIGNALS = 10, EVENTS = 4, FORMULAS = 60 };

// The first signal, the last event if there are any, and two neighbours from between them.
static const Formula *generate_on_hubs(Generator *generator) {
  const Variables *all = &generator->variables;
  size_t first = 1 + random_below(&generator->random, all->count - 3);
  const Variable *chosen[] = {all->items[0], all->items[first], all->items[first + 1],
                              VECTOR_LAST(all)};
  Generator local = *generator;
  local.variables = (Variables){chosen, COUNT_OF(chosen)};
  const Formula *formula = generate_formula(&local, 3);
  generator->random = local.random;
  return formula;
}

static Generator generator_for(size_t seed) {
  Generator generator = generator_new(seed, SIGNALS, seed % 2 * EVENTS, false);
  generator.timed = seed % 4 >= 2;
  generator.decidable = true;
  generator.ltl = !generator.timed;
  return generator;
}

// Each variable with the given chance, and the hubs mostly.
static Run *generate_part(Generator *generator, unsigned percent) {
  Variables kept = {0};
  for (size_t i = 0; i < generator->variables.count; i++) {
    bool is_hub = !i || i + 1 == generator->variables.count;
    if (random_chance(&generator->random, is_hub ? 70 : percent))
      VECTOR_PUSH(&kept, generator->variables.items[i]);
  }
  Run *whole = generate_run(generator, 3), *part = merge_project(whole, kept.items, kept.count);
  run_delete(whole);
  VECTOR_FREE(&kept);
  return part;
}

TEST(a_backdrop_lists_exactly_what_a_patch_breaks) {
  size_t with_hubs = 0;
  for (size_t seed = 0; seed < random_case_count(40); seed++) {
    Generator generator = generator_for(seed);
    Budget budget = budget_start(600, NULL);
    Supports supports = {0};
    Formulas formulas = {0};
    while (formulas.count < FORMULAS) {
      const Formula *formula = generate_on_hubs(&generator);
      if (supports_of(&supports, formula)->count > 1)
        VECTOR_PUSH(&formulas, formula);
    }
    Users users = users_new(&supports, &formulas);
    with_hubs += users_is_hub(&users, generator.variables.items[0]);
    Run *run = generate_part(&generator, 50);
    Backdrop *backdrop = backdrop_new(&users, run, &budget);
    for (int i = 0; i < 30; i++) {
      Run *patch = generate_part(&generator, 15), *whole = backdrop_under(backdrop, patch);
      assert_true(run_is_well_formed(whole));
      Indices broken;
      assert_true(backdrop_try(backdrop, patch, NULL, &broken, &(Allowance){&budget, SIZE_MAX}));
      size_t listed = 0;
      for (size_t position = 0; position < formulas.count; position++) {
        bool is_listed = listed < broken.count && broken.items[listed] == position;
        assert_int_equal(evaluate(formulas.items[position], whole, NULL),
                         is_listed ? TRUTH_FALSE : TRUTH_TRUE);
        listed += is_listed;
      }
      VECTOR_FREE(&broken);
      run_delete(whole);
      run_delete(patch);
    }
    backdrop_delete(backdrop);
    run_delete(run);
    users_free(&users);
    VECTOR_FREE(&formulas);
    supports_free(&supports);
    generator_free(&generator);
  }
  assert_true(with_hubs > 10);
}

static bool is_not_left_out(const void *left_out, size_t position) {
  return position != *(const size_t *)left_out;
}

static void assert_run_is_right(const Reply *reply, const Formula *goal, const Formulas *formulas,
                                size_t left_out) {
  Run *whole = backdrop_under(reply->backdrop, reply->sample->run);
  assert_true(run_is_well_formed(whole));
  assert_int_equal(evaluate(goal, whole, NULL), TRUTH_TRUE);
  for (size_t i = 0; i < formulas->count; i++)
    assert_true(i == left_out || evaluate(formulas->items[i], whole, NULL) == TRUTH_TRUE);
  run_delete(whole);
}

static void assert_core_is_right(Solver *solver, const Reply *reply, const Formula *goal,
                                 const Formulas *formulas, size_t left_out) {
  Formulas core = {0};
  VECTOR_PUSH(&core, goal);
  VECTOR_EACH (position, &reply->core) {
    assert_int_not_equal(*position, left_out);
    VECTOR_PUSH(&core, formulas->items[*position]);
  }
  Budget budget = budget_start(600, NULL);
  Answer answer = solver_solve(solver, core.items, core.count, &budget);
  assert_int_equal(answer.kind, ANSWER_UNSATISFIABLE);
  answer_free(&answer);
  VECTOR_FREE(&core);
}

TEST(the_patcher_gives_a_true_answer_or_none) {
  size_t answers[3] = {0};
  for (size_t seed = 0; seed < random_case_count(12); seed++) {
    Generator generator = generator_for(seed);
    Budget budget = budget_start(600, NULL);
    Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
    Oracle *oracle = oracle_new(generator.logic, cache, &budget);
    Solver *solver = solver_new(generator.logic);
    Sample *first = sample_new(generate_part(&generator, 50), NULL);
    Formulas formulas = {0};
    while (formulas.count < 2 * FORMULAS) {
      const Formula *formula = generate_on_hubs(&generator);
      if (evaluate(formula, first->run, NULL) == TRUTH_TRUE)
        VECTOR_PUSH(&formulas, formula);
    }
    // Bystanders make the set large enough for the short cut to be taken.
    while (formulas.count < 40 * FORMULAS)
      VECTOR_PUSH(&formulas, formula_constant(generator.logic, true));
    Patcher *patcher = patcher_new(&formulas, first);
    for (size_t i = 0; i < 30; i++) {
      const Formula *goal =
          i % 2 ? formula_not(generator.logic, formulas.items[i]) : generate_on_hubs(&generator);
      Reply reply = patcher_answer(patcher, oracle, goal, (Chosen){is_not_left_out, &i});
      answers[reply.kind]++;
      if (reply.kind == ANSWER_SATISFIABLE)
        assert_run_is_right(&reply, goal, &formulas, i);
      if (reply.kind == ANSWER_UNSATISFIABLE)
        assert_core_is_right(solver, &reply, goal, &formulas, i);
      reply_free(&reply);
    }
    patcher_delete(patcher);
    sample_release(first);
    VECTOR_FREE(&formulas);
    solver_delete(solver);
    oracle_delete(oracle);
    cache_delete(cache);
    generator_free(&generator);
  }
  assert_true(answers[ANSWER_SATISFIABLE] > 40 && answers[ANSWER_UNSATISFIABLE] > 40);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_backdrop_lists_exactly_what_a_patch_breaks),
      cmocka_unit_test(the_patcher_gives_a_true_answer_or_none),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
