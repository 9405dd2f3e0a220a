#include "syntax/source.h"

#include "base/utf8.h"
#include "base/vector.h"

#include <string.h>

enum { MILESTONE_BYTES = 256, LONG_LINE_BYTES = 2 * MILESTONE_BYTES };

// A boundary between characters, and its distance from the start of the text in each ColumnUnit.
// Milestone i is the first boundary at or after byte i * MILESTONE_BYTES.
typedef struct Milestone {
  uint32_t distance[3];
} Milestone;

static uint32_t offset_of(Milestone milestone) {
  return milestone.distance[COLUMNS_UTF8];
}

static Milestone step(const Source *source, Milestone from) {
  uint32_t at = offset_of(from), code_point;
  size_t size = utf8_decode(source->text + at, source->length - at, &code_point);
  from.distance[COLUMNS_UTF8] += size;
  from.distance[COLUMNS_UTF16] += size == 4 ? 2 : 1;
  from.distance[COLUMNS_CODE_POINTS]++;
  return from;
}

// Over bytes that are each a character.
static Milestone stride(Milestone from, uint32_t bytes) {
  for (size_t unit = 0; unit < COUNT_OF(from.distance); unit++)
    from.distance[unit] += bytes;
  return from;
}

// The last boundary that is past neither the offset nor the distance.
static Milestone walk(const Source *source, Milestone from, uint32_t offset, ColumnUnit unit,
                      uint64_t distance) {
  while (offset_of(from) < offset) {
    Milestone next = step(source, from);
    if (offset_of(next) > offset || next.distance[unit] > distance)
      break;
    from = next;
  }
  return from;
}

static bool is_ascii(const char *bytes, size_t length) {
  unsigned char all = 0;
  for (size_t i = 0; i < length; i++)
    all |= (unsigned char)bytes[i];
  return all < 0x80;
}

static Milestone *place_milestones(const Source *source) {
  size_t count = source->length / MILESTONE_BYTES + 1;
  Milestone *milestones = NEW_ARRAY(Milestone, count);
  Milestone here = {{0}};
  for (size_t i = 1; i < count; i++) {
    if (is_ascii(source->text + (i - 1) * MILESTONE_BYTES, MILESTONE_BYTES))
      here = stride(here, MILESTONE_BYTES);
    while (offset_of(here) < i * MILESTONE_BYTES)
      here = step(source, here);
    milestones[i] = here;
  }
  return milestones;
}

// The offset after the next line end, or 0 if there is none.
static uint32_t next_line(const char *text, uint32_t at, uint32_t length) {
  for (; at < length; at++) {
    at += strcspn(text + at, "\r\n");
    if (at < length && source_ends_line(text, at))
      return at + 1;
  }
  return 0;
}

void source_init(Source *source, const char *path, const char *text, uint32_t length) {
  Text copy = {0};
  text_add_bytes(&copy, text, length);
  *source = (Source){.path = memory_string(path), .text = text_take(&copy), .length = length};
  VECTOR(uint32_t) starts = {0};
  bool has_long_line = false;
  uint32_t start = 0;
  do {
    VECTOR_PUSH(&starts, start);
    start = next_line(source->text, start, length);
    has_long_line |= (start ? start : length) - VECTOR_LAST(&starts) > LONG_LINE_BYTES;
  } while (start);
  source->line_starts = starts.items;
  source->line_count = starts.count;
  source->milestones = has_long_line ? place_milestones(source) : NULL;
}

void source_free(Source *source) {
  free((void *)source->path);
  free((void *)source->text);
  free((void *)source->line_starts);
  free((void *)source->milestones);
}

static Milestone boundary_at(const Source *source, uint32_t offset) {
  size_t index = offset / MILESTONE_BYTES;
  index -= offset_of(source->milestones[index]) > offset;
  const Milestone *near = &source->milestones[index];
  if (index < source->length / MILESTONE_BYTES &&
      near[1].distance[COLUMNS_CODE_POINTS] - near->distance[COLUMNS_CODE_POINTS] ==
          offset_of(near[1]) - offset_of(*near))
    return stride(*near, offset - offset_of(*near));
  return walk(source, *near, offset, COLUMNS_UTF8, offset);
}

// Without an index, distances only have to be right relative to the start of the line.
static Milestone line_start(const Source *source, uint32_t line) {
  uint32_t start = source->line_starts[line];
  return source->milestones ? boundary_at(source, start) : (Milestone){{start, start, start}};
}

Position source_position(const Source *source, uint32_t offset, ColumnUnit unit) {
  uint32_t line = 0;
  for (uint32_t high = source->line_count; high - line > 1;) {
    uint32_t middle = line + (high - line) / 2;
    *(source->line_starts[middle] <= offset ? &line : &high) = middle;
  }
  uint32_t end = source_line(source, line).end;
  offset = offset < end ? offset : end;
  Milestone start = line_start(source, line);
  Milestone here = source->milestones ? boundary_at(source, offset)
                                      : walk(source, start, offset, COLUMNS_UTF8, offset);
  return (Position){line, here.distance[unit] - start.distance[unit]};
}

uint32_t source_offset(const Source *source, Position position, ColumnUnit unit) {
  if (position.line >= source->line_count)
    return source->length;
  uint32_t end = source_line(source, position.line).end;
  Milestone from = line_start(source, position.line);
  uint64_t distance = (uint64_t)from.distance[unit] + position.column;
  size_t low = offset_of(from) / MILESTONE_BYTES + 1, high = end / MILESTONE_BYTES + 1;
  while (source->milestones && low < high) {
    size_t middle = (low + high) / 2;
    if (source->milestones[middle].distance[unit] <= distance) {
      from = source->milestones[middle];
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return offset_of(walk(source, from, end, unit, distance));
}

Span source_line(const Source *source, uint32_t line) {
  if (line >= source->line_count)
    return (Span){source->length, source->length};
  uint32_t start = source->line_starts[line];
  if (line + 1 == source->line_count)
    return (Span){start, source->length};
  uint32_t end = source->line_starts[line + 1] - 1;
  bool is_pair = end > start && source->text[end - 1] == '\r';
  return (Span){start, end - is_pair};
}

const char *source_first_line_end(const Source *source, Span span) {
  for (const char *at = source->text + span.start; at < source->text + span.end; at++) {
    if (*at == '\r')
      return at[1] == '\n' ? "\r\n" : "\r";
    if (*at == '\n')
      return "\n";
  }
  return NULL;
}

const char *source_line_end(const Source *source) {
  const char *end =
      source_first_line_end(source, (Span){source_line(source, 0).end, source->length});
  return end ? end : "\n";
}

size_t spans_before(const void *elements, size_t count, size_t size, uint32_t offset) {
  size_t low = 0;
  while (low < count) {
    size_t middle = (low + count) / 2;
    const Span *span = (const void *)((const char *)elements + middle * size);
    if (span->start < offset)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}
