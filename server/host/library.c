#include "host/library.h"

#include "host/path.h"
#include "host/spec_file.h"

#include <string.h>

typedef struct Shelved {
  const SyntaxFile *file;
  Fingerprint stamp;
  bool used;
} Shelved;

static void shelved_delete(Shelved *shelved) {
  syntax_release(shelved->file);
  free(shelved);
}

void library_forget(Library *library, const char *path) {
  Shelved *shelved = map_get(&library->files, key_string(path));
  if (!shelved)
    return;
  map_remove(&library->files, key_string(path));
  shelved_delete(shelved);
}

const SyntaxFile *library_load(Library *library, const char *path, const char **problem) {
  const SyntaxFile *unsaved = library->unsaved ? library->unsaved(library->context, path) : NULL;
  if (unsaved)
    return syntax_retain(unsaved);
  Fingerprint stamp = disk_stamp(path);
  Shelved *shelved = map_get(&library->files, key_string(path));
  if (!shelved || !fingerprint_equal(shelved->stamp, stamp)) {
    library_forget(library, path);
    SpecFile read = spec_file_import(path);
    *problem = read.problem;
    if (!read.syntax)
      return NULL;
    shelved = NEW(Shelved);
    *shelved = (Shelved){read.syntax, stamp};
    map_put(&library->files, key_string(path), shelved);
  }
  shelved->used = true;
  return syntax_retain(shelved->file);
}

char *library_resolve(const char *importer, const char *written) {
  char *folder = path_folder(importer);
  char *name = memory_string(written);
  // A spec written on Windows reads the same here.
  for (char *backslash = name; (backslash = strchr(backslash, '\\'));)
    *backslash = '/';
  char *joined = path_join(folder, name);
  char *path = path_canonical(joined);
  free(joined);
  free(name);
  free(folder);
  return path;
}

// NULL if no file was looked for.
static const char *written_in(const Import *import) {
  const Ast *string = ast_child(import->item, ROLE_BODY);
  bool was_sought = (import->file || import->error) && !import->is_past_limit;
  return string && was_sought ? string->text : NULL;
}

char *library_import_path(const Import *import) {
  if (!written_in(import))
    return NULL;
  return import->file ? memory_string(import->file->source.path)
                      : library_resolve(import->importer->source.path, written_in(import));
}

static bool is_same_source(const Source *a, const Source *b) {
  return a == b || (strcmp(a->path, b->path) == 0 && a->length == b->length &&
                    memcmp(a->text, b->text, a->length) == 0);
}

bool library_import_is_current(Library *library, const Import *import) {
  if (!written_in(import))
    return true;
  char *path = library_resolve(import->importer->source.path, written_in(import));
  const char *problem;
  const SyntaxFile *file = library_load(library, path, &problem);
  free(path);
  if (!file)
    return !import->file && strcmp(problem, import->error) == 0;
  bool is_same = import->file && is_same_source(&file->source, &import->file->source);
  syntax_release(file);
  return is_same;
}

static const SyntaxFile *load_import(void *context, const char *importer, const char *written,
                                     const char **error) {
  char *path = library_resolve(importer, written);
  const SyntaxFile *file = library_load(context, path, error);
  free(path);
  return file;
}

Loader library_loader(Library *library) {
  return (Loader){load_import, library};
}

void library_trim(Library *library) {
  Map kept = {0};
  for (size_t i = 0; i < library->files.count; i++) {
    const MapEntry *entry = &library->files.entries[i];
    Shelved *shelved = entry->pointer;
    if (shelved->used) {
      shelved->used = false;
      map_put(&kept, entry->key, shelved);
    } else {
      shelved_delete(shelved);
    }
  }
  map_free(&library->files);
  library->files = kept;
}

void library_free(Library *library) {
  for (size_t i = 0; i < library->files.count; i++)
    shelved_delete(library->files.entries[i].pointer);
  map_free(&library->files);
}
