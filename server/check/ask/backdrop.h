// A run of a large set of formulas, over which runs of a few variables are laid. It tells which
// formulas such a patch breaks, in time that depends on the patch and not on the size of the set.
#pragma once

#include "check/ask/users.h"

typedef struct Backdrop Backdrop;

// The users must outlive it. NULL if the run breaks too many formulas, or too many depend on its
// timing.
Backdrop *backdrop_new(const Users *users, const Run *run, const Budget *budget);
void backdrop_delete(Backdrop *backdrop);

// False if too much breaks to be listed. Else `broken` gets the ascending positions of the formulas
// that fail once the patch is laid over the backdrop; the caller frees it. It is also false unless
// the goal holds there.
bool backdrop_try(Backdrop *backdrop, const Run *patch, const Formula *goal, Indices *broken,
                  const Budget *budget);
// The whole run of a patch that backdrop_try() has accepted. The caller deletes it.
Run *backdrop_under(const Backdrop *backdrop, const Run *patch);
