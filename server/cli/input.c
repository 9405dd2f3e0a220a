#include "cli/input.h"

#include "cli/terminal.h"
#include "host/path.h"
#include "host/spec_file.h"

#include <math.h>
#include <string.h>

bool input_open(Input *input, const char *name, Library *library) {
  SpecFile read = spec_file_read(name);
  if (!read.syntax) {
    terminal_error("cannot read %s: %s", name, read.problem);
    return false;
  }
  Library own = {0};
  Loader loader = library_loader(library ? library : &own);
  *input = (Input){name, snapshot_new(read.syntax, &loader)};
  library_free(&own);
  syntax_release(read.syntax);
  return true;
}

void input_close(Input *input) {
  snapshot_release(input->snapshot);
}

char *input_name_of(const Input *input, const Source *source) {
  if (source == &input->snapshot->root->source)
    return memory_string(strcmp(input->name, "-") == 0 ? "<stdin>" : input->name);
  char *here = path_canonical(".");
  const char *below = path_below(source->path, here);
  free(here);
  return memory_string(below ? below : source->path);
}

static bool list_folder(const char *folder, Paths *names) {
  size_t count_before = names->count;
  Budget endless = budget_start(INFINITY, NULL);
  Text failed = {0};
  const char *problem = disk_find_specs(folder, true, &endless, names, &failed);
  if (problem)
    terminal_error("cannot read %s: %s", text_string(&failed), problem);
  else if (names->count == count_before)
    terminal_error("there is no .gil or .rcat file in %s", folder);
  text_free(&failed);
  return !problem && names->count > count_before;
}

bool input_list(const Call *call, Paths *names) {
  bool is_complete = true;
  for (size_t i = 0; i < call->operand_count; i++) {
    const char *name = call->operands[i];
    if (strcmp(name, "-") != 0 && disk_is_folder(name))
      is_complete &= list_folder(name, names);
    else
      VECTOR_PUSH(names, memory_string(name));
  }
  return is_complete;
}

ExitStatus input_refuse_item(const Input *input, const Spec *spec, const char *name) {
  enum { MOST_LISTED = 40 };
  Text names = {0};
  size_t count = 0, stem = strcspn(name, "( ");
  VECTOR_EACH (instance, &spec->instances) {
    const char *item = (*instance)->item->name;
    if (strncmp(item, name, stem) == 0 && !item[stem] && count++ < MOST_LISTED)
      text_format(&names, "%s%s", names.length ? ", " : "", (*instance)->name);
  }
  bool has_item = count > 0;
  for (size_t i = 0; !has_item && i < spec->items.count; i++)
    if (count++ < MOST_LISTED)
      text_format(&names, "%s%s", i ? ", " : "", spec->items.items[i]->name);
  if (count > MOST_LISTED)
    text_format(&names, " and %zu more", count - MOST_LISTED);
  char *file = input_name_of(input, &input->snapshot->root->source);
  terminal_error("%s has no item `%s`. It has %s.", file, name, count ? names.bytes : "none");
  free(file);
  text_free(&names);
  return STATUS_CANNOT_RUN;
}
