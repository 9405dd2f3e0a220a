#include "host/json.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "host/console.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// cJSON's strings end at a NUL, so one travels through it as the first of these bytes. Neither
// occurs in UTF-8, so the second can take the place of the first and stay as invalid, and as long.
static const char nul_stand_in = '\xC0', other_invalid_byte = '\xC1';

// The value of a \uXXXX escape, or -1.
static long escaped_unit(const char *at, const char *end) {
  if (end - at < 6 || at[0] != '\\' || at[1] != 'u')
    return -1;
  for (int i = 2; i < 6; i++)
    if (!isxdigit((unsigned char)at[i]))
      return -1;
  return strtol((char[]){at[2], at[3], at[4], at[5], '\0'}, NULL, 16);
}

// Copies the escape at `*at` in a form that cJSON reads right. False if it is malformed.
static bool copy_escape(const char **at, const char *end, Text *out) {
  long unit = escaped_unit(*at, end);
  if (end - *at < 2 || (unit < 0 && (*at)[1] == 'u'))
    return false;
  bool is_pair = unit >> 10 == 0xD800 >> 10 && escaped_unit(*at + 6, end) >> 10 == 0xDC00 >> 10;
  size_t length = unit < 0 ? 2 : is_pair ? 12 : 6;
  if (unit == 0)
    text_add_char(out, nul_stand_in);
  else if (!is_pair && unit >= 0xD800 && unit <= 0xDFFF)
    text_add(out, "\\ufffd");
  else
    text_add_bytes(out, *at, length);
  *at += length;
  return true;
}

static bool prepare(const char *at, const char *end, Text *out) {
  size_t values = 0;
  bool in_string = false;
  const char *copied = at;
  while (at < end) {
    in_string ^= *at == '"';
    values += !in_string && (*at == ',' || *at == '[' || *at == '{');
    if (*at && *at != '\\' && *at != nul_stand_in) {
      at++;
      continue;
    }
    text_add_bytes(out, copied, (size_t)(at - copied));
    if (*at != '\\')
      text_add_char(out, *at++ ? other_invalid_byte : nul_stand_in);
    else if (!copy_escape(&at, end, out))
      return false;
    copied = at;
  }
  text_add_bytes(out, copied, (size_t)(at - copied));
  return values <= LIMIT_MESSAGE_VALUES;
}

Json *json_parse(const char *bytes, size_t length) {
  Text prepared = {0};
  Json *value = NULL;
  if (length && prepare(bytes, bytes + length, &prepared))
    value = cJSON_ParseWithOpts(text_string(&prepared), NULL, true);
  text_free(&prepared);
  return value;
}

void json_read_text(const char *string, Text *out) {
  size_t start = out->length;
  text_add(out, string);
  for (size_t i = start; i < out->length; i++)
    if (out->bytes[i] == nul_stand_in)
      out->bytes[i] = '\0';
}

static void *checked(void *block) {
  if (!block)
    memory_exhausted();
  return block;
}

void json_write(Text *out, const Json *value) {
  char *printed = checked(cJSON_PrintBuffered(value, 1 << 12, false));
  for (const char *at = printed; *at;) {
    bool is_ascii = !(*at & 0x80);
    size_t length = 1;
    while (at[length] && !(at[length] & 0x80) == is_ascii)
      length++;
    (is_ascii ? text_add_bytes : utf8_add_valid)(out, at, length);
    at += length;
  }
  free(printed);
}

void json_print(const char *prefix, Json *value) {
  Text text = {0};
  text_add(&text, prefix);
  json_write(&text, value);
  console_put(CONSOLE_OUT, text.bytes);
  text_free(&text);
  cJSON_Delete(value);
}

static const Json *member(const Json *object, const char *key, size_t length) {
  for (const Json *child = cJSON_IsObject(object) ? object->child : NULL; child;
       child = child->next)
    if (strncmp(child->string, key, length) == 0 && !child->string[length])
      return child;
  return NULL;
}

const Json *json_at(const Json *value, const char *path) {
  while (value && *path) {
    size_t length = strcspn(path, ".");
    value = member(value, path, length);
    path += length + (path[length] == '.');
  }
  return value;
}

const char *json_string_at(const Json *value, const char *path) {
  return cJSON_GetStringValue(json_at(value, path));
}

bool json_is_true_at(const Json *value, const char *path) {
  return cJSON_IsTrue(json_at(value, path));
}

bool json_integer_at(const Json *value, const char *path, int64_t *integer) {
  const Json *number = json_at(value, path);
  if (!cJSON_IsNumber(number) || fabs(number->valuedouble) > 0x1p53 ||
      number->valuedouble != floor(number->valuedouble))
    return false;
  *integer = (int64_t)number->valuedouble;
  return true;
}

bool json_array_has(const Json *array, const char *string) {
  for (const Json *item = cJSON_IsArray(array) ? array->child : NULL; item; item = item->next)
    if (cJSON_IsString(item) && strcmp(item->valuestring, string) == 0)
      return true;
  return false;
}

Json *json_add(Json *parent, const char *key, Json *value) {
  checked(value);
  if (key)
    cJSON_AddItemToObjectCS(parent, key, value);
  else
    cJSON_AddItemToArray(parent, value);
  return value;
}

Json *json_add_object(Json *parent, const char *key) {
  return json_add(parent, key, cJSON_CreateObject());
}

Json *json_add_array(Json *parent, const char *key) {
  return json_add(parent, key, cJSON_CreateArray());
}

void json_add_string(Json *parent, const char *key, const char *string) {
  if (string)
    json_add(parent, key, cJSON_CreateString(string));
}

void json_add_integer(Json *parent, const char *key, int64_t integer) {
  // cJSON's own numbers are doubles, which it prints and then reads back: inexact, and slow.
  char digits[24];
  snprintf(digits, sizeof digits, "%" PRId64, integer);
  json_add(parent, key, cJSON_CreateRaw(digits));
}

void json_add_bool(Json *parent, const char *key, bool flag) {
  json_add(parent, key, cJSON_CreateBool(flag));
}
