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
  char short_text[256];
  va_list first_try;
  va_copy(first_try, arguments);
  int length = vsnprintf(short_text, sizeof short_text, format, first_try);
  va_end(first_try);
  if (length >= (int)sizeof short_text)
    vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
  else if (length > 0)
    text_add_bytes(text, short_text, (size_t)length);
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
