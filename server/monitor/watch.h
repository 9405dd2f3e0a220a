// The inside of a Monitor.
#pragma once

#include "monitor/monitor.h"
#include "monitor/plan.h"
#include "monitor/timed/track.h"
#include "monitor/untimed/machine.h"

// A gate of a plan. One that is a part has a follower, until its formula is decided.
typedef struct Post {
  Machine *machine;
  Track *track;
  size_t track_nodes; // Its share of Monitor.track_nodes.
  Outcome outcome;
  bool is_awake; // It is listed in Monitor.awake.
} Post;

typedef VECTOR(Post *) Posts;

typedef struct Watch {
  const Formula *formula;
  Plan plan;
  Post *posts; // One for each gate.
  Outcome outcome;
  bool may_lag;
  Scene *scene;
} Watch;

struct Monitor {
  Referee referee;
  Watch *watches;
  size_t watch_count;
  Letter letter;
  const Variable *event; // Of the last step.
  Posts *readers;        // By the id of a variable.
  Posts awake;           // These have to see the next step.
  History history;
  const Variable *row_event; // Of the last row.
  uint64_t row_count;
  Ticks now;
  size_t sampler_room;
  size_t track_nodes; // In all tracks, as of when each was last settled.
  Times unsettled;    // The times of the latest rows.
};

// What each gate comes to if the last values last for ever. The caller frees the array.
Outcome *watch_at_rest(Monitor *monitor, const Watch *watch);
