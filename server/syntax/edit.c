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
