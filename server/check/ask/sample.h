// A run that is kept to answer later questions, with what is known to hold on it. Most samples
// differ from a base run in a few variables, and a formula that mentions none of those has the
// value that it has on the base. That keeps the cost of a question apart from the size of the spec.
#pragma once

#include "logic/evaluate.h"
#include "solve/answer.h"
#include "solve/supports.h"

typedef struct Sample {
  Run *run;
  struct Sample *base; // Or NULL.
  Map changed;         // The variables that differ from the base.
  bool retimed;        // So do the durations.
  Map truths;          // By formula.
  size_t references;
} Sample;

// Takes the run. The base may be NULL. The caller holds one reference.
Sample *sample_new(Run *run, Sample *base);
Sample *sample_retain(Sample *sample);
void sample_release(Sample *sample);

void sample_note_true(Sample *sample, const Formula *formula);

// The positions of the first `most` formulas that are not known to hold. The caller frees them.
Indices sample_failures(Sample *sample, Supports *supports, const Formula *const *formulas,
                        size_t count, size_t most, const Budget *budget);
bool sample_satisfies(Sample *sample, Supports *supports, const Formula *const *formulas,
                      size_t count, const Budget *budget);
