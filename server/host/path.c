#include "host/path.h"

#include "base/memory.h"
#include "base/text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *path_join(const char *folder, const char *name) {
  Text path = {0};
  if (name[0] != '/' && folder[0]) {
    text_add(&path, folder);
    if (path.bytes[path.length - 1] != '/')
      text_add_char(&path, '/');
  }
  text_add(&path, name);
  return text_take(&path);
}

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

char *path_folder(const char *path) {
  size_t length = (size_t)(path_name(path) - path);
  if (!length)
    return memory_string(".");
  Text folder = {0};
  text_add_bytes(&folder, path, length > 1 ? length - 1 : 1);
  return text_take(&folder);
}

// `path` is absolute, and empty for the root.
static void descend(Text *path, const char *part, size_t length) {
  if (length == 2 && part[0] == '.' && part[1] == '.') {
    while (path->length && path->bytes[path->length - 1] != '/')
      text_truncate(path, path->length - 1);
    text_truncate(path, path->length ? path->length - 1 : 0);
  } else if (length > 1 || (length == 1 && part[0] != '.')) {
    text_add_char(path, '/');
    text_add_bytes(path, part, length);
  }
}

static bool resolve_links(Text *path, const char *name) {
  char *real = realpath(name, NULL);
  if (!real)
    return false;
  text_truncate(path, 0);
  text_add(path, strcmp(real, "/") == 0 ? "" : real);
  free(real);
  return true;
}

char *path_canonical(const char *path) {
  Text result = {0};
  if (!resolve_links(&result, path)) {
    // An editor's buffer need not be saved yet, and must keep its name once it is.
    bool exists = resolve_links(&result, path[0] == '/' ? "/" : ".") && strlen(path) < PATH_MAX;
    for (const char *part = path; *part; part += *part == '/') {
      size_t length = strcspn(part, "/");
      descend(&result, part, length);
      exists = exists && (!result.length || resolve_links(&result, result.bytes));
      part += length;
    }
  }
  if (!result.length)
    text_add_char(&result, '/');
  return text_take(&result);
}

const char *path_below(const char *path, const char *folder) {
  size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
  return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

bool path_is_spec(const char *path) {
  const char *extension = strrchr(path_name(path), '.');
  return extension && (strcasecmp(extension, ".gil") == 0 || strcasecmp(extension, ".rcat") == 0);
}
