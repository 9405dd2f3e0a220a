// Bytes as a client's session. A line that starts with `{` is sent as a message, with the header
// that mutations would rarely keep right; any other goes to the server as it is.
#include "target.h"

#include "base/utf8.h"
#include "lsp/server.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static const char START[] = "{\"jsonrpc\":\"2.0\",\"id\":0,\"method\":\"initialize\",\"params\":{"
                            "\"capabilities\":{},\"initializationOptions\":{\"budget\":0.01}}}";

static void check_output(void *context, Text message) {
  (void)context;
  const char *body = strstr(message.bytes, "\r\n\r\n") + 4;
  size_t length = message.length - (body - message.bytes);
  assert(strtoul(strchr(message.bytes, ':') + 1, NULL, 10) == length);
  assert(utf8_is_valid(body, length));
  text_free(&message);
}

static bool send_line(Server *server, const char *line, size_t length) {
  Text header = {0};
  if (line[0] == '{')
    text_format(&header, "Content-Length: %zu\r\n\r\n", length);
  bool goes_on = server_receive(server, text_string(&header), header.length) &&
                 server_receive(server, line, length);
  text_free(&header);
  return goes_on;
}

static bool has_at(const uint8_t *data, size_t size, size_t at, const char *string) {
  return size - at >= strlen(string) && memcmp(data + at, string, strlen(string)) == 0;
}

// The server reads the files and folders that it is told of. Only a made-up one may be named.
static bool names_real_path(const uint8_t *data, size_t size) {
  for (size_t at = 0; at < size; at++)
    if ((has_at(data, size, at, "file:") && !has_at(data, size, at, "file:///gilt-fuzz")) ||
        has_at(data, size, at, "../") || has_at(data, size, at, "\"/"))
      return true;
  return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (names_real_path(data, size))
    return 0;
  uv_loop_t loop;
  uv_loop_init(&loop);
  Server *server = server_new(&loop, check_output, NULL);
  // A session that starts with an empty line does without a handshake of its own.
  bool goes_on = size == 0 || data[0] != '\n' || send_line(server, START, sizeof START - 1);
  for (size_t at = size > 0 && data[0] == '\n', length; goes_on && at < size; at += length) {
    const uint8_t *end = memchr(data + at, '\n', size - at);
    length = end ? (size_t)(end + 1 - data) - at : size - at;
    goes_on = send_line(server, (const char *)data + at, length);
    uv_run(&loop, UV_RUN_NOWAIT);
  }
  server_close(server);
  uv_run(&loop, UV_RUN_DEFAULT);
  server_delete(server);
  int status = uv_loop_close(&loop);
  assert(status == 0);
  return 0;
}
