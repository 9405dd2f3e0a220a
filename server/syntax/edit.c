#include "syntax/edit.h"

#include <assert.h>
#include <string.h>

void edits_apply(Text *out, const char *text, size_t length, const Edit *edits, size_t count) {
  size_t copied = 0;
  for (size_t i = 0; i < count; i++) {
    Span span = edits[i].span;
    assert(copied <= span.start && span.start <= span.end && span.end <= length);
    text_add_bytes(out, text + copied, span.start - copied);
    text_add(out, edits[i].text);
    copied = span.end;
  }
  text_add_bytes(out, text + copied, length - copied);
}

Span edits_difference(const char *old, size_t old_length, const char *new, size_t new_length) {
  enum { BLOCK = 256 };
  size_t most = old_length < new_length ? old_length : new_length, head = 0, tail = 0;
  while (head + BLOCK <= most && memcmp(old + head, new + head, BLOCK) == 0)
    head += BLOCK;
  while (head < most && old[head] == new[head])
    head++;
  const char *old_end = old + old_length, *new_end = new + new_length;
  while (head + tail + BLOCK <= most &&
         memcmp(old_end - tail - BLOCK, new_end - tail - BLOCK, BLOCK) == 0)
    tail += BLOCK;
  while (head + tail < most && *(old_end - tail - 1) == *(new_end - tail - 1))
    tail++;
  return (Span){head, old_length - tail};
}

Span edits_move(const Edit *edits, size_t count, Span span) {
  Span moved = span;
  for (size_t i = 0; i < count && edits[i].span.start <= span.end; i++) {
    Span old = edits[i].span;
    uint32_t growth = strlen(edits[i].text) - (old.end - old.start);
    if (old.end < span.start)
      moved.start += growth;
    else if (old.start < span.start)
      moved.start -= span.start - old.start;
    moved.end += growth + (old.end > span.end ? old.end - span.end : 0);
  }
  return moved;
}
