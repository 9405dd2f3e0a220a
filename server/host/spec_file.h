// A spec file, read in whatever encoding it was saved in, and parsed.
#pragma once

#include "base/encoding.h"
#include "syntax/file.h"

typedef struct SpecFile {
  const SyntaxFile *syntax; // The caller's reference; NULL after a failure.
  Encoding encoding;
  bool is_oversized;   // Past LIMIT_FILE_BYTES, so the text may be only its start.
  const char *problem; // Why there is no file: a static phrase.
} SpecFile;

// A file past LIMIT_FILE_BYTES is read only as far as it takes to give it its `limit` error.
// `path` is canonical.
SpecFile spec_file_import(const char *path);
// The same for a name that the user gave, which may be a pipe, or "-" for standard input.
SpecFile spec_file_read(const char *name);
