// Why a formula has its value on a run, as marks to put under the run's timeline. A story follows
// one path down the formula: to the point where an invariant fails, along the searches made there,
// into the interval that they find, and so on down to signals.
#pragma once

#include "draw/figure/figure.h"
#include "draw/story/trail.h"

typedef struct Mark {
  ShapeKind kind; // POINT, SEARCH, INTERVAL or BRACE.
  unsigned look;
  Point start, end; // The end may be endless. A point's is its start.
  const char *note;
} Mark;

typedef struct Story {
  Truth value;
  VECTOR(Mark) marks; // The last is the one that decides.
  Trail trail;        // If it came to a chart.
  Variables blamed;   // What the notes name.
} Story;

// The notes live in the arena. The evaluator is that of the run.
Story story_tell(Arena *arena, Evaluator *evaluator, const Run *run, const Formula *formula,
                 bool has_units, const Budget *budget);
void story_free(Story *story);

static inline int point_compare(Point a, Point b) {
  if (a.position != b.position)
    return a.position < b.position ? -1 : 1;
  return rational_compare(a.offset, b.offset);
}
