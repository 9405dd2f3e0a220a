// The state that the parts of the server share.
//
// There are three threads. The loop owns everything in this file: it reads, parses, answers all
// that needs no solver, and writes. The checker analyses one document at a time. The query thread
// works out hovers, previews, code actions and exports. Those two are given immutable snapshots,
// share only the cache of solver answers, and hand their results back to the loop. An edit cancels
// whatever was based on the text before it, and what was cancelled is never shown.
#pragma once

#include "lsp/client.h"
#include "lsp/framing.h"
#include "lsp/rpc.h"
#include "lsp/settings.h"
#include "lsp/workspace.h"

typedef enum Phase { PHASE_NEW, PHASE_RUNNING, PHASE_SHUT_DOWN } Phase;

struct Server {
  uv_loop_t *loop;
  Framer framer;
  Rpc rpc;
  Phase phase;
  bool has_exited;
  Client client;
  Settings initial_settings, settings; // From initializationOptions; and with later changes.
  Workspace workspace;
  uint64_t edit_count;
  bool imports_changed, disk_changed; // Since sync_catch_up.
  Cache *cache;
  struct Checker *checker;
  struct Queries *queries;
  struct Publisher *publisher;
  struct Progress *progress;
  struct Lenses *lenses;
  struct Watcher *watcher;
};
