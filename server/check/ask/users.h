// For each thing that a set of formulas can see of a run, those that look at it.
#pragma once

#include "base/budget.h"
#include "base/lists.h"
#include "check/ask/probes.h"
#include "solve/answer.h"
#include "solve/supports.h"

typedef struct Users {
  Formulas formulas; // The caller's.
  bool is_timed;     // Some formula is.
  Supports *supports;
  uint64_t scales; // A bit for each that some test has.
  Lists by_probe, by_variable;
} Users;

// The list must outlive it, unchanged. Incomplete if the budget is cancelled.
Users users_new(Supports *supports, const Formulas *formulas, const Budget *budget);
void users_free(Users *users);

// The positions of those that mention it.
Indices users_of(const Users *users, const Variable *variable);
// A hub has many users, as a mode or a reset line does.
bool users_is_hub(const Users *users, Probe probe);
bool users_share_widely(const Users *users, const Variable *variable);
// Adds the positions of the users of the hubs among the probes, or of the other probes. Some may
// come twice.
void users_add(const Users *users, const Probes *probes, bool of_hubs, Indices *positions);
// The same for what the formula looks at, but for the hubs.
void users_add_neighbours(const Users *users, const Formula *formula, Indices *positions);
// The formulas at the positions, after the goal unless that is NULL. The caller frees the vector.
Formulas users_formulas(const Users *users, const Formula *goal, const Indices *positions);
