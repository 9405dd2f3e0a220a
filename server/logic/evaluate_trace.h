// Explains a formula's value on a run: where searches land, at which point an operand holds or
// fails, and where a chart's threads are. A caller walks the formula with these.
#pragma once

#include "logic/evaluate.h"

#define POSITION_ENDLESS SIZE_MAX

typedef struct Point {
  size_t position; // In the unrolled run; see run_step_at.
  Rational offset; // The time since that step began.
} Point;

typedef struct Context {
  Point start;
  Point end;      // Its position is POSITION_ENDLESS if there is none.
  bool closed;    // `end` belongs to the context. Only `during` does that.
  bool no_points; // Then `start` and `end` only say where it lies.
} Context;

static inline Point point_at(size_t position) {
  return (Point){position, RATIONAL_ZERO};
}
static inline Context context_whole(void) {
  return (Context){.start = point_at(0), .end = point_at(POSITION_ENDLESS)};
}
static inline bool context_is_endless(Context context) {
  return context.end.position == POSITION_ENDLESS;
}
// The rest of the context from one of its points.
static inline Context context_from(Context context, Point start) {
  context.start = start;
  return context;
}

Truth evaluator_in(Evaluator *evaluator, const Formula *formula, Context context);

// Whether the formula has `value` from some point of the context whose delay is in the window,
// which may be NULL. `found` is the first such point, or an early one if they have no first.
Truth evaluator_find(Evaluator *evaluator, const Formula *formula, bool value, Context context,
                     const Window *window, Point *found);

// The time from the start of the run. Invalid if it overflows.
Rational evaluator_time(Evaluator *evaluator, Point point);

typedef VECTOR(Rational) Delays;

// As a context's start moves through a step, the formula's value changes only where the context's
// end or a boundary between steps lies at one of these delays, on any run. Adds them, in no order
// and some twice. False if unknown.
bool evaluator_critical_delays(Evaluator *evaluator, const Formula *formula, Delays *delays);

typedef enum ScopeOutcome {
  SCOPE_BODY,      // The body decides, on the context `body`.
  SCOPE_NOT_FOUND, // A search found nothing, or was weak and found nothing in its window.
  SCOPE_UNTIMELY,  // A search landed outside its window, which makes the formula false.
  SCOPE_EMPTY,     // The interval is empty, or is `nonempty` and has no points.
  SCOPE_UNKNOWN,   // As TRUTH_UNKNOWN.
} ScopeOutcome;

typedef struct ScopeTrace {
  ScopeOutcome outcome;
  bool value;    // The formula's, unless the body decides.
  size_t landed; // How many searches succeeded, left then right. The next is the one that failed.
  Context body;
} ScopeTrace;

// Follows a FORMULA_INTERVAL or FORMULA_DURING. `landings` is NULL or has room for a point for
// each search; an untimely search leaves its point too.
ScopeTrace evaluator_scope(Evaluator *evaluator, const Formula *formula, Context context,
                           Point *landings);

// What a chart's threads do on one step. Each array is the caller's, and may be NULL.
typedef struct ThreadStep {
  bool *next;  // For each node: a thread is there on the next step. Overwritten.
  bool *taken; // For each exit: a thread took it. Overwritten.
  int failed;  // A node whose thread failed or entered `fail`, or CHART_NONE.
} ThreadStep;

// Moves the threads at the nodes marked in `held` over the step at `position`. Start with the
// initial node alone; an `everytime` chart's new thread is added to `next`, which may be `held`.
// False if unknown.
bool evaluator_threads(Evaluator *evaluator, const Chart *chart, size_t position, const bool *held,
                       ThreadStep *step);
// Sets the mark of each exit that a thread takes on a stored step of the run. It may miss some if
// the budget runs out.
void evaluator_mark_taken(Evaluator *evaluator, const Chart *chart, bool *marks);
