#include "host/std_copy.h"

#include "host/disk.h"
#include "spec/snapshot.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static bool add_cache_folder(Text *path) {
  const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
  if (cache && cache[0] == '/')
    text_add(path, cache);
  else if (home && home[0] == '/')
    text_format(path, "%s/.cache", home);
  return path->length;
}

char *std_copy_path(void) {
  const char *text = snapshot_std_text();
  Text path = {0}, present = {0};
  if (!add_cache_folder(&path))
    return NULL;
  mkdir(path.bytes, 0700);
  text_add(&path, "/gilt");
  mkdir(path.bytes, 0700);
  // Named by its content, so that two versions of gilt can run side by side.
  text_format(&path, "/std-%08" PRIx32 ".gil",
              (uint32_t)fingerprint_string((Fingerprint){0}, text).low);
  disk_read_file(path.bytes, strlen(text) + 1, &present);
  bool is_there = strcmp(text_string(&present), text) == 0 ||
                  !disk_create_read_only(path.bytes, text, strlen(text));
  text_free(&present);
  if (!is_there)
    text_free(&path);
  return path.bytes;
}
