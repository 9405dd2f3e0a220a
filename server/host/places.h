// Places in a file, as the JSON that the protocol and `gilt check` share.
#pragma once

#include "host/json.h"
#include "syntax/diagnostic.h"

// A text, and the unit in which the reader counts its columns.
typedef struct Ruler {
  const Source *source;
  ColumnUnit unit;
} Ruler;

void json_add_position(Json *parent, const char *key, Ruler ruler, uint32_t offset);
void json_add_position_range(Json *parent, const char *key, Position start, Position end);
void json_add_range(Json *parent, const char *key, Ruler ruler, Span span);
// An array of {range, newText}.
Json *json_of_edits(Ruler ruler, const Edit *edits, size_t count);

// Both clamp to the text, and are false if the value is malformed.
bool json_read_position(const Json *position, Ruler ruler, uint32_t *offset);
bool json_read_range(const Json *range, Ruler ruler, Span *span);
