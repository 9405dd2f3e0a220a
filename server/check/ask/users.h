// For each thing that a set of formulas can see of a run, those that look at it.
#pragma once

#include "base/budget.h"
#include "base/lists.h"
#include "solve/answer.h"
#include "solve/supports.h"

// A formula that only tests a variable for one value cannot tell the others apart. So the
// requirements on a large enumeration have little to do with each other.
typedef struct Probe {
  const Variable *variable;
  bool is_test; // For `value`. Otherwise it sees every value.
  int64_t value;
} Probe;

typedef VECTOR(Probe) Probes;

MapKey probe_key(Probe probe);

typedef struct Users {
  Formulas formulas; // The caller's.
  bool is_timed;     // Some formula is.
  Supports *supports;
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
