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
  const atomic_bool *cancelled; // Only for a handler that surveyor.h runs.
} Request;

// Takes over the result, which may be NULL.
void request_reply(Request *request, Json *result);
void request_fail(Request *request, RpcError code, const char *message);

// The URI by which the client knows a source's path, valid as long as the request.
const char *request_uri_of(Request *request, const char *path);
void request_add_location(Request *request, Json *parent, const char *key, Location location);
