// cJSON, made safe for any input and short to use. Every reader accepts NULL and values of the
// wrong type, so a caller can follow a path and test only its end.
#pragma once

#include "base/text.h"

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

typedef cJSON Json;

// NULL if the bytes are not one JSON value, or hold more than LIMIT_MESSAGE_VALUES. A lone
// surrogate reads as U+FFFD. Only one thread may parse at a time.
Json *json_parse(const char *bytes, size_t length);
// Adds valid UTF-8, whatever the strings hold.
void json_write(Text *out, const Json *value);
// The same on standard output, after the prefix. Deletes the value.
void json_print(const char *prefix, Json *value);

// Follows keys that are separated by dots: "textDocument.uri". NULL if one is missing.
const Json *json_at(const Json *value, const char *path);
const char *json_string_at(const Json *value, const char *path);
bool json_is_true_at(const Json *value, const char *path);
// False unless the value is a whole number that a double holds exactly.
bool json_integer_at(const Json *value, const char *path, int64_t *integer);
bool json_array_has(const Json *array, const char *string);
// Adds a string from json_parse with any NULs that it holds.
void json_read_text(const char *string, Text *out);

// Each adds a member to an object, or to an array if the key is NULL. Keys must outlive the value.
Json *json_add(Json *parent, const char *key, Json *value);
Json *json_add_object(Json *parent, const char *key);
Json *json_add_array(Json *parent, const char *key);
// Adds nothing if the string is NULL.
void json_add_string(Json *parent, const char *key, const char *string);
// Exact, but for writing only: the readers above do not see it as a number.
void json_add_integer(Json *parent, const char *key, int64_t integer);
void json_add_bool(Json *parent, const char *key, bool flag);
