#include "lsp/framing.h"

#include "base/limits.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_HEADER = 4096, KEPT_CAPACITY = 1 << 20 };

static const char length_header[] = "content-length:";

static size_t available(const Framer *framer) {
  return framer->pending.length - framer->consumed;
}

static const char *cursor(const Framer *framer) {
  return text_string(&framer->pending) + framer->consumed;
}

static void drop_consumed(Framer *framer) {
  size_t rest = available(framer);
  if (!rest && framer->pending.capacity > KEPT_CAPACITY) {
    text_free(&framer->pending);
  } else if (framer->consumed) {
    memmove(framer->pending.bytes, cursor(framer), rest);
    text_truncate(&framer->pending, rest);
  }
  framer->consumed = 0;
}

void framer_add(Framer *framer, const char *bytes, size_t length) {
  text_add_bytes(&framer->pending, bytes, length);
}

// The header may start in mid-line: after a wrong length, it follows the rest of a body.
static bool read_length(const char *line, size_t length, size_t *value) {
  while (length && isspace((unsigned char)line[length - 1]))
    length--;
  size_t start = length;
  while (start && isdigit((unsigned char)line[start - 1]))
    start--;
  size_t name_end = start, name_length = sizeof length_header - 1;
  while (name_end && isblank((unsigned char)line[name_end - 1]))
    name_end--;
  if (start == length || length - start > 15 || name_end < name_length ||
      strncasecmp(line + name_end - name_length, length_header, name_length) != 0)
    return false;
  for (*value = 0; start < length; start++)
    *value = *value * 10 + (size_t)(line[start] - '0');
  return true;
}

static FrameKind end_headers(Framer *framer) {
  bool had_header = framer->has_header, had_length = framer->has_length;
  framer->has_header = framer->has_length = false;
  if (!had_length) {
    bool is_news = had_header && !framer->is_lost;
    framer->is_lost |= had_header;
    return is_news ? FRAME_MALFORMED : FRAME_NONE;
  }
  framer->is_lost = false;
  if (framer->body_length > LIMIT_MESSAGE_BYTES) {
    framer->to_discard = framer->body_length;
    return FRAME_TOO_LARGE;
  }
  framer->in_body = true;
  return FRAME_NONE;
}

static FrameKind read_line(Framer *framer, size_t length) {
  const char *line = cursor(framer);
  framer->consumed += length + 1;
  framer->searched = 0;
  if (length == 0 || (length == 1 && line[0] == '\r'))
    return end_headers(framer);
  framer->has_header = true;
  framer->has_length |= read_length(line, length, &framer->body_length);
  return FRAME_NONE;
}

static Frame wait_for_more(Framer *framer) {
  if (!framer->in_body) {
    // Only the end of an overlong line can still hold a header.
    if (available(framer) > LONGEST_HEADER)
      framer->consumed = framer->pending.length - LONGEST_HEADER;
    framer->searched = available(framer);
  }
  drop_consumed(framer);
  return (Frame){FRAME_NONE};
}

static void discard(Framer *framer) {
  size_t count = framer->to_discard < available(framer) ? framer->to_discard : available(framer);
  framer->to_discard -= count;
  framer->consumed += count;
}

Frame framer_next(Framer *framer) {
  discard(framer);
  while (!framer->in_body) {
    const char *end =
        memchr(cursor(framer) + framer->searched, '\n', available(framer) - framer->searched);
    if (!end)
      return wait_for_more(framer);
    FrameKind fault = read_line(framer, (size_t)(end - cursor(framer)));
    if (fault != FRAME_NONE)
      return (Frame){fault};
  }
  if (available(framer) < framer->body_length)
    return wait_for_more(framer);
  Frame frame = {FRAME_MESSAGE, cursor(framer), framer->body_length};
  framer->consumed += frame.length;
  framer->in_body = false;
  return frame;
}

void framer_free(Framer *framer) {
  text_free(&framer->pending);
  *framer = (Framer){0};
}
