// Patches on backdrops, against the evaluator on the whole run and against the plain solver.
#include "check/ask/merge.h"
#include "check/ask/patcher.h"
#include "support/generate.h"
#include "support/test.h"

enum { SIGNALS = 10, EVENTS = 4, FORMULAS = 60 };

// The first variable, the last, which may be an event or an integer, and two neighbours.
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
  Generator generator = generator_new(seed, SIGNALS, seed % 2 * EVENTS, seed % 3 == 0);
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

// Takes the run. With events, a patch has to take turns with one so long.
static Run *drawn_out(Run *run) {
  enum { STEPS = 100 };
  size_t steps[STEPS];
  for (size_t step = 0; step < STEPS; step++)
    steps[step] = step * run->step_count / STEPS;
  Run *longer = run_select(run, run->variables, run->variable_count, steps, STEPS,
                           run->loop * STEPS / run->step_count);
  run_delete(run);
  return longer;
}

static bool is_not_left_out(const void *left_out, size_t position) {
  return position != *(const size_t *)left_out;
}

// Takes the run and the formulas. Tells whether the first variable was a hub.
static bool try_patches(Generator *generator, Formulas *formulas, Run *run) {
  Supports supports = {0};
  Users users = users_new(&supports, formulas, &(Budget){0});
  Budget budget = budget_start(600, NULL);
  Backdrop *backdrop = backdrop_new(&users, run, &budget);
  assert_non_null(backdrop);
  for (size_t i = 0; i < 30; i++) {
    Run *patch = generate_part(generator, 15);
    Run *resumed = i % 3 ? NULL : backdrop_resume(backdrop, patch);
    if (resumed) {
      run_delete(patch);
      patch = resumed;
    }
    Run *whole = backdrop_under(backdrop, patch);
    assert_true(run_is_well_formed(whole));
    Indices broken;
    Fitting fitting = {NULL, {is_not_left_out, &i}, &budget, SIZE_MAX};
    bool is_listed = backdrop_try(backdrop, patch, NULL, &fitting, &broken);
    size_t failing = 0;
    for (size_t position = 0; position < formulas->count; position++) {
      Truth truth = position == i ? TRUTH_TRUE : evaluate(formulas->items[position], whole, NULL);
      assert_true(!is_listed ||
                  truth == (indices_have(&broken, position) ? TRUTH_FALSE : TRUTH_TRUE));
      failing += truth != TRUTH_TRUE;
    }
    assert_true(is_listed || failing >= FORMULAS);
    VECTOR_FREE(&broken);
    run_delete(whole);
    run_delete(patch);
  }
  bool has_hub = users_is_hub(&users, (Probe){generator->variables.items[0]});
  backdrop_delete(backdrop);
  run_delete(run);
  users_free(&users);
  VECTOR_FREE(formulas);
  supports_free(&supports);
  return has_hub;
}

TEST(a_backdrop_lists_exactly_what_a_patch_breaks) {
  size_t with_hubs = 0;
  for (size_t seed = 0; seed < random_case_count(60); seed++) {
    Generator generator = generator_for(seed);
    generator.charts = seed % 7 < 2;
    Supports supports = {0};
    Formulas formulas = {0};
    while (formulas.count < FORMULAS) {
      const Formula *formula = generate_on_hubs(&generator);
      if (supports_of(&supports, formula)->count > 1)
        VECTOR_PUSH(&formulas, formula);
    }
    Run *run = generate_part(&generator, 50);
    run = seed % 5 < 2 ? drawn_out(run) : run;
    with_hubs += try_patches(&generator, &formulas, run);
    supports_free(&supports);
    generator_free(&generator);
  }
  assert_true(with_hubs > 10);
}

TEST(so_does_one_whose_timing_too_many_depend_on) {
  for (size_t seed = 0; seed < random_case_count(20); seed++) {
    Generator generator = generator_new(seed, SIGNALS, EVENTS, false);
    generator.timed = true;
    Run *run = generate_run(&generator, 12);
    Formulas formulas = {0};
    while (formulas.count < 2 * FORMULAS) {
      generator.charts = formulas.count < seed % 3;
      const Formula *formula = generate_on_hubs(&generator);
      if ((generator.charts || formula_is_timed(formula)) &&
          evaluate(formula, run, NULL) == TRUTH_TRUE)
        VECTOR_PUSH(&formulas, formula);
    }
    try_patches(&generator, &formulas, run);
    generator_free(&generator);
  }
}

TEST(so_does_one_for_ranges_of_an_integer) {
  for (size_t seed = 0; seed < random_case_count(30); seed++) {
    Generator generator = generator_new(seed, SIGNALS, seed % 2 * EVENTS, false);
    Logic *logic = generator.logic;
    Summand x = {1, logic_declare(logic, &(Variable){"x", VARIABLE_INTEGER, -5, 60})};
    Formulas formulas = {0};
    while (formulas.count < FORMULAS) {
      int64_t first = (int64_t)random_below(&generator.random, 60) - 5;
      int64_t last = first + (int64_t)random_below(&generator.random, 20);
      const Formula *range =
          formula_and(logic, formula_compare(logic, &(Comparison){&x, 1, RELATION_GREATER, first}),
                      formula_compare(logic, &(Comparison){&x, 1, RELATION_AT_MOST, last}));
      VECTOR_PUSH(&formulas, formula_upon(logic, range, generate_one_step(&generator, 1)));
    }
    VECTOR_PUSH(&generator.variables, x.variable);
    Run *run = generate_part(&generator, 50);
    try_patches(&generator, &formulas, run);
    generator_free(&generator);
  }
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

// A patcher, the plain solver beside it, and how many answers of each kind were held against that.
typedef struct Bench {
  Generator generator;
  Budget budget;
  Solver *solver;
  Formulas formulas;
  size_t *answers;
} Bench;

static Bench bench_new(Generator generator, size_t *answers) {
  return (Bench){generator, budget_start(600, NULL), solver_new(generator.logic),
                 .answers = answers};
}

static Answer solve_plainly(Bench *bench, const Formulas *formulas) {
  return solver_solve(bench->solver, formulas->items, formulas->count, &bench->budget);
}

static void assert_core_is_right(Bench *bench, const Reply *reply, const Formula *goal,
                                 size_t left_out) {
  Formulas core = {0};
  VECTOR_PUSH(&core, goal);
  VECTOR_EACH (position, &reply->core) {
    assert_int_not_equal(*position, left_out);
    VECTOR_PUSH(&core, bench->formulas.items[*position]);
  }
  Answer answer = solve_plainly(bench, &core);
  assert_int_equal(answer.kind, ANSWER_UNSATISFIABLE);
  answer_free(&answer);
  VECTOR_FREE(&core);
}

typedef const Formula *GoalMaker(Generator *generator);

// Takes the run of the formulas, and frees the bench.
static void bench_run(Bench *bench, Run *run, GoalMaker *make_goal) {
  Logic *logic = bench->generator.logic;
  Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
  Oracle *oracle = oracle_new(logic, cache, &bench->budget);
  Sample *first = sample_new(run, NULL);
  // Bystanders make the set large enough for the short cut to be taken.
  while (bench->formulas.count < 40 * FORMULAS)
    VECTOR_PUSH(&bench->formulas, formula_constant(logic, true));
  Patcher *patcher = patcher_new(bench->formulas, first);
  for (size_t i = 0; i < 30; i++) {
    const Formula *goal =
        i % 2 ? formula_not(logic, bench->formulas.items[i]) : make_goal(&bench->generator);
    Reply reply = patcher_answer(patcher, oracle, goal, (Chosen){is_not_left_out, &i}, i % 3);
    bench->answers[reply.kind]++;
    if (reply.kind == ANSWER_SATISFIABLE)
      assert_run_is_right(&reply, goal, &bench->formulas, i);
    if (reply.kind == ANSWER_UNSATISFIABLE)
      assert_core_is_right(bench, &reply, goal, i);
    reply_free(&reply);
  }
  patcher_delete(patcher);
  sample_release(first);
  oracle_delete(oracle);
  cache_delete(cache);
  solver_delete(bench->solver);
  generator_free(&bench->generator);
}

TEST(the_patcher_gives_a_true_answer_or_none) {
  size_t answers[3] = {0};
  for (size_t seed = 0; seed < random_case_count(12); seed++) {
    Bench bench = bench_new(generator_for(seed), answers);
    Run *run = generate_part(&bench.generator, 50);
    while (bench.formulas.count < 2 * FORMULAS) {
      const Formula *formula = generate_on_hubs(&bench.generator);
      if (evaluate(formula, run, NULL) == TRUTH_TRUE)
        VECTOR_PUSH(&bench.formulas, formula);
    }
    bench_run(&bench, run, generate_on_hubs);
  }
  assert_true(answers[ANSWER_SATISFIABLE] > 40 && answers[ANSWER_UNSATISFIABLE] > 40);
}

enum { TILES = 12, TILE_VARIABLES = 3 };

static const Formula *generate_in_tile(Generator *generator, size_t tile, bool is_one_step) {
  Generator local = *generator;
  local.variables.items += tile * TILE_VARIABLES;
  local.variables.count = TILE_VARIABLES;
  const Formula *formula = is_one_step ? generate_one_step(&local, 0) : generate_formula(&local, 2);
  generator->random = local.random;
  return formula;
}

static const Formula *generate_in_some_tile(Generator *generator) {
  return generate_in_tile(generator, random_below(&generator->random, TILES), false);
}

static void add_if_consistent(Bench *bench, const Formula *formula) {
  VECTOR_PUSH(&bench->formulas, formula);
  Answer answer = solve_plainly(bench, &bench->formulas);
  bench->formulas.count -= answer.kind != ANSWER_SATISFIABLE;
  answer_free(&answer);
}

// Each subsystem of a ring waits for the next. The last one may have events.
TEST(so_it_does_for_subsystems_that_wait_for_each_other) {
  size_t answers[3] = {0};
  for (size_t seed = 0; seed < random_case_count(16); seed++) {
    size_t events = seed % 2 * TILE_VARIABLES;
    Bench bench =
        bench_new(generator_new(seed, TILES * TILE_VARIABLES - events, events, false), answers);
    Generator *generator = &bench.generator;
    Logic *logic = generator->logic;
    generator->ltl = true;
    for (size_t tile = 0; tile < TILES; tile++) {
      const Formula *trigger = generate_in_tile(generator, tile, true);
      const Formula *reply = generate_in_tile(generator, (tile + 1) % TILES, true);
      const Formula *link = formula_implies(logic, trigger, formula_eventually(logic, reply, NULL));
      add_if_consistent(&bench, formula_always(logic, link, NULL));
      for (int i = 0; i < 4; i++)
        add_if_consistent(&bench, generate_in_tile(generator, tile, false));
    }
    bench_run(&bench, solve_plainly(&bench, &bench.formulas).run, generate_in_some_tile);
  }
  assert_true(answers[ANSWER_SATISFIABLE] > 40 && answers[ANSWER_UNSATISFIABLE] > 40);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_backdrop_lists_exactly_what_a_patch_breaks),
      cmocka_unit_test(so_does_one_whose_timing_too_many_depend_on),
      cmocka_unit_test(so_does_one_for_ranges_of_an_integer),
      cmocka_unit_test(the_patcher_gives_a_true_answer_or_none),
      cmocka_unit_test(so_it_does_for_subsystems_that_wait_for_each_other),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
