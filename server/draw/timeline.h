// Runs and logs as timing diagrams. ASCII comes in lines of at most 76 columns, each ended by LF.
#pragma once

#include "base/budget.h"
#include "base/text.h"
#include "logic/formula.h"
#include "logic/run.h"

// The run with the place marked where it breaks the formula, or where it meets it. The formula's
// own signals are shown, and those others of the run that change. `has_units`: times are seconds.
void timeline_write_run(Text *out, const Run *run, const Formula *formula, bool has_units,
                        const Budget *budget);

typedef struct LogStretch {
  const Run *run;        // The steps, and the signals to show. Its loop and durations are ignored.
  const uint64_t *rows;  // The log's row for each step.
  const Rational *times; // When each step starts, or NULL if the log has no time.
  bool has_units;        // Times are seconds.
  size_t marked;         // The step that the note points at.
  const char *note;      // Or NULL.
} LogStretch;

void timeline_write_log(Text *out, const LogStretch *stretch);
