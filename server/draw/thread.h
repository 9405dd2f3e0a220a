// One thread of a chart on a run: the one that breaks the chart, or else one that does much.
#pragma once

#include "base/arena.h"
#include "logic/evaluate_trace.h"

typedef enum ThreadFate {
  THREAD_UNKNOWN, // None was found within the budget.
  THREAD_ENDS,    // A group's constraint ends it on its last step.
  THREAD_GOES_ON, // It repeats for ever, and may.
  THREAD_FAILS,   // On its last step.
  THREAD_WAITS,   // For ever, at a node that it must leave.
  THREAD_CIRCLES, // For ever, through a `required` node.
} ThreadFate;

typedef struct Thread {
  const Chart *chart;
  ThreadFate fate;
  const int *nodes; // At each position of the run, from 0.
  size_t count;
  size_t loop; // If it goes on for ever, nodes[loop:] repeats, and the run repeats with it.
} Thread;

// `holds` is the chart's value on the run. The nodes live in the arena.
Thread thread_find(Arena *arena, Evaluator *evaluator, const Run *run, const Chart *chart,
                   bool holds, const Budget *budget);
// CHART_NONE once it has ended.
int thread_node_at(const Thread *thread, size_t position);
static inline bool thread_is_endless(const Thread *thread) {
  return thread->fate == THREAD_GOES_ON || thread->fate >= THREAD_WAITS;
}
