// Cuts a stream of bytes into the protocol's messages. A zeroed Framer is ready.
#pragma once

#include "base/text.h"

#include <stdbool.h>

typedef struct Framer {
  Text pending;
  size_t consumed;    // Bytes of `pending` that are dealt with.
  size_t searched;    // Bytes after those that are known to hold no line end.
  size_t body_length; // Of the message under way, if `has_length`.
  size_t to_discard;  // What is still to come of a message that is too large.
  bool has_length, has_header, in_body;
  bool is_lost; // A fault was reported, and no message has begun since.
} Framer;

typedef enum FrameKind { FRAME_NONE, FRAME_MESSAGE, FRAME_MALFORMED, FRAME_TOO_LARGE } FrameKind;

typedef struct Frame {
  FrameKind kind;
  const char *body; // Valid until the framer is next used.
  size_t length;
} Frame;

void framer_add(Framer *framer, const char *bytes, size_t length);
// FRAME_NONE if more bytes are needed. After a fault it goes on from the next Content-Length.
Frame framer_next(Framer *framer);
void framer_free(Framer *framer);
