// The pieces that messages and titles are made of. The arena owns every result.
#pragma once

#include "check/groups.h"

// The text of the span on one line, without comments.
const char *wording_text(Arena *arena, const SyntaxFile *file, Span span);
// The same in backquotes, and cut short if it is long.
const char *wording_quote(Arena *arena, const SyntaxFile *file, Span span);
const char *wording_quote_text(Arena *arena, const char *text);

typedef VECTOR(const char *) Words;

// "A", "A and B", "A, B and C", or the first few "and 7 more".
const char *wording_list(Arena *arena, const Words *words);
// The same for instances. All the instances of an item go by its name.
const char *wording_names(Arena *arena, const Instances *instances);
// `one` or `many`, to agree with wording_names.
const char *wording_verb(const Instances *instances, const char *one, const char *many);
// A colon and the first line of the item's prose, or nothing if it has none.
const char *wording_prose(Arena *arena, const Item *item);
// "For n = 2, ", or nothing if the item has no parameters.
const char *wording_choice(Arena *arena, Spec *spec, const Instance *instance);
