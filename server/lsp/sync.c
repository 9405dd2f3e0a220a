#include "lsp/sync.h"

#include "lsp/checker.h"
#include "lsp/lenses.h"
#include "lsp/publisher.h"
#include "lsp/query.h"
#include "lsp/surveyor.h"
#include "lsp/watcher.h"

static void drop_work(Server *server, const Document *document) {
  checker_drop(server->checker, document);
  queries_drop(server->queries, document);
}

static void make_due(Server *server, Document *document) {
  drop_work(server, document);
  document->is_stale = document->is_due = document->is_newly_due = true;
  document->had_turn = false;
}

static void recheck_importers(Server *server, const Document *changed) {
  VECTOR_EACH (document, &server->workspace.documents) {
    if (*document == changed || !document_imports(*document, changed->path))
      continue;
    make_due(server, *document);
    server->imports_changed = true;
  }
}

static void touch(Server *server, Document *document, const Json *params) {
  json_integer_at(params, "textDocument.version", &document->version);
  document->is_edited = true;
  document->touched = ++server->edit_count;
  make_due(server, document);
  recheck_importers(server, document);
}

static Document *named_document(Server *server, const Json *params) {
  const char *uri = json_string_at(params, "textDocument.uri");
  Document *document = uri ? workspace_find(&server->workspace, uri) : NULL;
  if (!document)
    rpc_log_warning(&server->rpc, "Ignored a notification about %s, which is not open.",
                    uri ? uri : "a document without a URI");
  return document;
}

static void close_document(Server *server, Document *document) {
  drop_work(server, document);
  lenses_drop(server->lenses, document);
  recheck_importers(server, document);
  workspace_close(&server->workspace, document);
  surveyor_trim(server->surveyor);
}

void sync_did_open(Server *server, const Json *params) {
  const char *uri = json_string_at(params, "textDocument.uri");
  const char *text = json_string_at(params, "textDocument.text");
  if (!uri || !text) {
    rpc_log_warning(&server->rpc, "Ignored a didOpen that lacks a URI or a text.");
    return;
  }
  Document *open_already = workspace_find(&server->workspace, uri);
  if (open_already)
    close_document(server, open_already);
  touch(server, workspace_open(&server->workspace, uri, text), params);
}

void sync_did_change(Server *server, const Json *params) {
  Document *document = named_document(server, params);
  if (!document)
    return;
  const Json *changes = json_at(params, "contentChanges");
  bool is_well_formed = cJSON_IsArray(changes);
  for (const Json *change = is_well_formed ? changes->child : NULL; change; change = change->next)
    is_well_formed &= document_change(document, change, server->client.unit);
  if (!is_well_formed)
    rpc_log_warning(&server->rpc, "Ignored a malformed change to %s. Reopen it to be in step.",
                    document->uri);
  touch(server, document, params);
}

void sync_did_save(Server *server, const Json *params) {
  Document *document = named_document(server, params);
  if (document)
    sync_file_changed(server, document->path);
}

void sync_did_close(Server *server, const Json *params) {
  Document *document = named_document(server, params);
  if (!document)
    return;
  publisher_clear(server->publisher, document);
  close_document(server, document);
}

void sync_file_changed(Server *server, const char *path) {
  library_forget(&server->workspace.library, path);
  surveyor_forget(server->surveyor, path);
  server->disk_changed = true;
}

void sync_did_change_files(Server *server, const Json *params) {
  const Json *change;
  cJSON_ArrayForEach(change, json_at(params, "changes")) {
    char *path = workspace_path_of(json_string_at(change, "uri"));
    if (path)
      sync_file_changed(server, path);
    free(path);
  }
}

void sync_did_change_folders(Server *server, const Json *params) {
  const Json *folder;
  cJSON_ArrayForEach(folder, json_at(params, "event.removed")) {
    workspace_remove_folder(&server->workspace, json_string_at(folder, "uri"));
  }
  cJSON_ArrayForEach(folder, json_at(params, "event.added")) {
    workspace_add_folder(&server->workspace, json_string_at(folder, "uri"));
  }
}

void sync_recheck_all(Server *server) {
  VECTOR_EACH (document, &server->workspace.documents)
    make_due(server, *document);
}

// Each import is tried again, since with links and moved folders the paths in events say little.
static void compare_with_disk(Server *server, Document *document) {
  for (size_t i = 0; !document->is_stale && i < document->snapshot->import_count; i++) {
    if (!library_import_is_current(&server->workspace.library, &document->snapshot->imports[i])) {
      make_due(server, document);
      server->imports_changed = true;
    }
  }
}

void sync_catch_up(Server *server) {
  if (server->phase != PHASE_RUNNING)
    return;
  VECTOR_EACH (document, &server->workspace.documents)
    if ((*document)->is_edited)
      document_parse(*document);
  VECTOR_EACH (document, &server->workspace.documents) {
    if (server->disk_changed)
      compare_with_disk(server, *document);
    if ((*document)->is_newly_due)
      publisher_send_changed(server->publisher, *document);
    (*document)->is_newly_due = false;
  }
  checker_resume(server->checker);
  // The client asks again by itself only about the document that it changed.
  if (server->imports_changed && server->client.refreshes_tokens)
    rpc_ask(&server->rpc, "workspace/semanticTokens/refresh", NULL, NULL);
  if (server->imports_changed && server->client.refreshes_hints)
    rpc_ask(&server->rpc, "workspace/inlayHint/refresh", NULL, NULL);
  if (server->disk_changed)
    watcher_update(server->watcher);
  server->imports_changed = server->disk_changed = false;
}
