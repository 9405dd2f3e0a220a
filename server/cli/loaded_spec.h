// A spec without errors, for the commands that need formulas but no verdicts.
#pragma once

#include "cli/input.h"

typedef struct LoadedSpec {
  Input input;
  Spec *spec; // Its Logic is spec->logic.
} LoadedSpec;

// STATUS_FOUND if the spec has errors, which are printed. Only after STATUS_FINE is there anything
// to close.
ExitStatus loaded_spec_open(LoadedSpec *loaded, const char *name);
void loaded_spec_close(LoadedSpec *loaded);
