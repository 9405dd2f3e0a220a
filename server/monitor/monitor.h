// Checks a log against formulas, row by row, in memory that does not depend on its length.
#pragma once

#include "base/budget.h"
#include "monitor/history.h"
#include "monitor/outcome.h"
#include "monitor/row.h"

typedef struct Monitor Monitor;

// Only the time spent in the solver and in looking ahead counts against the budget. The Logic must
// outlive the monitor, which adds formulas to it.
Monitor *monitor_new(Logic *logic, const Formula *const *formulas, size_t count,
                     const Budget *budget);
void monitor_delete(Monitor *monitor);

// The first row gives every signal of the formulas, and time never runs backwards.
void monitor_add(Monitor *monitor, const LogRow *row);
// Brings the outcomes up to the last row. It also happens unasked, every few thousand rows.
void monitor_settle(Monitor *monitor);
// No more rows follow, and there was at least one. With `is_final` the last values last for ever.
void monitor_end(Monitor *monitor, bool is_final);

uint64_t monitor_row_count(const Monitor *monitor);
Outcome monitor_outcome(const Monitor *monitor, size_t formula);
// The budget or a limit kept the solver from a question, so the verdict may be, or come, late.
bool monitor_may_lag(const Monitor *monitor, size_t formula);
// The rows around a violation, else NULL. The monitor owns them.
const Scene *monitor_scene(const Monitor *monitor, size_t formula);

// After monitor_end: the standing of a pending formula if the last values last for ever. If that is
// violated, writes what the formula still needs, as "`ack` within 2s".
Standing monitor_write_owed(Monitor *monitor, size_t formula, bool has_units, Text *out);
