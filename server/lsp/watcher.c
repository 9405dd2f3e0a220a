// Folders are watched rather than files: programs save by renaming, and an import may be missing.
#include "lsp/watcher.h"

#include "host/path.h"
#include "lsp/alarm.h"
#include "lsp/sync.h"

#include <limits.h>
#include <string.h>

// A save is several events in a row, with the file half written between them.
enum { SETTLE_MS = 20 };

typedef struct Watch {
  uv_fs_event_t handle;
  Watcher *watcher;
  char *folder;
} Watch;

typedef VECTOR(Watch *) Watches;

struct Watcher {
  Server *server;
  Alarm *settle;
  Watches watches;
  Paths files;         // The imported ones.
  Fingerprint folders; // Of those that the watches are for.
};

static void on_event(uv_fs_event_t *handle, const char *name, int events, int status) {
  (void)events;
  Watch *watch = (Watch *)handle;
  Watcher *watcher = watch->watcher;
  if (status < 0 || !name)
    return;
  // An event about the folder itself carries the folder's name.
  bool is_about_folder = strcmp(name, path_name(watch->folder)) == 0, matters = false;
  char *path = is_about_folder ? memory_string(watch->folder) : path_join(watch->folder, name);
  VECTOR_EACH (file, &watcher->files) {
    if (strcmp(*file, path) == 0 || path_below(*file, path)) {
      sync_file_changed(watcher->server, *file);
      matters = true;
    }
  }
  free(path);
  // Another folder may have taken its name, so the watches must be made anew.
  watcher->folders.low += is_about_folder;
  if (matters)
    alarm_set(watcher->settle, SETTLE_MS);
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

static char *nearest_folder(const char *path) {
  char *folder = path_folder(strlen(path) < PATH_MAX ? path : "/");
  while (!disk_is_folder(folder) && *path_name(folder)) {
    char *parent = path_folder(folder);
    free(folder);
    folder = parent;
  }
  return folder;
}

// Takes over the path. False if it was not new.
static bool add_once(Paths *paths, Map *seen, char *path) {
  bool is_new = path && map_add(seen, key_string(path));
  if (is_new)
    VECTOR_PUSH(paths, path);
  else
    free(path);
  return is_new;
}

// The new watches start before the old ones stop, so that no event falls between.
static void replace_watches(Watcher *watcher, const Paths *folders) {
  Watches old = watcher->watches;
  watcher->watches = (Watches){0};
  VECTOR_EACH (folder, folders)
    start_watch(watcher, *folder);
  VECTOR_EACH (watch, &old)
    uv_close((uv_handle_t *)&(*watch)->handle, on_closed);
  VECTOR_FREE(&old);
}

void watcher_update(Watcher *watcher) {
  Paths folders = {0};
  Map seen_files = {0}, seen_folders = {0};
  paths_free(&watcher->files);
  VECTOR_EACH (document, &watcher->server->workspace.documents) {
    const Snapshot *snapshot = (*document)->snapshot;
    for (size_t i = 0; snapshot && i < snapshot->import_count; i++)
      if (add_once(&watcher->files, &seen_files, library_import_path(&snapshot->imports[i])))
        add_once(&folders, &seen_folders, nearest_folder(VECTOR_LAST(&watcher->files)));
  }
  Fingerprint wanted = {0};
  VECTOR_EACH (folder, &folders)
    wanted = fingerprint_string(wanted, *folder);
  if (!fingerprint_equal(wanted, watcher->folders)) {
    replace_watches(watcher, &folders);
    alarm_set(watcher->settle, SETTLE_MS);
  }
  watcher->folders = wanted;
  map_free(&seen_files);
  map_free(&seen_folders);
  paths_free(&folders);
}

// Also rings after new watches start, as a file may change between being read and being watched.
static void on_settled(void *context) {
  Watcher *watcher = context;
  watcher->server->disk_changed = true;
  sync_catch_up(watcher->server);
}

Watcher *watcher_new(Server *server) {
  Watcher *watcher = NEW(Watcher);
  *watcher = (Watcher){server, alarm_new(server->loop, on_settled, watcher)};
  return watcher;
}

void watcher_delete(Watcher *watcher) {
  replace_watches(watcher, &(Paths){0});
  alarm_delete(watcher->settle);
  paths_free(&watcher->files);
  free(watcher);
}
