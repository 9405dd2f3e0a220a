// The protocol's WorkspaceEdit, in the form that the client takes.
#pragma once

#include "host/json.h"
#include "lsp/client.h"

Json *workspace_edit_new(const Client *client);
// Takes over the array of text edits. `version` is NULL for a file that is not open.
void workspace_edit_add(Json *edit, const char *uri, const int64_t *version, Json *edits);
