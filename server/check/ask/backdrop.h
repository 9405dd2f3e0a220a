// A run of a large set of formulas, over which runs of a few variables are laid. It tells which
// formulas such a patch breaks, in time that depends on the patch and not on the size of the set.
#pragma once

#include "check/ask/users.h"

typedef struct Backdrop Backdrop;

// The users must outlive it. NULL if the run breaks too many formulas, or too many depend on its
// timing and too many on its steps.
Backdrop *backdrop_new(const Users *users, const Run *run, const Budget *budget);
void backdrop_delete(Backdrop *backdrop);

// Which of the formulas a question takes for granted.
typedef struct Chosen {
  bool (*has)(const void *context, size_t position);
  const void *context;
} Chosen;

// What a patch is tried for, and what that may cost.
typedef struct Fitting {
  const Formula *goal; // Or NULL.
  Chosen chosen;
  const Budget *budget;
  size_t effort; // One for each step of each formula that is evaluated.
} Fitting;

// `broken` gets the ascending positions of the chosen formulas that fail once the patch is laid
// over the backdrop; the caller frees it. False instead if those are too many, if finding them
// costs too much, or if the goal fails there. Unless `solved` is NULL, the patch satisfies the goal
// and the formulas at these ascending positions, and lists all their variables.
bool backdrop_try(Backdrop *backdrop, const Run *patch, const Indices *solved, Fitting *fitting,
                  Indices *broken);
// That the variable does what it does here; NULL if that is anything but standing still.
const Formula *backdrop_pin(const Backdrop *backdrop, Logic *logic, const Variable *variable);
// See underlay_resume().
Run *backdrop_resume(const Backdrop *backdrop, const Run *patch);
// The whole run of a patch that backdrop_try() has accepted, or NULL if it cannot be shown. It need
// not list what stays idle. The caller deletes it.
Run *backdrop_under(const Backdrop *backdrop, const Run *patch);
// False if the two loops fall into step too late to be written out.
bool backdrop_can_show(const Backdrop *backdrop, const Run *patch);
