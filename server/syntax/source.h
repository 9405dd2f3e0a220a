// The text of one file, and the ways to name a place in it.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Byte offsets; the end is exclusive.
typedef struct Span {
  uint32_t start, end;
} Span;

static inline bool span_is_empty(Span span) {
  return span.start == span.end;
}
// The sum wraps, so it can move a span back as well.
static inline Span span_shifted(Span span, uint32_t by) {
  return (Span){span.start + by, span.end + by};
}
// How many of the elements, which are in order and each begin with a Span, start before the offset.
size_t spans_before(const void *elements, size_t count, size_t size, uint32_t offset);

typedef struct Source {
  const char *path;
  const char *text; // UTF-8 as far as it is valid. NUL-terminated, but may hold NULs.
  uint32_t length;
  const uint32_t *line_starts; // LF, CRLF and a lone CR each end a line.
  uint32_t line_count;
  const struct Milestone *milestones; // An index of columns, if some line is long; else NULL.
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

// Copies the path and the text. A SyntaxFile does this for its own source.
void source_init(Source *source, const char *path, const char *text, uint32_t length);
void source_free(Source *source);
// Whether the byte at the offset is the last of a line end. The text is NUL-terminated.
static inline bool source_ends_line(const char *text, size_t offset) {
  return text[offset] == '\n' || (text[offset] == '\r' && text[offset + 1] != '\n');
}

// After source_init, these take time independent of the length of the line.
Position source_position(const Source *source, uint32_t offset, ColumnUnit unit);
// A position past the end of its line, or of the text, is clamped.
uint32_t source_offset(const Source *source, Position position, ColumnUnit unit);
// Without the line end.
Span source_line(const Source *source, uint32_t line);
// The first line end of the text, or "\n" if it has none: what inserted lines should end with.
const char *source_line_end(const Source *source);
// The first line end in the span, or NULL.
const char *source_first_line_end(const Source *source, Span span);
