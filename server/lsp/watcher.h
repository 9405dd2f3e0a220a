// Notices when an imported file changes on disk. Clients report that too, but not all do, and none
// for files outside the workspace.
#pragma once

#include "lsp/session.h"

typedef struct Watcher Watcher;

Watcher *watcher_new(Server *server);
void watcher_delete(Watcher *watcher);

// Watches what the documents' last snapshots import, and nothing else.
void watcher_update(Watcher *watcher);
