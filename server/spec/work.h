// Bounds the work of expansion. All definitions draw on one pool, but one that runs it dry is not
// charged, so that the others still get their turn. Each such failure halves what any one may
// draw from then on, which bounds the waste.
#pragma once

#include "spec/model.h"

#include <string.h>

void work_start(Model *model);
// Polls the budget. Once it is true, the model is fit only to be deleted.
bool work_is_cancelled(Model *model);
// Closes the account of one definition, and opens the next.
void work_next(Model *model);
// What all definitions have been charged since the start.
size_t work_total(const Model *model);
// The current definition has passed a limit.
void work_forfeit(Model *model);
// False, with a `limit` error on the current definition, if that is more than is left. Also false
// once the work is cancelled.
bool work_spend(Model *model, uint64_t amount);
// For an entry of the current proof's `by` list that names so many instances.
bool work_spend_on_premises(Model *model, const Ast *entry, size_t count);

// Pays for the name of an instance of the current definition. False, with a `limit` error, if that
// is too long.
bool work_spend_on_name(Model *model, const char *name);

// What one more copy of a name costs, so that long ones cannot fill the memory.
static inline size_t name_weight(const char *name) {
  return strlen(name) / 64;
}
