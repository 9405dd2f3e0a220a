// For each variable of a set of formulas, those that mention it.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

typedef struct Users {
  Formulas formulas; // The caller's.
  bool is_timed;     // Some formula is.
  Supports *supports;
  Map list_of_variable;
  VECTOR(Indices) lists;
} Users;

// The list must outlive it, unchanged.
Users users_new(Supports *supports, const Formulas *formulas);
void users_free(Users *users);

// A hub has many users, as a mode or a reset line does.
bool users_is_hub(const Users *users, const Variable *variable);
// Adds the positions of the users of the hubs among the variables, or of the other variables. Some
// may come twice.
void users_add(const Users *users, const Variable *const *variables, size_t count, bool of_hubs,
               Indices *positions);
// The formulas at the positions, after the goal unless that is NULL. The caller frees the vector.
Formulas users_formulas(const Users *users, const Formula *goal, const Indices *positions);
