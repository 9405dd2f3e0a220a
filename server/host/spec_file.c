#include "host/spec_file.h"

#include "base/limits.h"
#include "host/disk.h"
#include "host/path.h"

#include <string.h>

// So many bytes decode to more than the limit, even from UTF-16 with a byte-order mark.
enum { MOST_BYTES = 2 * LIMIT_FILE_BYTES + 8 };

static SpecFile parse(const char *path, Text *bytes, const char *problem) {
  SpecFile file = {.problem = problem};
  Text text = {0};
  if (!problem)
    file.encoding = encoding_decode(&text, text_string(bytes), bytes->length);
  text_free(bytes);
  file.is_oversized = text.length > LIMIT_FILE_BYTES;
  if (!problem)
    file.syntax = syntax_parse(path, text_string(&text), text.length);
  text_free(&text);
  return file;
}

SpecFile spec_file_import(const char *path) {
  Text bytes = {0};
  const char *problem = disk_read_file(path, MOST_BYTES, &bytes);
  return parse(path, &bytes, problem);
}

SpecFile spec_file_read(const char *name) {
  Text bytes = {0};
  const char *problem = disk_read_stream(name, MOST_BYTES, &bytes);
  // Standard input imports from the working folder.
  char *path = path_canonical(strcmp(name, "-") == 0 ? "<stdin>" : name);
  SpecFile file = parse(path, &bytes, problem);
  free(path);
  return file;
}
