#include "check/ask/users.h"

#include "logic/support.h"

enum { USERS_FEW = 32 };

static void add_comparison(const Comparison *comparison, Probes *probes) {
  bool is_test =
      comparison->count == 1 && comparison->summands[0].factor == 1 &&
      (comparison->relation == RELATION_EQUAL || comparison->relation == RELATION_NOT_EQUAL);
  for (size_t i = 0; i < comparison->count; i++)
    VECTOR_PUSH(probes, (Probe){comparison->summands[i].variable, is_test,
                                is_test ? comparison->bound : 0});
}

// Some may come twice. The caller frees the vector.
static Probes probes_of(const Formula *formula) {
  Probes probes = {0};
  Formulas leaves = formula_leaves(&formula, 1);
  VECTOR_EACH (leaf, &leaves)
    if ((*leaf)->kind == FORMULA_ATOM)
      VECTOR_PUSH(&probes, (Probe){(*leaf)->variable});
    else
      add_comparison((*leaf)->comparison, &probes);
  VECTOR_FREE(&leaves);
  return probes;
}

MapKey probe_key(Probe probe) {
  return key_pair(2 * (uint64_t)probe.variable->id + probe.is_test, (uint64_t)probe.value);
}

Users users_new(Supports *supports, const Formulas *formulas, const Budget *budget) {
  Users users = {.formulas = *formulas, .supports = supports};
  for (size_t i = 0; i < formulas->count && !budget_is_cancelled(budget); i++) {
    Probes probes = probes_of(formulas->items[i]);
    VECTOR_EACH (probe, &probes)
      lists_add(&users.by_probe, probe_key(*probe), i);
    VECTOR_FREE(&probes);
    const Variables *variables = supports_of(supports, formulas->items[i]);
    VECTOR_EACH (variable, variables)
      lists_add(&users.by_variable, key_pointer(*variable), i);
    users.is_timed |= formula_is_timed(formulas->items[i]);
  }
  return users;
}

void users_free(Users *users) {
  lists_free(&users->by_probe);
  lists_free(&users->by_variable);
}

static Indices list_of(const Users *users, Probe probe) {
  return lists_get(&users->by_probe, probe_key(probe));
}

bool users_is_hub(const Users *users, Probe probe) {
  return list_of(users, probe).count > USERS_FEW;
}

Indices users_of(const Users *users, const Variable *variable) {
  return lists_get(&users->by_variable, key_pointer(variable));
}

bool users_share_widely(const Users *users, const Variable *variable) {
  return users_of(users, variable).count > USERS_FEW;
}

void users_add(const Users *users, const Probes *probes, bool of_hubs, Indices *positions) {
  VECTOR_EACH (probe, probes) {
    Indices list = users_is_hub(users, *probe) == of_hubs ? list_of(users, *probe) : (Indices){0};
    VECTOR_EACH (position, &list)
      VECTOR_PUSH(positions, *position);
  }
}

void users_add_neighbours(const Users *users, const Formula *formula, Indices *positions) {
  Probes probes = probes_of(formula);
  users_add(users, &probes, false, positions);
  VECTOR_FREE(&probes);
}

Formulas users_formulas(const Users *users, const Formula *goal, const Indices *positions) {
  Formulas formulas = {0};
  if (goal)
    VECTOR_PUSH(&formulas, goal);
  VECTOR_EACH (position, positions)
    VECTOR_PUSH(&formulas, users->formulas.items[*position]);
  return formulas;
}
