#include "lsp/workspace_edit.h"

Json *workspace_edit_new(const Client *client) {
  Json *edit = cJSON_CreateObject();
  if (client->document_changes)
    json_add_array(edit, "documentChanges");
  else
    json_add_object(edit, "changes");
  return edit;
}

void workspace_edit_add(Json *edit, const char *uri, const int64_t *version, Json *edits) {
  Json *changes = edit->child;
  if (cJSON_IsObject(changes)) {
    cJSON_AddItemToObject(changes, uri, edits);
    return;
  }
  Json *change = json_add_object(changes, NULL);
  Json *document = json_add_object(change, "textDocument");
  json_add_string(document, "uri", uri);
  if (version)
    json_add_integer(document, "version", *version);
  else
    json_add(document, "version", cJSON_CreateNull());
  json_add(change, "edits", edits);
}
