// The exits of a chart whose labels are worth a look on a step.
#pragma once

#include "base/indices.h"
#include "logic/evaluate/state.h"

typedef struct ExitLists ExitLists;

// The evaluator owns them.
ExitLists *exit_lists_of(Evaluator *evaluator, const Chart *chart);
// Adds the exits written in a node or group whose labels hold at the position, in any order.
// `owner` counts the nodes and then the groups.
void exit_lists_take(Evaluator *evaluator, ExitLists *lists, int owner, size_t position,
                     Indices *taken);
