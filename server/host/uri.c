#include "host/uri.h"

#include "base/text.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool skip_prefix(const char **cursor, const char *prefix) {
  size_t length = strlen(prefix);
  if (strncasecmp(*cursor, prefix, length) != 0)
    return false;
  *cursor += length;
  return true;
}

static void add_decoded(Text *path, const char *encoded) {
  for (const char *at = encoded; *at; at++) {
    if (at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
      text_add_char(path, (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16));
      at += 2;
    } else {
      text_add_char(path, *at);
    }
  }
}

static bool starts_with_drive(const char *path) {
  return isalpha((unsigned char)path[0]) && path[1] == ':' && (path[2] == '/' || !path[2]);
}

char *uri_to_path(const char *uri) {
  if (!skip_prefix(&uri, "file:"))
    return NULL;
  bool is_local = skip_prefix(&uri, "//localhost/") || skip_prefix(&uri, "///") ||
                  (skip_prefix(&uri, "//") ? starts_with_drive(uri) : skip_prefix(&uri, "/"));
  if (!is_local)
    return NULL;
  Text path = {0};
  text_add_char(&path, '/');
  add_decoded(&path, uri);
  if (strlen(path.bytes) != path.length) {
    text_free(&path);
    return NULL;
  }
  if (starts_with_drive(path.bytes + 1))
    path.bytes[1] = (char)tolower((unsigned char)path.bytes[1]);
  return text_take(&path);
}

char *uri_from_path(const char *path) {
  Text uri = {0};
  if (path[0] == '/')
    text_add(&uri, "file://");
  for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
    if (isalnum(*at) || strchr("/-._~", *at))
      text_add_char(&uri, (char)*at);
    else
      text_format(&uri, "%%%02X", *at);
  }
  return text_take(&uri);
}
