// The state that the parts of the server share.
//
// The loop owns everything in this file: it reads, parses, answers all that needs neither solver
// nor folders, and writes. The checker analyses one document at a time. The query threads work out
// hovers, previews, code actions and exports, and the surveyor searches the workspace. Those are
// given immutable snapshots, share only the cache of solver answers, and hand their results back to
// the loop. An edit cancels the checks and queries of the text before it, and what was cancelled is
// never shown.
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
  struct Surveyor *surveyor;
  struct Publisher *publisher;
  struct Progress *progress;
  struct Lenses *lenses;
  struct Watcher *watcher;
};
