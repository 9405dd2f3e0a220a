#include "check/ask/users.h"

Users users_new(Supports *supports, const Formulas *formulas) {
  Users users = {.supports = supports};
  VECTOR_EACH (formula, formulas) {
    const Variables *variables = supports_of(supports, *formula);
    VECTOR_EACH (variable, variables) {
      size_t list = users.lists.count;
      if (!map_get_index(&users.list_of_variable, key_pointer(*variable), &list)) {
        map_put_index(&users.list_of_variable, key_pointer(*variable), list);
        VECTOR_PUSH(&users.lists, (Indices){0});
      }
      VECTOR_PUSH(&users.lists.items[list], users.formulas.count);
    }
    VECTOR_PUSH(&users.formulas, *formula);
  }
  return users;
}

void users_free(Users *users) {
  VECTOR_EACH (list, &users->lists)
    VECTOR_FREE(list);
  VECTOR_FREE(&users->lists);
  VECTOR_FREE(&users->formulas);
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
    Indices list = list_of(users, variables[i]);
    for (size_t j = 0; (list.count > USERS_FEW) == of_hubs && j < list.count; j++)
      VECTOR_PUSH(positions, list.items[j]);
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
