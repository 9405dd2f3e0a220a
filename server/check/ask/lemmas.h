// A claim about many subsystems makes the solver go through the combinations of their states. What
// is already proved of each may be all that the claim needs of them.
#pragma once

#include "check/ask/backdrop.h"
#include "check/ask/oracle.h"
#include "check/ask/tiling.h"

typedef struct Lemma {
  const Formula *claim;
  Indices premises; // The positions of formulas that imply it.
} Lemma;

typedef VECTOR(Lemma) Lemmas;

void lemmas_free(Lemmas *lemmas);
// Lets the lemmas stand in for the tiles that they are about. Unknown unless the goal then has no
// run; the core is in positions of the chosen formulas.
Reply lemmas_refute(const Lemmas *lemmas, const Tiling *tiling, Oracle *oracle, const Formula *goal,
                    Chosen chosen);
