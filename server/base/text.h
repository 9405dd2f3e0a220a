// A growable string. A zeroed Text is empty and ready.
#pragma once

#include <stdarg.h>
#include <stddef.h>

typedef struct Text {
  char *bytes; // NUL-terminated, or NULL while nothing was added.
  size_t length, capacity;
} Text;

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_char(Text *text, char byte);
void text_repeat(Text *text, char byte, size_t count);
__attribute__((format(printf, 2, 3))) void text_format(Text *text, const char *format, ...);
void text_vformat(Text *text, const char *format, va_list arguments);
void text_truncate(Text *text, size_t length);
// Never NULL; valid until the text changes.
const char *text_string(const Text *text);
// Empties the text. The caller frees the result, which is never NULL.
char *text_take(Text *text);
void text_free(Text *text);
