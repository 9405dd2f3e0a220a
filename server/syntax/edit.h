// Applying edits, which are in order and do not overlap, to text and to places in it.
#pragma once

#include "base/text.h"
#include "syntax/diagnostic.h"

// Appends the edited text.
void edits_apply(Text *out, const char *text, size_t length, const Edit *edits, size_t count);
// The smallest span of the old text that one edit can replace to give the new text.
Span edits_difference(const char *old, size_t old_length, const char *new, size_t new_length);
// Where the span is after the edits. It grows to hold any replacement that it touches.
Span edits_move(const Edit *edits, size_t count, Span span);
