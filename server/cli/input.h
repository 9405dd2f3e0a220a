// A spec that was named on the command line. Failures are printed on standard error.
#pragma once

#include "cli/command.h"
#include "host/library.h"
#include "spec/spec.h"

typedef struct Input {
  const char *name; // As the user wrote it; "-" is standard input.
  const Snapshot *snapshot;
} Input;

// Reads the file and its imports. Returns NULL, or the reason that was printed. The library may be
// NULL.
const char *input_open(Input *input, const char *name, Library *library);
void input_close(Input *input);
// A file's name for a person: the input's as written, an import's from the working folder. The
// caller frees it.
char *input_name_of(const Input *input, const Source *source);

// Replaces each folder among the operands by the spec files in it. False if one has none or cannot
// be read.
bool input_list(const Call *call, Paths *names);

// Prints the errors of the parser and the front end. False if there are none.
bool input_report_errors(const Input *input, const Spec *spec);
// Prints that the spec has no such item, and those that it has. Returns STATUS_CANNOT_RUN.
ExitStatus input_refuse_item(const Input *input, const Spec *spec, const char *name);

// For commands that need formulas but no verdicts.
typedef struct LoadedSpec {
  Input input;
  Spec *spec; // Its Logic is spec->logic.
} LoadedSpec;

// STATUS_FOUND if the spec has errors, which are printed. Only after STATUS_FINE is there anything
// to close.
ExitStatus loaded_spec_open(LoadedSpec *loaded, const char *name);
void loaded_spec_close(LoadedSpec *loaded);
