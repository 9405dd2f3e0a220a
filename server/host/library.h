// The spec files on disk, parsed once for as long as they stay the same, and the Loader of imports
// that draws on them. A zeroed Library is ready. One thread uses it.
#pragma once

#include "base/map.h"
#include "host/disk.h"
#include "spec/snapshot.h"

typedef struct Library {
  // Asked before the disk, if set: the text of an editor's buffer, or NULL. Gives no reference.
  const SyntaxFile *(*unsaved)(void *context, const char *path);
  void *context;
  Map files;
} Library;

// `path` is canonical. The caller gets a reference; or NULL, and a static phrase in `*problem`.
const SyntaxFile *library_load(Library *library, const char *path, const char **problem);
Loader library_loader(Library *library);
// The canonical path of what is written in an import of that file. The caller frees it.
char *library_resolve(const char *importer, const char *written);
// The canonical path that an import names, whether or not there is such a file; NULL for `std`, a
// broken import or one past the limit of files. The caller frees it.
char *library_import_path(const Import *import);
// Whether the import would take in the same text now, or fail for the same reason.
bool library_import_is_current(Library *library, const Import *import);

// The next load reads the file, even if it changed too quickly for its times to show it.
void library_forget(Library *library, const char *path);
// Drops the files that were not loaded since the last call.
void library_trim(Library *library);
void library_free(Library *library);
