// What a step gives a value to: one instance of a signal or an event.
#pragma once

#include "base/hash.h"

typedef enum VariableKind {
  VARIABLE_BOOLEAN,
  VARIABLE_EVENT,
  VARIABLE_ENUM,
  VARIABLE_INTEGER
} VariableKind;

typedef struct Variable {
  const char *name; // As shown to users: "at(1)".
  VariableKind kind;
  int64_t low, high;          // Inclusive. 0..1 for Booleans and events, 0..n-1 for enumerations.
  const char *const *members; // The name of each value of an enumeration.
  bool auxiliary;             // Made up by a translation; never shown.
  // Set by the Logic:
  uint32_t id;             // Dense, in order of declaration.
  Fingerprint fingerprint; // Of the name, kind and domain, so equal across analyses.
} Variable;

// The value wherever a run does not say: 0, or the nearest value of the domain.
static inline int64_t variable_default(const Variable *variable) {
  return variable->low > 0 ? variable->low : variable->high < 0 ? variable->high : 0;
}

// A Boolean signal, or an event.
static inline bool variable_is_boolean(const Variable *variable) {
  return variable->kind == VARIABLE_BOOLEAN || variable->kind == VARIABLE_EVENT;
}

// Among variables that are ordered by id. False if it is not one of them.
static inline bool variable_find(const Variable *const *sorted, size_t count,
                                 const Variable *variable, size_t *position) {
  size_t low = 0, high = count;
  // Ids ascend by at least one, so where few are left out there is little to search.
  if (high && sorted[0]->id <= variable->id && variable->id <= sorted[high - 1]->id) {
    size_t before = variable->id - sorted[0]->id, after = sorted[high - 1]->id - variable->id;
    low = after < high ? high - 1 - after : 0;
    high = before < high ? before : high;
  }
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (sorted[middle]->id < variable->id)
      low = middle + 1;
    else
      high = middle;
  }
  *position = low;
  return low < count && sorted[low] == variable;
}
