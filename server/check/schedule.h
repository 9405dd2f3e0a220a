// Which checks a spec needs, and how they share the budget. They run in rounds of growing time
// slices, so that easy answers come first and no hard question starves the others.
#pragma once

#include "check/task.h"

typedef struct Agenda {
  bool verdicts_only;
  const Ast *focus; // An item of the root file to check first, or NULL.
  bool focus_only;
} Agenda;

// Each task comes after those that it waits for. Some are missing if the budget is cancelled.
// The caller frees the vector.
Tasks schedule_plan(Judge *judge, Agenda agenda, const Budget *budget);

// Called when a task has ended and its findings are the judge's. False stops the schedule.
typedef bool TaskEnded(void *context, const Task *task);

// Every task ends, if need be as undecided, unless the budget is cancelled or `ended` stops it.
void schedule_run(Judge *judge, const Tasks *tasks, const Budget *budget, TaskEnded *ended,
                  void *context);
