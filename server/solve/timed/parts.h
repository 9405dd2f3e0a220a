// Answers a timed question part by part, where parts share no variable, and remembers each part's
// answer. Timing two parts together costs far more than timing each.
#pragma once

#include "solve/answer.h"
#include "solve/supports.h"

// A zeroed one is ready.
typedef struct PartMemory {
  Supports supports;
  Map known;
  VECTOR(Answer) answers;
  size_t values; // In their runs.
} PartMemory;

void part_memory_free(PartMemory *memory);

// Gives runs that have been replayed.
typedef Answer SolvePart(void *context, const Formulas *formulas, const Budget *budget);

Answer solve_by_parts(PartMemory *memory, const Formulas *formulas, SolvePart *solve, void *context,
                      const Budget *budget);
