#include "check/ask/users.h"

enum { USERS_FEW = 32 };

Users users_new(Supports *supports, const Formulas *formulas) {
  Users users = {.formulas = *formulas, .supports = supports};
  for (size_t i = 0; i < formulas->count; i++) {
    const Variables *variables = supports_of(supports, formulas->items[i]);
    VECTOR_EACH (variable, variables) {
      size_t list = users.lists.count;
      if (!map_get_index(&users.list_of_variable, key_pointer(*variable), &list)) {
        map_put_index(&users.list_of_variable, key_pointer(*variable), list);
        VECTOR_PUSH(&users.lists, (Indices){0});
      }
      VECTOR_PUSH(&users.lists.items[list], i);
    }
    users.is_timed |= formula_is_timed(formulas->items[i]);
  }
  return users;
}

void users_free(Users *users) {
  VECTOR_EACH (list, &users->lists)
    VECTOR_FREE(list);
  VECTOR_FREE(&users->lists);
  map_free(&users->list_of_variable);
}

static Indices list_of(const Users *users, const Variable *variable) {
  size_t list = 0;
  return map_get_index(&users->list_of_variable, key_pointer(variable), &list)
             ? users->lists.items[list]
             : (Indices){0};
}

bool users_is_hub(const Users *users, const Variable *variable) {
  return list_of(users, variable).count > USERS_FEW;
}

void users_add(const Users *users, const Variable *const *variables, size_t count, bool of_hubs,
               Indices *positions) {
  for (size_t i = 0; i < count; i++) {
    if (users_is_hub(users, variables[i]) != of_hubs)
      continue;
    Indices list = list_of(users, variables[i]);
    VECTOR_EACH (position, &list)
      VECTOR_PUSH(positions, *position);
  }
}

Formulas users_formulas(const Users *users, const Formula *goal, const Indices *positions) {
  Formulas formulas = {0};
  if (goal)
    VECTOR_PUSH(&formulas, goal);
  VECTOR_EACH (position, positions)
    VECTOR_PUSH(&formulas, users->formulas.items[*position]);
  return formulas;
}
