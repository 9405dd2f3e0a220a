// The sets of instances that stand in each other's way in a group without a run. After each minimal
// set the item that it ends with is put aside, and the search goes on without it.
#pragma once

#include "check/judge.h"

// Fills in the group's conflicts.
void conflicts_find(Judge *judge, Group *group);
