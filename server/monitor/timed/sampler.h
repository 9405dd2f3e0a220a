// Where `eventually` has a timed operand, each point of a stretch starts a duty of its own. But
// those between two critical points share their fate, so one sample stands for them all.
#pragma once

#include "monitor/timed/duty.h"

typedef VECTOR(Ticks) Times;

// A zeroed Sampler is ready to be prepared.
typedef struct Sampler {
  Map delays;    // By operand: its critical delays, as Times.
  Ticks horizon; // The longest of them.
  // Whether a formula that is in fact still open could come out false, or true, because its
  // critical points are not all known yet.
  bool may_misjudge[2];
  Arena arena;
} Sampler;

// How many critical delays the samplers of one monitor may have. Nested windows need the square of
// their number.
enum { SAMPLER_ROOM = 1 << 23 };

// Takes its delays off `room`, which starts as SAMPLER_ROOM. False if the formula passes a limit.
bool sampler_prepare(Sampler *sampler, Duties *duties, const Formula *formula, size_t *room);
void sampler_free(Sampler *sampler);
