// What is true on each step of a run in turn, in time for that and not for all its variables.
#pragma once

#include "base/indices.h"
#include "logic/run.h"

// A column that becomes true, and the next that does on the same step, or 0.
typedef struct Rise {
  size_t column, next;
} Rise;

typedef struct Truths {
  Indices columns; // Of the Boolean signals and the event, ascending.
  const Run *run;
  size_t next_step;
  size_t *seen;       // How many changes each column has had.
  size_t *first_rise; // Of each step.
  VECTOR(Rise) rises;
} Truths;

// Stands before the first step. The run must outlive it.
Truths truths_new(const Run *run);
void truths_free(Truths *truths);
void truths_move_on(Truths *truths);
