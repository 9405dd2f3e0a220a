// Which points of an infinite run get a column of its timeline. A short run is shown whole. Of a
// long one, the marked points are kept, and as many changes before the last of them as there is
// room for; a stretch in which nothing changes is one column.
#pragma once

#include "draw/story/story.h"

typedef struct Sample {
  Point point;
  bool omission; // Changes between this one and the next are left out.
} Sample;

typedef struct Sampling {
  VECTOR(Sample) samples; // In order.
  size_t repeat, end;     // The positions from the one up to the other repeat for ever.
  bool settles;           // Nothing that is shown changes after the last sample.
} Sampling;

typedef struct SamplingRequest {
  const Run *run;
  const Variables *shown;
  const Story *story;
  bool timed;  // Steps that change nothing need no column.
  size_t stop; // Show nothing from this position on; or POSITION_ENDLESS.
} SamplingRequest;

// The caller frees the samples.
Sampling sampling_choose(const SamplingRequest *request);
// The first sample that is not before the point, or their count.
size_t sampling_index(const Sampling *sampling, Point point);
