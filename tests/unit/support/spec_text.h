// Random texts for tests of the parser and the formatter.
#pragma once

#include "base/text.h"
#include "base/vector.h"
#include "support/random.h"
#include "syntax/automaton.h"

typedef VECTOR(const char *) Words;

// Appends the words of an item that the grammar accepts, found by a random walk through it.
void spec_text_item(Random *random, Automaton *automaton, Words *words);
// Any word of the language, or one that people type by mistake.
const char *spec_text_word(Random *random);
// Puts random white space between the words, none where that is safe, and comments if asked to.
void spec_text_write(Random *random, const Words *words, bool with_comments, Text *out);
