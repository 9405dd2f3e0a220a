// The outgoing half of JSON-RPC. Every function takes over the `result` or `params` that it is
// given, which may be NULL.
#pragma once

#include "base/vector.h"
#include "host/json.h"
#include "lsp/server.h"

typedef enum RpcError {
  RPC_PARSE_ERROR = -32700,
  RPC_INVALID_REQUEST = -32600,
  RPC_METHOD_NOT_FOUND = -32601,
  RPC_INVALID_PARAMS = -32602,
  RPC_NOT_INITIALIZED = -32002,
  RPC_CANCELLED = -32800,
  RPC_CONTENT_MODIFIED = -32801,
  RPC_REQUEST_FAILED = -32803,
} RpcError;

// `result` may be NULL.
typedef void RpcHandler(Server *server, int64_t id, const Json *result, bool failed);

typedef struct RpcQuestion {
  int64_t id;
  RpcHandler *handler;
} RpcQuestion;

typedef struct Rpc {
  ServerOutput *output;
  void *context;
  int64_t last_id;
  VECTOR(RpcQuestion) unanswered;
} Rpc;

// `id` is NULL if the request's own could not be read.
void rpc_reply(Rpc *rpc, const Json *id, Json *result);
__attribute__((format(printf, 4, 5))) void rpc_fail(Rpc *rpc, const Json *id, RpcError code,
                                                    const char *format, ...);
void rpc_notify(Rpc *rpc, const char *method, Json *params);
// For faults in a notification, which cannot be answered.
__attribute__((format(printf, 2, 3))) void rpc_log_warning(Rpc *rpc, const char *format, ...);
__attribute__((format(printf, 2, 3))) void rpc_show_warning(Rpc *rpc, const char *format, ...);
// Sends a request and returns its id. `handler` may be NULL.
int64_t rpc_ask(Rpc *rpc, const char *method, Json *params, RpcHandler *handler);
// For a message without a method. False if it is no response either.
bool rpc_take_response(Rpc *rpc, Server *server, const Json *message);
void rpc_free(Rpc *rpc);
