// A spec that was named on the command line. Failures are printed on standard error.
#pragma once

#include "cli/command.h"
#include "host/library.h"
#include "spec/spec.h"

typedef struct Input {
  const char *name; // As the user wrote it; "-" is standard input.
  const Snapshot *snapshot;
} Input;

// Reads the file and its imports. False if it cannot be read. The library may be NULL.
bool input_open(Input *input, const char *name, Library *library);
void input_close(Input *input);
// A file's name for a person: the input's as written, an import's from the working folder. The
// caller frees it.
char *input_name_of(const Input *input, const Source *source);

// Replaces each folder among the operands by the spec files in it. False if one has none or cannot
// be read.
bool input_list(const Call *call, Paths *names);

// Prints that the spec has no such item, and those that it has. Returns STATUS_CANNOT_RUN.
ExitStatus input_refuse_item(const Input *input, const Spec *spec, const char *name);
