// `unused-premise`: the entries of a `by` list that a proof can do without.
#pragma once

#include "check/judge.h"

// Every instance of the item must be proved.
void entries_find_unused(Judge *judge, const Item *item);
