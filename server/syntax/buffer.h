// A document that is being edited. Edits only change its text; the next snapshot parses what they
// touched. One thread uses a buffer, and any thread its snapshots.
#pragma once

#include "syntax/file.h"

typedef struct Buffer Buffer;

// Copies the path and the text.
Buffer *buffer_new(const char *path, const char *text, size_t length);
void buffer_delete(Buffer *buffer);

// The text as edited so far, to turn positions into offsets. Valid until the next edit.
const Source *buffer_source(const Buffer *buffer);
// Replaces the span, which is clamped to the text: (Span){0, UINT32_MAX} replaces all of it.
void buffer_edit(Buffer *buffer, Span span, const char *text, size_t length);
// The caller holds one reference. With no edit in between, two snapshots are the same file.
const SyntaxFile *buffer_snapshot(Buffer *buffer);
