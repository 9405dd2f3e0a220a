// A run of a large set of formulas, over which runs of a few variables are laid. It tells which
// formulas such a patch breaks, in time that depends on the patch and not on the size of the set.
#pragma once

#include "check/ask/users.h"

typedef struct Backdrop Backdrop;

// The users must outlive it. NULL if the run breaks too many formulas, or too many depend on its
// timing.
Backdrop *backdrop_new(const Users *users, const Run *run, const Budget *budget);
void backdrop_delete(Backdrop *backdrop);

// What a question may spend on evaluation.
typedef struct Allowance {
  const Budget *budget;
  size_t effort; // One for each step of each formula.
} Allowance;

// `broken` gets the ascending positions of the formulas that fail once the patch is laid over the
// backdrop; the caller frees it. False instead if those are too many, if finding them costs too
// much, or if the goal, which may be NULL, fails there.
bool backdrop_try(Backdrop *backdrop, const Run *patch, const Formula *goal, Indices *broken,
                  Allowance *allowance);
// The whole run of a patch that backdrop_try() has accepted. The caller deletes it.
Run *backdrop_under(const Backdrop *backdrop, const Run *patch);
