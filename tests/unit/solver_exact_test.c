// Where the right answer can be computed outright: a formula beside another that allows just one
// run, and comparisons over domains small enough to count through.
#include "logic/evaluate.h"
#include "solve/solver.h"
#include "support/generate.h"
#include "support/test.h"

enum { RUNS_PER_FORMULA = 6, NUMBERS = 3, COMPARISONS = 3 };

static AnswerKind decide(Solver *solver, const Formula *const *formulas, size_t count) {
  Budget ample = budget_start(600, NULL);
  Answer answer = solver_solve(solver, formulas, count, &ample);
  AnswerKind kind = answer.kind;
  answer_free(&answer);
  return kind;
}

static const Formula *later(Logic *logic, const Formula *formula, size_t steps) {
  while (steps--)
    formula = formula_next(logic, formula);
  return formula;
}

// The run has only Booleans and events.
static const Formula *only(Logic *logic, const Run *run) {
  const Formula *result = formula_constant(logic, true);
  for (size_t column = 0; column < run->variable_count; column++) {
    const Formula *atom = formula_atom(logic, run->variables[column]);
    for (size_t step = 0; step < run->step_count; step++) {
      const Formula *value = run_cell(run, step, column) ? atom : formula_not(logic, atom);
      result = formula_and(logic, result, later(logic, value, step));
    }
    const Formula *again =
        formula_iff(logic, atom, later(logic, atom, run->step_count - run->loop));
    result =
        formula_and(logic, result, later(logic, formula_always(logic, again, NULL), run->loop));
  }
  return result;
}

static void check_on_single_runs(Generator *generator, const Formula *formula, size_t seed) {
  Logic *logic = generator->logic;
  Solver *solver = solver_new(logic);
  for (int i = 0; i < RUNS_PER_FORMULA; i++) {
    Run *run = generate_run(generator, 5);
    bool value = evaluate(formula, run, NULL) == TRUTH_TRUE;
    const Formula *as_is[] = {only(logic, run), value ? formula : formula_not(logic, formula)};
    const Formula *negated[] = {as_is[0], formula_not(logic, as_is[1])};
    if (decide(solver, as_is, 2) != ANSWER_SATISFIABLE ||
        decide(solver, negated, 2) != ANSWER_UNSATISFIABLE)
      fail_msg("seed %zu, run %d", seed, i);
    run_delete(run);
  }
  solver_delete(solver);
}

TEST(a_chart_has_the_evaluators_value_on_a_single_run) {
  for (size_t seed = 0; seed < random_case_count(700); seed++) {
    Generator generator = generator_new(seed, 1 + seed % 2, seed % 3, false);
    check_on_single_runs(&generator, generate_chart(&generator, 6), seed);
    generator_free(&generator);
  }
}

// No thread ever fails or ends, so only the `required` nodes decide; and threads fork often.
static const Formula *cyclic_chart(Generator *generator) {
  enum { NODES = 4 };
  ChartNode nodes[NODES];
  ChartExit exits[2 * NODES];
  for (int i = 0; i < NODES; i++) {
    bool required = random_chance(&generator->random, 30);
    nodes[i] = (ChartNode){"node", required ? NODE_REQUIRED : NODE_OPTIONAL, CHART_NONE};
  }
  for (int i = 0; i < 2 * NODES; i++) {
    const Formula *label = generate_one_step(generator, 1);
    exits[i] = (ChartExit){i / 2, CHART_NONE, label, (int)random_below(&generator->random, NODES)};
  }
  Chart chart = {.everytime = random_chance(&generator->random, 50),
                 .nodes = nodes,
                 .node_count = NODES,
                 .exits = exits,
                 .exit_count = COUNT_OF(exits),
                 .named_event = formula_constant(generator->logic, false)};
  return formula_chart(generator->logic, &chart);
}

TEST(so_has_a_chart_with_cycles_through_required_nodes) {
  for (size_t seed = 0; seed < random_case_count(300); seed++) {
    Generator generator = generator_new(seed, 2, 0, false);
    check_on_single_runs(&generator, cyclic_chart(&generator), seed);
    generator_free(&generator);
  }
}

TEST(so_has_any_formula) {
  for (size_t seed = 0; seed < random_case_count(500); seed++) {
    Generator generator = generator_new(seed, 2, seed % 3, false);
    generator.ltl = seed % 2;
    check_on_single_runs(&generator, generate_formula(&generator, 3 + (int)(seed % 3)), seed);
    generator_free(&generator);
  }
}

static int64_t around_zero(Random *random, size_t reach) {
  return (int64_t)random_below(random, 2 * reach + 1) - (int64_t)reach;
}

// Its bound is near a value that the sum can take, however large the factors are.
static const Formula *random_comparison(Logic *logic, Random *random, const Variable **numbers) {
  Summand summands[NUMBERS];
  Comparison comparison = {summands, 0, (Relation)random_below(random, 6), around_zero(random, 1)};
  size_t reach = random_chance(random, 20) ? 100000 : 4;
  for (size_t i = 0; i < NUMBERS; i++) {
    Summand summand = {around_zero(random, reach), numbers[i]};
    if (!summand.factor || random_chance(random, 30))
      continue;
    size_t values = (size_t)(numbers[i]->high - numbers[i]->low + 1);
    comparison.bound += summand.factor * (numbers[i]->low + (int64_t)random_below(random, values));
    summands[comparison.count++] = summand;
  }
  return formula_compare(logic, &comparison);
}

static bool has_solution(const Formula *formula, Run *run, size_t column) {
  if (column == run->variable_count)
    return evaluate(formula, run, NULL) == TRUTH_TRUE;
  const Variable *number = run->variables[column];
  for (int64_t value = number->low; value <= number->high; value++) {
    run_hold(run, column, 0, value);
    if (has_solution(formula, run, column + 1))
      return true;
  }
  return false;
}

TEST(comparisons_have_a_run_just_if_counting_finds_one) {
  size_t solvable = 0, cases = random_case_count(1500);
  for (size_t seed = 0; seed < cases; seed++) {
    Random random = {seed};
    Logic *logic = logic_new();
    const Variable *numbers[NUMBERS];
    for (size_t i = 0; i < NUMBERS; i++) {
      int64_t low = around_zero(&random, seed % 4 ? 6 : 1000000000000);
      int64_t high = low + (int64_t)random_below(&random, 7);
      numbers[i] = logic_declare(logic, &(Variable){&"xyz"[i], VARIABLE_INTEGER, low, high});
    }
    const Formula *parts[COMPARISONS];
    for (size_t i = 0; i < COMPARISONS; i++) {
      parts[i] = random_comparison(logic, &random, numbers);
      parts[i] = random_chance(&random, 30) ? formula_not(logic, parts[i]) : parts[i];
    }
    Run *run = run_new(numbers, NUMBERS, 1, 0);
    bool expected = has_solution(formula_all(logic, parts, COMPARISONS), run, 0);
    Solver *solver = solver_new(logic);
    if (decide(solver, parts, COMPARISONS) !=
        (expected ? ANSWER_SATISFIABLE : ANSWER_UNSATISFIABLE))
      fail_msg("seed %zu", seed);
    solvable += expected;
    solver_delete(solver);
    run_delete(run);
    logic_delete(logic);
  }
  assert_in_range(solvable, cases / 10, cases - cases / 10);
}

enum { SUMMANDS = 14 };

// Each signal is held to a value of its domain.
TEST(a_long_sum_is_what_adding_up_gives) {
  for (size_t seed = 0; seed < random_case_count(300); seed++) {
    Random random = {seed};
    Logic *logic = logic_new();
    Summand summands[SUMMANDS];
    const Formula *parts[SUMMANDS + 1];
    size_t count = 1 + random_below(&random, SUMMANDS);
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
      int64_t low = around_zero(&random, 50), width = (int64_t)random_below(&random, 40);
      int64_t value = low + (int64_t)random_below(&random, (size_t)width + 1);
      const Variable *signal = logic_declare(
          logic, &(Variable){&"abcdefghijklmn"[i], VARIABLE_INTEGER, low, low + width});
      summands[i] = (Summand){around_zero(&random, 9) | 1, signal};
      parts[i] = formula_has_value(logic, signal, value);
      sum += summands[i].factor * value;
    }
    int64_t excess = around_zero(&random, 1);
    Relation relation = (Relation)random_below(&random, 6);
    parts[count] = formula_compare(logic, &(Comparison){summands, count, relation, sum - excess});
    Solver *solver = solver_new(logic);
    if (decide(solver, parts, count + 1) !=
        (relation_holds(relation, (int)excess) ? ANSWER_SATISFIABLE : ANSWER_UNSATISFIABLE))
      fail_msg("seed %zu", seed);
    solver_delete(solver);
    logic_delete(logic);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_chart_has_the_evaluators_value_on_a_single_run),
      cmocka_unit_test(so_has_a_chart_with_cycles_through_required_nodes),
      cmocka_unit_test(so_has_any_formula),
      cmocka_unit_test(comparisons_have_a_run_just_if_counting_finds_one),
      cmocka_unit_test(a_long_sum_is_what_adding_up_gives),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
