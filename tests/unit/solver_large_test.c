// The solver's short cuts for large questions, against the same questions in a form that takes
// none.
#include "solve/solver.h"
#include "support/generate.h"
#include "support/test.h"

#include <stdio.h>

enum { LONG_WAY = 40, BYSTANDERS = 400, LEGS = 36 };

static Answer solve(Logic *logic, const Formulas *formulas) {
  Budget ample = budget_start(600, NULL);
  Solver *solver = solver_new(logic);
  Answer answer = solver_solve(solver, formulas->items, formulas->count, &ample);
  assert_int_not_equal(answer.kind, ANSWER_UNKNOWN);
  solver_delete(solver);
  return answer;
}

static AnswerKind decide(Logic *logic, const Formulas *formulas) {
  Answer answer = solve(logic, formulas);
  AnswerKind kind = answer.kind;
  answer_free(&answer);
  return kind;
}

static const Variable *declare(Logic *logic, VariableKind kind, size_t number) {
  char name[32];
  snprintf(name, sizeof name, "v%zu", number);
  return logic_declare(logic, &(Variable){name, kind, .high = 1});
}

static const Formula *whenever(Logic *logic, const Formula *trigger, const Formula *body) {
  return formula_always(logic, formula_implies(logic, trigger, body), NULL);
}

static const Formula *after_a_long_way(Generator *generator) {
  const Formula *formula = generate_formula(generator, 3);
  for (size_t step = 0; step < LONG_WAY; step++)
    formula = formula_next(generator->logic, formula);
  return formula;
}

// Bystanders make a question large enough for its steps to be guessed, and change no answer.
TEST(guessed_steps) {
  size_t tally[3] = {0};
  for (size_t seed = 0; seed < random_case_count(150); seed++) {
    Generator generator = generator_new(seed, 3, seed % 3 * 2, seed % 2);
    Logic *logic = generator.logic;
    Formulas formulas = {0};
    VECTOR_PUSH(&formulas, after_a_long_way(&generator));
    VECTOR_PUSH(&formulas, generate_chart(&generator, 4));
    for (int i = 0; i < 2; i++) {
      const Formula *trigger = generate_one_step(&generator, 1);
      VECTOR_PUSH(&formulas, whenever(logic, trigger, generate_formula(&generator, 2)));
    }
    AnswerKind expected = decide(logic, &formulas);
    for (size_t i = 0; i < BYSTANDERS; i++)
      VECTOR_PUSH(&formulas,
                  whenever(logic, formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, i)),
                           generate_one_step(&generator, 0)));
    if (decide(logic, &formulas) != expected)
      fail_msg("seed %zu", seed);
    tally[expected]++;
    VECTOR_FREE(&formulas);
    generator_free(&generator);
  }
  assert_true(tally[ANSWER_SATISFIABLE] > 20 && tally[ANSWER_UNSATISFIABLE] > 20);
}

// Over an event and a signal of its own, and a signal that all share.
static void add_leg(Generator *generator, size_t leg, Formulas *formulas) {
  Logic *logic = generator->logic;
  const Variable *own[] = {generator->variables.items[0], declare(logic, VARIABLE_EVENT, 2 * leg),
                           declare(logic, VARIABLE_BOOLEAN, 2 * leg + 1)};
  Generator local = *generator;
  local.variables = (Variables){own, COUNT_OF(own)};
  const Formula *occurs = formula_eventually(
      logic, formula_and(logic, formula_atom(logic, own[1]), formula_atom(logic, own[0])), NULL);
  VECTOR_PUSH(formulas,
              random_chance(&local.random, 50) ? occurs : formula_always(logic, occurs, NULL));
  if (random_chance(&local.random, 8))
    VECTOR_PUSH(formulas, generate_formula(&local, 2));
  generator->random = local.random;
}

// One formula that does not fall into conjuncts.
static AnswerKind decide_as_one(Logic *logic, const Formulas *formulas) {
  Formulas negations = {0};
  VECTOR_EACH (formula, formulas)
    VECTOR_PUSH(&negations, formula_not(logic, *formula));
  const Formula *one = formula_not(logic, formula_any(logic, negations.items, negations.count));
  VECTOR_FREE(&negations);
  return decide(logic, &(Formulas){&one, 1});
}

TEST(runs_that_take_turns) {
  size_t tally[3] = {0};
  for (size_t seed = 0; seed < random_case_count(100); seed++) {
    Generator generator = generator_new(seed, 1, 0, false);
    generator.ltl = seed % 2;
    Formulas formulas = {0}, core = {0};
    for (size_t leg = 0; leg < LEGS; leg++)
      add_leg(&generator, leg, &formulas);
    Answer answer = solve(generator.logic, &formulas);
    VECTOR_EACH (position, &answer.core)
      VECTOR_PUSH(&core, formulas.items[*position]);
    if (decide_as_one(generator.logic, answer.run ? &formulas : &core) != answer.kind)
      fail_msg("seed %zu", seed);
    tally[answer.kind]++;
    answer_free(&answer);
    VECTOR_FREE(&core);
    VECTOR_FREE(&formulas);
    generator_free(&generator);
  }
  assert_true(tally[ANSWER_SATISFIABLE] > 10 && tally[ANSWER_UNSATISFIABLE] > 10);
}

enum { SIGNALS = 40, RESPONSES = 1000 };

// Over five different signals: whenever two are on and one is off, eventually two others are on.
static const Formula *random_response(Logic *logic, Random *random, const Formula **signals) {
  for (size_t i = 0; i < 5; i++) {
    size_t other = i + random_below(random, SIGNALS - i);
    const Formula *picked = signals[other];
    signals[other] = signals[i];
    signals[i] = picked;
  }
  const Formula *trigger[] = {signals[0], signals[1], formula_not(logic, signals[2])};
  return whenever(logic, formula_all(logic, trigger, COUNT_OF(trigger)),
                  formula_eventually(logic, formula_and(logic, signals[3], signals[4]), NULL));
}

// Each step that meets some goals sets off others, so the obligations may not repeat before the
// solver runs out of memory.
TEST(a_wandering_path_is_closed) {
  for (size_t seed = 0; seed < 8; seed++) {
    Logic *logic = logic_new();
    Random random = {seed};
    const Formula *signals[SIGNALS];
    for (size_t i = 0; i < SIGNALS; i++)
      signals[i] = formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, i));
    Formulas formulas = {0};
    for (size_t i = 0; i < RESPONSES; i++)
      VECTOR_PUSH(&formulas, random_response(logic, &random, signals));
    formulas.items[0] = formula_not(logic, formulas.items[0]);
    Answer answer = solve(logic, &formulas);
    assert_int_equal(answer.kind, ANSWER_SATISFIABLE);
    answer_free(&answer);
    VECTOR_FREE(&formulas);
    logic_delete(logic);
  }
}

enum { STAGES = 5 };

static const Formula *random_stage(Generator *generator, const Formula *const *stages) {
  return stages[random_below(&generator->random, STAGES)];
}

// A third alternative that cannot hold hides from the solver that a formula is a response.
TEST(chains_of_responses) {
  size_t tally[3] = {0};
  for (size_t seed = 0; seed < random_case_count(1500); seed++) {
    Generator generator = generator_new(seed, 4, seed % 3, seed % 2);
    Logic *logic = generator.logic;
    const Formula *stages[STAGES],
        *unset = formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, 0));
    for (size_t i = 0; i < STAGES; i++)
      stages[i] = i ? generate_one_step(&generator, (int)i % 2) : generate_formula(&generator, 1);
    Formulas plain = {0}, hidden = {0};
    for (size_t i = 0; i < 7; i++) {
      const Formula *trigger = random_stage(&generator, stages);
      const Formula *response = formula_eventually(logic, random_stage(&generator, stages), NULL);
      const Formula *forms[] = {whenever(logic, trigger, response),
                                whenever(logic, trigger, formula_or(logic, response, unset))};
      bool is_delayed = random_chance(&generator.random, 15);
      for (size_t k = 0; k < 2; k++) {
        const Formula *form = i ? forms[k] : formula_not(logic, forms[k]);
        VECTOR_PUSH(k ? &hidden : &plain, is_delayed ? formula_next(logic, form) : form);
      }
    }
    VECTOR_PUSH(&hidden, formula_always(logic, formula_not(logic, unset), NULL));
    AnswerKind expected = decide(logic, &hidden);
    if (decide(logic, &plain) != expected)
      fail_msg("seed %zu", seed);
    tally[expected]++;
    VECTOR_FREE(&plain);
    VECTOR_FREE(&hidden);
    generator_free(&generator);
  }
  assert_true(tally[ANSWER_SATISFIABLE] > 200 && tally[ANSWER_UNSATISFIABLE] > 200);
}

// Each subsystem has signals of its own, and one that all share.
TEST(a_claim_about_all_subsystems) {
  size_t tally[3] = {0};
  for (size_t seed = 0; seed < random_case_count(100); seed++) {
    Generator generator = generator_new(seed, 1, 0, false);
    Logic *logic = generator.logic;
    const Formula *shared = formula_atom(logic, generator.variables.items[0]);
    Formulas formulas = {0}, claims = {0}, core = {0};
    VECTOR_PUSH(&formulas, NULL);
    if (seed % 4)
      VECTOR_PUSH(&formulas, formula_always(logic, shared, NULL));
    for (size_t leg = 0; leg < LEGS; leg++) {
      const Formula *request = formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, 2 * leg));
      const Formula *reply = formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, 2 * leg + 1));
      VECTOR_PUSH(&claims, whenever(logic, request, formula_eventually(logic, reply, NULL)));
      if (!random_chance(&generator.random, 1))
        VECTOR_PUSH(&formulas, whenever(logic, formula_and(logic, request, shared), reply));
      VECTOR_PUSH(&formulas, whenever(logic, reply, formula_or(logic, request, shared)));
    }
    formulas.items[0] = formula_not(logic, formula_all(logic, claims.items, claims.count));
    Answer answer = solve(logic, &formulas);
    VECTOR_EACH (position, &answer.core)
      VECTOR_PUSH(&core, formulas.items[*position]);
    if (decide_as_one(logic, answer.run ? &formulas : &core) != answer.kind)
      fail_msg("seed %zu", seed);
    tally[answer.kind]++;
    answer_free(&answer);
    VECTOR_FREE(&core);
    VECTOR_FREE(&claims);
    VECTOR_FREE(&formulas);
    generator_free(&generator);
  }
  assert_true(tally[ANSWER_SATISFIABLE] > 20 && tally[ANSWER_UNSATISFIABLE] > 20);
}

TEST(a_claim_of_hundreds_of_parts) {
  enum { PARTS = 600 };
  Logic *logic = logic_new();
  const Formula *parts[PARTS], *first = formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, 0));
  for (size_t i = 0; i < PARTS; i++)
    parts[i] = whenever(logic, formula_atom(logic, declare(logic, VARIABLE_BOOLEAN, i + 1)), first);
  const Formula *asked[] = {formula_not(logic, formula_all(logic, parts, PARTS)), parts[0],
                            formula_always(logic, first, NULL)};
  // The first part can be broken; then only a later one; then none.
  for (size_t count = 1; count <= COUNT_OF(asked); count++)
    assert_int_equal(decide(logic, &(Formulas){asked, count}),
                     count < COUNT_OF(asked) ? ANSWER_SATISFIABLE : ANSWER_UNSATISFIABLE);
  logic_delete(logic);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(guessed_steps),
                                     cmocka_unit_test(runs_that_take_turns),
                                     cmocka_unit_test(a_wandering_path_is_closed),
                                     cmocka_unit_test(chains_of_responses),
                                     cmocka_unit_test(a_claim_about_all_subsystems),
                                     cmocka_unit_test(a_claim_of_hundreds_of_parts)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
