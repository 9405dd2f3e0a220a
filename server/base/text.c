#include "base/text.h"

#include "base/vector.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static char *extend(Text *text, size_t count) {
  text->bytes = vector_reserve(text->bytes, &text->capacity, text->length + count + 1, 1);
  char *start = text->bytes + text->length;
  text->length += count;
  text->bytes[text->length] = '\0';
  return start;
}

void text_add(Text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
  if (length)
    memcpy(extend(text, length), bytes, length);
}

void text_add_char(Text *text, char byte) {
  *extend(text, 1) = byte;
}

void text_repeat(Text *text, char byte, size_t count) {
  memset(extend(text, count), byte, count);
}

void text_format(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_vformat(text, format, arguments);
  va_end(arguments);
}

void text_vformat(Text *text, const char *format, va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  int length = vsnprintf(NULL, 0, format, measured);
  va_end(measured);
  if (length > 0)
    vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
}

void text_truncate(Text *text, size_t length) {
  assert(length <= text->length);
  text->length = length;
  if (text->bytes)
    text->bytes[length] = '\0';
}

const char *text_string(const Text *text) {
  return text->bytes ? text->bytes : "";
}

char *text_take(Text *text) {
  char *result = text->bytes ? text->bytes : memory_string("");
  *text = (Text){0};
  return result;
}

void text_free(Text *text) {
  free(text->bytes);
  *text = (Text){0};
}
