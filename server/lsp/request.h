// A request whose common parameters have been read, and the ways to answer it. A handler answers
// exactly once, at once or through query.h.
#pragma once

#include "lsp/session.h"

typedef struct Request {
  Server *server;
  const Json *id, *params;
  Arena arena; // Freed when the handler returns.
  // As far as the method's row in dispatch.c asks for them:
  Document *document;
  const Snapshot *snapshot;
  Ruler ruler;
  uint32_t offset;
  Span range;
} Request;

// Takes over the result, which may be NULL.
static inline void request_reply(Request *request, Json *result) {
  rpc_reply(&request->server->rpc, request->id, result);
}

static inline void request_fail(Request *request, RpcError code, const char *message) {
  rpc_fail(&request->server->rpc, request->id, code, "%s", message);
}
