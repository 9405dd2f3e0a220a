// Follows the editor's documents and the files on disk. A change only marks what it makes stale;
// parsing and checking wait for sync_catch_up, so a burst of edits costs one of each.
#pragma once

#include "lsp/session.h"

void sync_did_open(Server *server, const Json *params);
void sync_did_change(Server *server, const Json *params);
void sync_did_save(Server *server, const Json *params);
void sync_did_close(Server *server, const Json *params);
void sync_did_change_files(Server *server, const Json *params);
void sync_did_change_folders(Server *server, const Json *params);

// The file at the canonical path was changed, made or deleted on disk.
void sync_file_changed(Server *server, const char *path);
void sync_recheck_all(Server *server);
// Parses what was edited, tells the client, and starts the checks that are due.
void sync_catch_up(Server *server);
