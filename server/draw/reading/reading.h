// What a formula says, in English. It is exact: it also tells what happens when a search fails or
// an interval is empty. Where one sentence would be ambiguous it becomes a nested list.
#pragma once

#include "draw/sketch/sketch.h"

typedef struct Paragraph {
  int depth;        // 0, or its level in a list.
  const char *text; // Clean, with code marks; see label.h.
} Paragraph;

typedef VECTOR(Paragraph) Paragraphs;

// The point that the formula speaks of.
typedef enum Vantage {
  VANTAGE_RUN,           // The start of the run.
  VANTAGE_HERE,          // Wherever it is used.
  VANTAGE_HERE_BOUNDED,  // The same, inside an interval.
  VANTAGE_INTERVAL,      // The start of an interval that was just described.
  VANTAGE_POINT,         // A point that was just described.
  VANTAGE_POINT_BOUNDED, // The same, inside an interval.
} Vantage;

// The texts live in the arena. The caller frees the vector.
Paragraphs reading_of(Arena *arena, const Sketch *sketch, Vantage vantage);
