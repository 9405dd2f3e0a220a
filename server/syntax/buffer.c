#include "syntax/buffer.h"

#include <string.h>

struct Buffer {
  VECTOR(char) text; // A NUL follows, uncounted.
  VECTOR(uint32_t) line_starts;
  Source source;          // A view of those two.
  const SyntaxFile *file; // The last snapshot.
  bool is_edited;
};

Buffer *buffer_new(const char *path, const char *text, size_t length) {
  Buffer *buffer = NEW(Buffer);
  buffer->file = syntax_parse(path, "", 0);
  VECTOR_RESERVE(&buffer->text, 1);
  buffer->text.items[0] = '\0';
  VECTOR_PUSH(&buffer->line_starts, 0);
  buffer_edit(buffer, (Span){0, 0}, text, length);
  return buffer;
}

void buffer_delete(Buffer *buffer) {
  if (!buffer)
    return;
  syntax_release(buffer->file);
  VECTOR_FREE(&buffer->text);
  VECTOR_FREE(&buffer->line_starts);
  free(buffer);
}

const Source *buffer_source(const Buffer *buffer) {
  return buffer->is_edited ? &buffer->source : &buffer->file->source;
}

static size_t lines_starting_by(const Buffer *buffer, uint32_t offset) {
  size_t low = 0;
  for (size_t high = buffer->line_starts.count; low < high;) {
    size_t middle = (low + high) / 2;
    if (buffer->line_starts.items[middle] <= offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

// The text is edited already. The byte before the edit counts too: a CR there may gain or lose its
// LF.
static void update_lines(Buffer *buffer, Span old, uint32_t new_end) {
  uint32_t from = old.start > 0 ? old.start - 1 : 0;
  size_t kept = lines_starting_by(buffer, from), after = lines_starting_by(buffer, old.end);
  size_t moved = buffer->line_starts.count - after, added = 0;
  for (uint32_t at = from; at < new_end; at++)
    added += source_ends_line(buffer->text.items, at);
  uint32_t *starts = VECTOR_RESERVE(&buffer->line_starts, kept + added + moved);
  memmove(starts + kept + added, starts + after, moved * sizeof *starts);
  for (uint32_t at = from; at < new_end; at++)
    if (source_ends_line(buffer->text.items, at))
      starts[kept++] = at + 1;
  for (size_t i = kept; i < kept + moved; i++)
    starts[i] += new_end - old.end;
  buffer->line_starts.count = kept + moved;
}

void buffer_edit(Buffer *buffer, Span span, const char *text, size_t length) {
  span.end = span.end < buffer->text.count ? span.end : buffer->text.count;
  span.start = span.start < span.end ? span.start : span.end;
  size_t after = buffer->text.count - span.end, room = UINT32_MAX - 1 - span.start - after;
  length = length < room ? length : room;
  buffer->text.count = span.start + length + after;
  char *bytes = VECTOR_RESERVE(&buffer->text, buffer->text.count + 1);
  memmove(bytes + span.start + length, bytes + span.end, after + 1);
  if (length)
    memcpy(bytes + span.start, text, length);
  update_lines(buffer, span, span.start + length);
  buffer->source = (Source){buffer->file->source.path, bytes, buffer->text.count,
                            buffer->line_starts.items, buffer->line_starts.count};
  buffer->is_edited = true;
}

const SyntaxFile *buffer_snapshot(Buffer *buffer) {
  if (buffer->is_edited) {
    const SyntaxFile *earlier = buffer->file;
    buffer->file = syntax_reparse(earlier, buffer->text.items, buffer->text.count);
    buffer->is_edited = false;
    syntax_release(earlier);
  }
  return syntax_retain(buffer->file);
}
