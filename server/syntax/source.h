// The text of one file, and the ways to name a place in it.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Byte offsets; the end is exclusive.
typedef struct Span {
  uint32_t start, end;
} Span;

typedef struct Source {
  const char *path;
  const char *text; // UTF-8 as far as it is valid. NUL-terminated, but may hold NULs.
  uint32_t length;
  const uint32_t *line_starts; // LF, CRLF and a lone CR each end a line.
  uint32_t line_count;
} Source;

typedef struct Location {
  const Source *source;
  Span span;
} Location;

typedef enum ColumnUnit { COLUMNS_UTF16, COLUMNS_UTF8, COLUMNS_CODE_POINTS } ColumnUnit;

// Zero-based.
typedef struct Position {
  uint32_t line, column;
} Position;

Position source_position(const Source *source, uint32_t offset, ColumnUnit unit);
// A position past the end of its line, or of the text, is clamped.
uint32_t source_offset(const Source *source, Position position, ColumnUnit unit);
// Without the line end.
Span source_line(const Source *source, uint32_t line);
