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
// ASCII letters, digits and `_`: `link(1, -2)` is `link_1_m2`, and `é` is `u00E9`. Where two would
// clash, one that had to be changed also gets a hash of itself. `names` owns the result.
const char *c_names_spell(CNames *names, const char *name);
void c_names_free(CNames *names);

// "elevator_monitor" for "specs/Elevator.gil". The caller frees it.
char *c_prefix_of(const char *path);
void c_write_string(Text *out, const char *string);
