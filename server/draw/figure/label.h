// Users' text, fitted to a grid of character cells. Results live in the arena.
#pragma once

#include "base/arena.h"
#include "base/text.h"

#include <stdbool.h>

// Sentences mark a stretch of code with these bytes. They take no cell, and no clean text has them.
#define CODE_ON "\x01"
#define CODE_OFF "\x02"

typedef struct Lines {
  const char **items;
  int count;
  int width; // Of the widest.
} Lines;

// Valid UTF-8 on one line: runs of space and control characters become one space, and whatever
// could not be shown, or would reorder its neighbours, becomes `?`.
const char *label_clean(Arena *arena, const char *bytes, size_t length);
// In cells: two for a wide character, none for a combining one.
int label_width(const char *label);
// The label if it fits, else its start and "...".
const char *label_cut(Arena *arena, const char *label, int width);
// The same for a name, which keeps its end too, since names often differ only there.
const char *label_abridge(Arena *arena, const char *name, int width);
// Whether label_wrap would neither cut the label nor break a word of it.
bool label_wraps_whole(Arena *arena, const char *label, int width, int most_lines);
// At least one line. Breaks at spaces where it can, and cuts the last line if more would follow.
Lines label_wrap(Arena *arena, const char *label, int width, int most_lines);
// Writes it as the text or the attribute of an XML or HTML element. The code marks become the tags.
void label_write_xml(Text *out, const char *label, const char *code_on, const char *code_off);
