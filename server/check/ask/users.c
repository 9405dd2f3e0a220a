#include "check/ask/users.h"

enum { USERS_FEW = 32 };

Users users_new(Supports *supports, const Formulas *formulas, const Budget *budget) {
  Users users = {.formulas = *formulas, .supports = supports};
  for (size_t i = 0; i < formulas->count && !budget_is_cancelled(budget); i++) {
    Probes probes = probes_of(formulas->items[i]);
    VECTOR_EACH (probe, &probes) {
      lists_add(&users.by_probe, probe_key(*probe), i);
      users.scales |= (uint64_t)probe->is_test << probe->scale;
    }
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
