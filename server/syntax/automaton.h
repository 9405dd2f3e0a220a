// Steps through the tables that tree-sitter generated, one word at a time. Tree-sitter's own parser
// neither stops at the first error nor says what would have fitted there; this does both, from the
// same grammar. A Stack is immutable, so trying a word costs only the steps that it takes.
#pragma once

#include "syntax/vocabulary.h"

typedef struct Automaton Automaton;
typedef uint32_t Stack;

enum { STACK_EMPTY = 0 };

const struct TSLanguage *tree_sitter_gilt(void);

Automaton *automaton_new(void);
void automaton_delete(Automaton *automaton);

// Reads a word of one item; TOKEN_END ends it. If the word does not fit, *stack stays as it is.
bool automaton_read(Automaton *automaton, Stack *stack, Word word);
bool automaton_fits(Automaton *automaton, Stack stack, const char *spelling);
// Whether an operand or operator of an `ltl` block comes next.
bool automaton_is_in_ltl(const Automaton *automaton, Stack stack);
size_t automaton_height(const Automaton *automaton, Stack stack);

// Rewinding forgets the stacks that were made since the mark.
size_t automaton_mark(const Automaton *automaton);
void automaton_rewind(Automaton *automaton, size_t mark);
