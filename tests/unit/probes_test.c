// What probes say that a formula can see, against the evaluator.
#include "check/ask/probes.h"
#include "logic/evaluate.h"
#include "support/random.h"
#include "support/test.h"

enum { VALUES = 24 };

// Formulas over two integers. Their bounds lie around the first few values of the first.
typedef struct Maker {
  Random random;
  Logic *logic;
  const Variable *variables[2];
} Maker;

static Maker maker_new(size_t seed, int64_t low, int64_t high) {
  Maker maker = {{seed}, logic_new()};
  maker.variables[0] = logic_declare(maker.logic, &(Variable){"x", VARIABLE_INTEGER, low, high});
  maker.variables[1] = logic_declare(maker.logic, &(Variable){"y", VARIABLE_INTEGER, low, high});
  return maker;
}

static const Formula *compare(Maker *maker, Summand summand, Relation relation, int64_t value) {
  return formula_compare(maker->logic,
                         &(Comparison){&summand, 1, relation, value * summand.factor});
}

static const Formula *make_formula(Maker *maker, int depth) {
  Random *random = &maker->random;
  const Formula *formula = NULL;
  if (depth && random_chance(random, 70)) {
    const Formula *operands[3];
    size_t count = 2 + random_chance(random, 20);
    for (size_t i = 0; i < count; i++)
      operands[i] = make_formula(maker, depth - 1);
    formula =
        (random_chance(random, 50) ? formula_all : formula_any)(maker->logic, operands, count);
  } else {
    const Variable *variable = maker->variables[random_chance(random, 15)];
    formula = compare(maker, (Summand){random_chance(random, 70) ? 1 : -1, variable},
                      (Relation)random_below(random, 6),
                      variable->low - 2 + (int64_t)random_below(random, VALUES + 4));
  }
  return random_chance(random, 25) ? formula_not(maker->logic, formula) : formula;
}

static Truth value_with(const Maker *maker, const Formula *formula, int64_t x, int64_t y) {
  Run *run = run_new(maker->variables, 2, 1, 0);
  run_set(run, 0, maker->variables[0], x);
  run_set(run, 0, maker->variables[1], y);
  Truth truth = evaluate(formula, run, NULL);
  run_delete(run);
  return truth;
}

static bool read_alike(const Probes *probes, const Variable *variable, int64_t one, int64_t other) {
  VECTOR_EACH (probe, probes)
    if (probe->variable == variable && probe_reading(*probe, one) != probe_reading(*probe, other))
      return false;
  return true;
}

TEST(a_formula_cannot_tell_apart_values_that_its_probes_read_alike) {
  const int64_t far = (int64_t)1 << 60;
  const int64_t domains[][2] = {{0, VALUES - 1}, {-7, VALUES - 8}, {5, 999}, {-far, far}};
  size_t alike = 0;
  for (size_t seed = 0; seed < random_case_count(4000); seed++) {
    const int64_t *domain = domains[seed % COUNT_OF(domains)];
    Maker maker = maker_new(seed, domain[0], domain[1]);
    const Formula *formula = make_formula(&maker, 1 + (int)(seed % 3));
    Probes probes = probes_of(formula);
    int64_t y = domain[0] + (int64_t)random_below(&maker.random, VALUES), values[VALUES];
    Truth truths[VALUES];
    for (size_t i = 0; i < VALUES; i++) {
      values[i] = i + 1 < VALUES ? domain[0] + (int64_t)i : domain[1];
      truths[i] = value_with(&maker, formula, values[i], y);
      for (size_t j = 0; j < i; j++)
        if (read_alike(&probes, maker.variables[0], values[i], values[j])) {
          assert_int_equal(truths[i], truths[j]);
          alike++;
        }
    }
    VECTOR_FREE(&probes);
    logic_delete(maker.logic);
  }
  assert_true(alike > 100000);
}

TEST(a_range_is_seen_by_few_probes_which_cover_just_that) {
  for (int64_t first = -9; first < 40; first++)
    for (int64_t last = first; last < 40; last++) {
      Maker maker = maker_new(0, -9, 50);
      Summand x = {1, maker.variables[0]};
      Probes probes =
          probes_of(formula_and(maker.logic, compare(&maker, x, RELATION_AT_LEAST, first),
                                compare(&maker, x, RELATION_LESS, last + 1)));
      assert_true(probes.count <= 10); // At most two of each size up to 16.
      for (int64_t value = -9; value <= 50; value++) {
        int64_t seen = 0;
        VECTOR_EACH (probe, &probes)
          seen += probe_reading(*probe, value);
        assert_int_equal(seen, first <= value && value <= last);
      }
      VECTOR_FREE(&probes);
      logic_delete(maker.logic);
    }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_formula_cannot_tell_apart_values_that_its_probes_read_alike),
      cmocka_unit_test(a_range_is_seen_by_few_probes_which_cover_just_that),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
