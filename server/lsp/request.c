#include "lsp/request.h"

void request_reply(Request *request, Json *result) {
  rpc_reply(&request->server->rpc, request->id, result);
}

void request_fail(Request *request, RpcError code, const char *message) {
  rpc_fail(&request->server->rpc, request->id, code, "%s", message);
}

const char *request_uri_of(Request *request, const char *path) {
  if (request->document && request->document->file->source.path == path)
    return request->document->uri;
  char *uri = workspace_uri_of(&request->server->workspace, path);
  const char *copy = arena_string(&request->arena, uri);
  free(uri);
  return copy;
}

void request_add_location(Request *request, Json *parent, const char *key, Location location) {
  Json *object = json_add_object(parent, key);
  json_add_string(object, "uri", request_uri_of(request, location.source->path));
  json_add_range(object, "range", (Ruler){location.source, request->server->client.unit},
                 location.span);
}
