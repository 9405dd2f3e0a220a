// Folders are watched rather than files: programs save by renaming, and an import may be missing.
#include "lsp/watcher.h"

#include "host/path.h"
#include "lsp/sync.h"

#include <string.h>

typedef struct Watch {
  uv_fs_event_t handle;
  Watcher *watcher;
  char *folder;
} Watch;

struct Watcher {
  Server *server;
  VECTOR(Watch *) watches;
  Map files;           // The set of imported paths.
  Fingerprint folders; // Of those that the watches are for.
};

static void on_event(uv_fs_event_t *handle, const char *name, int events, int status) {
  (void)events;
  Watch *watch = (Watch *)handle;
  Watcher *watcher = watch->watcher;
  if (status < 0 || !name)
    return;
  char *path = path_join(watch->folder, name);
  if (map_has(&watcher->files, key_string(path))) {
    // The folder itself may have been replaced, so the next update starts afresh.
    watcher->folders.low++;
    sync_file_changed(watcher->server, path);
    sync_catch_up(watcher->server);
  }
  free(path);
}

static void on_closed(uv_handle_t *handle) {
  Watch *watch = (Watch *)handle;
  free(watch->folder);
  free(watch);
}

static void start_watch(Watcher *watcher, const char *folder) {
  Watch *watch = NEW(Watch);
  *watch = (Watch){.watcher = watcher, .folder = memory_string(folder)};
  uv_fs_event_init(watcher->server->loop, &watch->handle);
  // If the system has no watch to spare, a change is still seen at the next edit.
  uv_fs_event_start(&watch->handle, on_event, folder, 0);
  VECTOR_PUSH(&watcher->watches, watch);
}

static void stop_watch(Watch *watch) {
  uv_close((uv_handle_t *)&watch->handle, on_closed);
}

static void add_import(Watcher *watcher, const Import *import, Paths *folders, Map *seen) {
  char *path = library_import_path(import);
  if (path && map_add(&watcher->files, key_string(path))) {
    char *folder = path_folder(path);
    if (map_add(seen, key_string(folder)) && disk_is_folder(folder))
      VECTOR_PUSH(folders, memory_string(folder));
    free(folder);
  }
  free(path);
}

// The new watches start before the old ones stop, so that no event falls between.
static void replace_watches(Watcher *watcher, const Paths *folders) {
  __typeof__(watcher->watches) old = watcher->watches;
  watcher->watches = (__typeof__(old)){0};
  VECTOR_EACH (folder, folders)
    start_watch(watcher, *folder);
  VECTOR_EACH (watch, &old)
    stop_watch(*watch);
  VECTOR_FREE(&old);
}

void watcher_update(Watcher *watcher) {
  Paths folders = {0};
  Map seen = {0};
  map_free(&watcher->files);
  VECTOR_EACH (document, &watcher->server->workspace.documents) {
    const Snapshot *snapshot = (*document)->snapshot;
    for (size_t i = 0; snapshot && i < snapshot->import_count; i++)
      add_import(watcher, &snapshot->imports[i], &folders, &seen);
  }
  Fingerprint wanted = {0};
  VECTOR_EACH (folder, &folders)
    wanted = fingerprint_string(wanted, *folder);
  if (!fingerprint_equal(wanted, watcher->folders))
    replace_watches(watcher, &folders);
  watcher->folders = wanted;
  map_free(&seen);
  paths_free(&folders);
}

Watcher *watcher_new(Server *server) {
  Watcher *watcher = NEW(Watcher);
  watcher->server = server;
  return watcher;
}

void watcher_delete(Watcher *watcher) {
  replace_watches(watcher, &(Paths){0});
  map_free(&watcher->files);
  free(watcher);
}
