#include "lsp/rpc.h"

#include <string.h>

// A client that never answers must not make the list grow.
enum { MOST_UNANSWERED = 64, MESSAGE_TYPE_WARNING = 2 };

static Json *new_message(void) {
  Json *message = cJSON_CreateObject();
  json_add_string(message, "jsonrpc", "2.0");
  return message;
}

static Json *new_response(const Json *id) {
  Json *message = new_message();
  int64_t integer;
  if (json_integer_at(id, "", &integer))
    json_add_integer(message, "id", integer);
  else
    json_add(message, "id", id ? cJSON_Duplicate(id, false) : cJSON_CreateNull());
  return message;
}

static void send_message(Rpc *rpc, Json *message) {
  Text body = {0}, framed = {0};
  json_write(&body, message);
  cJSON_Delete(message);
  text_format(&framed, "Content-Length: %zu\r\n\r\n", body.length);
  text_add_bytes(&framed, body.bytes, body.length);
  text_free(&body);
  rpc->output(rpc->context, framed);
}

static void add_formatted_message(Json *object, const char *format, va_list arguments) {
  Text text = {0};
  text_vformat(&text, format, arguments);
  json_add_string(object, "message", text_string(&text));
  text_free(&text);
}

void rpc_reply(Rpc *rpc, const Json *id, Json *result) {
  Json *message = new_response(id);
  json_add(message, "result", result ? result : cJSON_CreateNull());
  send_message(rpc, message);
}

void rpc_fail(Rpc *rpc, const Json *id, RpcError code, const char *format, ...) {
  Json *message = new_response(id);
  Json *error = json_add_object(message, "error");
  json_add_integer(error, "code", code);
  va_list arguments;
  va_start(arguments, format);
  add_formatted_message(error, format, arguments);
  va_end(arguments);
  send_message(rpc, message);
}

static void send_call(Rpc *rpc, Json *message, const char *method, Json *params) {
  json_add_string(message, "method", method);
  if (params)
    json_add(message, "params", params);
  send_message(rpc, message);
}

void rpc_notify(Rpc *rpc, const char *method, Json *params) {
  send_call(rpc, new_message(), method, params);
}

static void warn(Rpc *rpc, const char *method, const char *format, va_list arguments) {
  Json *params = cJSON_CreateObject();
  json_add_integer(params, "type", MESSAGE_TYPE_WARNING);
  add_formatted_message(params, format, arguments);
  rpc_notify(rpc, method, params);
}

void rpc_log_warning(Rpc *rpc, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  warn(rpc, "window/logMessage", format, arguments);
  va_end(arguments);
}

void rpc_show_warning(Rpc *rpc, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  warn(rpc, "window/showMessage", format, arguments);
  va_end(arguments);
}

static void forget(Rpc *rpc, RpcQuestion *question) {
  memmove(question, question + 1, (&VECTOR_LAST(&rpc->unanswered) - question) * sizeof *question);
  rpc->unanswered.count--;
}

int64_t rpc_ask(Rpc *rpc, const char *method, Json *params, RpcHandler *handler) {
  int64_t id = ++rpc->last_id;
  if (handler && rpc->unanswered.count == MOST_UNANSWERED)
    forget(rpc, rpc->unanswered.items);
  if (handler)
    VECTOR_PUSH(&rpc->unanswered, (RpcQuestion){id, handler});
  Json *message = new_message();
  json_add_integer(message, "id", id);
  send_call(rpc, message, method, params);
  return id;
}

bool rpc_take_response(Rpc *rpc, Server *server, const Json *message) {
  const Json *result = json_at(message, "result"), *error = json_at(message, "error");
  int64_t id = 0;
  json_integer_at(message, "id", &id);
  VECTOR_EACH (question, &rpc->unanswered) {
    if (question->id != id)
      continue;
    RpcHandler *handler = question->handler;
    forget(rpc, question);
    handler(server, id, result, cJSON_IsObject(error));
    break;
  }
  // Some clients leave a null result out.
  return result || error || (id > 0 && id <= rpc->last_id);
}

void rpc_free(Rpc *rpc) {
  VECTOR_FREE(&rpc->unanswered);
}
