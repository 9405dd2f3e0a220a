// A spec of one or more files, written as one string. A line "--- name" starts another file; the
// text before the first is the root, "main.gil". A `$` in the root marks a place and is taken out.
#pragma once

#include "spec/spec.h"

typedef struct Project {
  Arena arena;
  VECTOR(const SyntaxFile *) files;
  VECTOR(const Snapshot *) snapshots; // One with each file as its root.
  const Snapshot *snapshot;           // The first of them.
  uint32_t mark;
  Logic *logic;
  Spec *spec;
} Project;

Project *project_new(const char *text);
void project_delete(Project *project);

const char *project_text(Project *project, Location location);
// "type:4 unused:p", each a code and the text that it is on.
const char *project_diagnostics(Project *project);
// Fails the test unless the instance exists.
const Instance *project_instance(Project *project, const char *name);
