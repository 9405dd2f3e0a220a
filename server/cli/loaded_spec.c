#include "cli/loaded_spec.h"

#include "cli/excerpt.h"
#include "logic/logic.h"

ExitStatus loaded_spec_open(LoadedSpec *loaded, const char *name) {
  if (!input_open(&loaded->input, name, NULL))
    return STATUS_CANNOT_RUN;
  loaded->spec = spec_new(logic_new(), loaded->input.snapshot, NULL);
  if (!excerpt_print_errors(&loaded->input, &loaded->spec->diagnostics))
    return STATUS_FINE;
  loaded_spec_close(loaded);
  return STATUS_FOUND;
}

void loaded_spec_close(LoadedSpec *loaded) {
  Logic *logic = loaded->spec->logic;
  spec_delete(loaded->spec);
  logic_delete(logic);
  input_close(&loaded->input);
}
