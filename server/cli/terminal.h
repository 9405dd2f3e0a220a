// Writing for people. Text from a spec, a log or a file name goes through terminal_print, so that
// it can never move the cursor, change colours or reorder a line.
#pragma once

#include "base/text.h"
#include "host/console.h"

#include <stdbool.h>

typedef enum Style {
  STYLE_PLAIN,
  STYLE_STRONG,
  STYLE_ERROR,
  STYLE_WARNING,
  STYLE_HINT,
  STYLE_GOOD,
  STYLE_MARGIN,
} Style;

typedef struct Terminal {
  Console console;
  bool has_colour;
} Terminal;

// Colour is on for a terminal, unless NO_COLOR is set or TERM is dumb; CLICOLOR_FORCE turns it on.
Terminal terminal_of(Console console);
// Line feeds stay; other controls and invalid bytes are spelt out, as <U+001B> and <FF>.
__attribute__((format(printf, 3, 4))) void terminal_print(Terminal terminal, Style style,
                                                          const char *format, ...);
// On one line, whatever it holds, so that no name or message can pass for another diagnostic.
void terminal_print_inline(Terminal terminal, Style style, const char *string);
// Each line after that many spaces, unless it is empty, and with a line feed at its end.
void terminal_print_indented(Terminal terminal, int indent, const char *lines);
// "gilt: error: ..." and a line feed, on standard error.
__attribute__((format(printf, 1, 2))) void terminal_error(const char *format, ...);
// Adds the bytes as they would be printed, but with line feeds spelt out too. Returns the columns
// that they fill.
size_t terminal_escape(Text *out, const char *bytes, size_t length);
