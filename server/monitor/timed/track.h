// Follows a timed formula, without charts or LTL, through a log. Steps are only noted as they come;
// track_settle works through them.
#pragma once

#include "monitor/outcome.h"
#include "monitor/timed/debt.h"

typedef struct Track Track;

// `room` is as for sampler_prepare.
Track *track_new(const Formula *formula, size_t *room);
void track_delete(Track *track);

typedef struct StepStart {
  uint64_t row; // From which it is known.
  Ticks time;
  bool has_event;
  bool follows_instant; // The step before it had no length.
} StepStart;

// A step may be left out if the formula's variables keep their values and none is its event.
void track_add(Track *track, Letter *letter, StepStart step);

// The rows since the last call.
typedef struct Batch {
  uint64_t first_row;
  const Ticks *times;
  size_t count;
} Batch;

// Until one gives something other than pending.
Outcome track_settle(Track *track, Batch batch);

// How many nodes it holds.
size_t track_size(const Track *track);

// The next two need every row settled, and the last step to have no event.

// The standing if the last step lasts for ever.
Standing track_at_rest(Track *track);

// Adds debts that together would give the formula a value that it lacks at rest.
void track_list_debts(Track *track, bool wanted, Debts *debts);
