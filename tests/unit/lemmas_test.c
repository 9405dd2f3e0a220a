// Proved claims in place of the subsystems that they are about.
#include "check/ask/lemmas.h"
#include "support/test.h"

#include <stdio.h>

// In each, `ask` leads to `work` and that to `done`, and they exclude each other. The last formula
// says that a call asks one of the first two.
enum { PARTS = 3, PER_PART = 4, DISPATCH = PARTS * PER_PART };

typedef struct Plant {
  Logic *logic;
  const Formula *call, *done[PARTS];
  Formulas formulas;
  Lemmas lemmas;
} Plant;

static const Formula *signal_of(Logic *logic, const char *stem, size_t part) {
  char name[32];
  snprintf(name, sizeof name, "%s%zu", stem, part);
  return formula_atom(logic, logic_declare(logic, &(Variable){name}));
}

static const Formula *leads_to(Logic *logic, const Formula *cause, const Formula *effect) {
  return formula_always(
      logic, formula_implies(logic, cause, formula_eventually(logic, effect, NULL)), NULL);
}

static const Formula *excludes(Logic *logic, const Formula *one, const Formula *other) {
  return formula_always(logic, formula_not(logic, formula_and(logic, one, other)), NULL);
}

static Plant plant_new(void) {
  Logic *logic = logic_new();
  Plant plant = {logic, signal_of(logic, "call", 0)};
  for (size_t part = 0; part < PARTS; part++) {
    const Formula *ask = signal_of(logic, "ask", part), *work = signal_of(logic, "work", part);
    plant.done[part] = signal_of(logic, "done", part);
    Lemma lemma = {leads_to(logic, ask, plant.done[part])};
    VECTOR_PUSH(&lemma.premises, plant.formulas.count);
    VECTOR_PUSH(&lemma.premises, plant.formulas.count + 1);
    VECTOR_PUSH(&plant.lemmas, lemma);
    VECTOR_PUSH(&plant.formulas, leads_to(logic, ask, work));
    VECTOR_PUSH(&plant.formulas, leads_to(logic, work, plant.done[part]));
    VECTOR_PUSH(&plant.formulas, excludes(logic, ask, work));
    VECTOR_PUSH(&plant.formulas, excludes(logic, work, plant.done[part]));
  }
  VECTOR_PUSH(&plant.formulas,
              leads_to(logic, plant.call,
                       formula_or(logic, signal_of(logic, "ask", 0), signal_of(logic, "ask", 1))));
  return plant;
}

static bool is_other(const void *left_out, size_t position) {
  return position != *(const size_t *)left_out;
}

// That a call is done by the first part or by `other`. The caller frees the reply.
static Reply prove(size_t other, size_t left_out) {
  Plant plant = plant_new();
  Logic *logic = plant.logic;
  Budget budget = budget_start(600, NULL);
  Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
  Oracle *oracle = oracle_new(logic, cache, &budget);
  Users users = users_new(&oracle->supports, &plant.formulas, &budget);
  Tiling tiling = tiling_new(&users, &budget);
  const Formula *claim =
      leads_to(logic, plant.call, formula_or(logic, plant.done[0], plant.done[other]));
  Reply reply = lemmas_refute(&plant.lemmas, &tiling, oracle, formula_not(logic, claim),
                              (Chosen){is_other, &left_out});
  tiling_free(&tiling);
  users_free(&users);
  oracle_delete(oracle);
  cache_delete(cache);
  lemmas_free(&plant.lemmas);
  VECTOR_FREE(&plant.formulas);
  logic_delete(logic);
  return reply;
}

static const size_t NEEDED[] = {0, 1, PER_PART, PER_PART + 1, DISPATCH};

TEST(the_core_is_what_the_lemmas_rest_on) {
  Reply reply = prove(1, SIZE_MAX);
  assert_int_equal(reply.kind, ANSWER_UNSATISFIABLE);
  assert_int_equal(reply.core.count, COUNT_OF(NEEDED));
  assert_memory_equal(reply.core.items, NEEDED, sizeof NEEDED);
  reply_free(&reply);
}

TEST(a_lemma_is_not_used_without_its_premises) {
  for (size_t left_out = 0, needed = 0; left_out <= DISPATCH; left_out++) {
    bool is_needed = left_out == NEEDED[needed];
    needed += is_needed;
    Reply reply = prove(1, left_out);
    assert_int_equal(reply.kind, is_needed ? ANSWER_UNKNOWN : ANSWER_UNSATISFIABLE);
    reply_free(&reply);
  }
}

TEST(a_run_of_the_lemmas_is_no_answer) {
  Reply reply = prove(2, SIZE_MAX);
  assert_int_equal(reply.kind, ANSWER_UNKNOWN);
  assert_null(reply.sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_core_is_what_the_lemmas_rest_on),
      cmocka_unit_test(a_lemma_is_not_used_without_its_premises),
      cmocka_unit_test(a_run_of_the_lemmas_is_no_answer),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
