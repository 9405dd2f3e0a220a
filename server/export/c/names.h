// A spec's names in C. Each stands behind a prefix, so none can be a keyword or a macro.
#pragma once

#include "base/arena.h"
#include "base/map.h"
#include "base/text.h"

// Names that share a prefix. A zeroed CNames is ready.
typedef struct CNames {
  Map users; // By plain spelling: the one name that has it, or the map itself if several do.
  Arena arena;
} CNames;

// The name must outlive `names`. All are added before any is spelt.
void c_names_add(CNames *names, const char *name);
// As in identifiers.h, but all names that would clash get a hash of themselves. So a change to the
// spec can break a user's code, but never makes it mean another signal. `names` owns the result.
const char *c_names_spell(CNames *names, const char *name);
void c_names_free(CNames *names);

// "elevator_monitor" for "specs/Elevator.gil". The caller frees it.
char *c_prefix_of(const char *path);
void c_write_string(Text *out, const char *string);
