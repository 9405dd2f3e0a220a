// Steps through the tables that tree-sitter generated, one word at a time. Tree-sitter's own parser
// neither stops at the first error nor says what would have fitted there; this does both, from the
// same grammar. A Stack is immutable, so trying a word costs only the steps that it takes. And what
// a reduction takes off a stack stays where it is, so the last stack of an item is its parse tree.
#pragma once

#include "syntax/vocabulary.h"

typedef struct Automaton Automaton;
typedef uint32_t Stack;

enum { STACK_EMPTY = 0 };

// The top of a stack: a word, or a rule of the grammar that some words were reduced to.
typedef struct Phrase {
  uint16_t state;
  uint8_t symbol, production;
  Stack below;
  Stack last_part; // The parts are what this has on top of `below`. STACK_EMPTY for a word.
  uint32_t height;
  uint32_t end; // How many words have been read, with its own.
} Phrase;

const struct TSLanguage *tree_sitter_gilt(void);

Automaton *automaton_new(void);
void automaton_delete(Automaton *automaton);

// Reads a word of one item; TOKEN_END ends it. If the word does not fit, *stack stays as it is.
bool automaton_read(Automaton *automaton, Stack *stack, Word word);
bool automaton_fits(Automaton *automaton, Stack stack, const char *spelling);
// Whether an operand or operator of an `ltl` block comes next.
bool automaton_is_in_ltl(const Automaton *automaton, Stack stack);
// Whether the stacks are sure to take the same words. It looks only near their tops.
bool automaton_are_alike(const Automaton *automaton, Stack first, Stack second);
// Indexed by Stack. Valid until the next word is read.
const Phrase *automaton_phrases(const Automaton *automaton);

// Rewinding forgets the stacks that were made since the mark.
size_t automaton_mark(const Automaton *automaton);
void automaton_rewind(Automaton *automaton, size_t mark);
