#include "host/places.h"

#include <stdio.h>

static Position position_of(Ruler ruler, uint32_t offset) {
  return source_position(ruler.source, offset, ruler.unit);
}

// Places are written as raw JSON: a long answer is mostly places, and as trees they cost a dozen
// allocations each.
#define POSITION "{\"line\":%u,\"character\":%u}"

void json_add_position(Json *parent, const char *key, Ruler ruler, uint32_t offset) {
  Position position = position_of(ruler, offset);
  char raw[64];
  snprintf(raw, sizeof raw, POSITION, position.line, position.column);
  json_add(parent, key, cJSON_CreateRaw(raw));
}

void json_add_position_range(Json *parent, const char *key, Position start, Position end) {
  char raw[128];
  snprintf(raw, sizeof raw, "{\"start\":" POSITION ",\"end\":" POSITION "}", start.line,
           start.column, end.line, end.column);
  json_add(parent, key, cJSON_CreateRaw(raw));
}

void json_add_range(Json *parent, const char *key, Ruler ruler, Span span) {
  json_add_position_range(parent, key, position_of(ruler, span.start),
                          position_of(ruler, span.end));
}

Json *json_of_edits(Ruler ruler, const Edit *edits, size_t count) {
  Json *array = cJSON_CreateArray();
  for (size_t i = 0; i < count; i++) {
    Json *edit = json_add_object(array, NULL);
    json_add_range(edit, "range", ruler, edits[i].span);
    json_add_string(edit, "newText", edits[i].text);
  }
  return array;
}

static bool read_coordinate(const Json *position, const char *key, uint32_t *coordinate) {
  const Json *number = json_at(position, key);
  if (!cJSON_IsNumber(number))
    return false;
  *coordinate = number->valueint < 0 ? 0 : (uint32_t)number->valueint;
  return true;
}

bool json_read_position(const Json *position, Ruler ruler, uint32_t *offset) {
  Position read;
  if (!read_coordinate(position, "line", &read.line) ||
      !read_coordinate(position, "character", &read.column))
    return false;
  *offset = source_offset(ruler.source, read, ruler.unit);
  return true;
}

bool json_read_range(const Json *range, Ruler ruler, Span *span) {
  uint32_t start, end;
  if (!json_read_position(json_at(range, "start"), ruler, &start) ||
      !json_read_position(json_at(range, "end"), ruler, &end))
    return false;
  *span = start <= end ? (Span){start, end} : (Span){end, start};
  return true;
}
