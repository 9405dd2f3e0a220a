#include "syntax/automaton.h"

#include "base/arena.h"
#include "base/vector.h"
#include "tree_sitter/parser.h"

#include <assert.h>
#include <string.h>

enum { FIRST_STATE = 1, MOST_CONTEXTUAL = 20, MOST_COMPARED = 16 };

// The first of `externals` in grammar.js.
enum { IDENTIFIER, LTL_IDENTIFIER, LTL_PREFIX, LTL_INFIX, FAIL };

struct Automaton {
  const TSLanguage *language;
  TSSymbol symbols[TOKEN_KIND_COUNT], contextual[MOST_CONTEXTUAL];
  VECTOR(Phrase) phrases;
  const uint16_t **rows; // By state, once it is visited.
  Arena arena;
};

static TSSymbol symbol_named(const TSLanguage *language, const char *name) {
  TSSymbol symbol = 1;
  Word word = {name, strlen(name)};
  while (!vocabulary_equals(word, language->symbol_names[symbol])) {
    symbol++;
    assert(symbol < language->token_count);
  }
  return symbol;
}

Automaton *automaton_new(void) {
  Automaton *automaton = NEW(Automaton);
  const TSLanguage *language = automaton->language = tree_sitter_gilt();
  assert(language->symbol_count <= UINT8_MAX && language->production_id_count <= UINT8_MAX);
  automaton->rows = ARENA_ARRAY(&automaton->arena, const uint16_t *, language->state_count);
  automaton->symbols[TOKEN_NUMBER] = symbol_named(language, "number");
  automaton->symbols[TOKEN_STRING] = symbol_named(language, "string");
  for (TokenKind kind = TOKEN_IMPORT; kind < TOKEN_KIND_COUNT; kind++)
    automaton->symbols[kind] = symbol_named(language, token_spelling(kind));
  for (size_t i = 0; vocabulary_contextual[i]; i++) {
    assert(i < MOST_CONTEXTUAL);
    automaton->contextual[i] = symbol_named(language, vocabulary_contextual[i]);
  }
  VECTOR_PUSH(&automaton->phrases, (Phrase){.state = FIRST_STATE});
  return automaton;
}

void automaton_delete(Automaton *automaton) {
  VECTOR_FREE(&automaton->phrases);
  arena_free(&automaton->arena);
  free(automaton);
}

// Most rows are stored as groups of symbols, which are too slow to search for every word.
static const uint16_t *unpack_row(Automaton *automaton, TSStateId state) {
  const TSLanguage *language = automaton->language;
  if (state < language->large_state_count)
    return language->parse_table + (size_t)state * language->symbol_count;
  uint16_t *row = ARENA_ARRAY(&automaton->arena, uint16_t, language->symbol_count);
  const uint16_t *packed = language->small_parse_table +
                           language->small_parse_table_map[state - language->large_state_count];
  for (uint16_t groups = *packed++; groups > 0; groups--) {
    uint16_t value = *packed++;
    for (uint16_t members = *packed++; members > 0; members--)
      row[*packed++] = value;
  }
  return row;
}

// For a token, the index of its actions; for a rule, the state to go to. Zero if there is none.
static inline uint16_t look_up(Automaton *automaton, TSStateId state, TSSymbol symbol) {
  if (!automaton->rows[state])
    automaton->rows[state] = unpack_row(automaton, state);
  return automaton->rows[state][symbol];
}

static const bool *expected_externals(const Automaton *automaton, Stack stack) {
  const TSLanguage *language = automaton->language;
  size_t row = language->lex_modes[automaton->phrases.items[stack].state].external_lex_state;
  return language->external_scanner.states + row * language->external_token_count;
}

bool automaton_is_in_ltl(const Automaton *automaton, Stack stack) {
  const bool *expected = expected_externals(automaton, stack);
  return expected[LTL_IDENTIFIER] || expected[LTL_INFIX];
}

// The choice that the scanner and tree-sitter's lexer make between them.
static TSSymbol symbol_of_name(const Automaton *automaton, Stack stack, Word word) {
  const TSSymbol *external = automaton->language->external_scanner.symbol_map;
  const bool *expected = expected_externals(automaton, stack);
  if (automaton_is_in_ltl(automaton, stack)) {
    if (!token_is_ltl_operator(word.text, word.length))
      return external[LTL_IDENTIFIER];
    return external[strchr("GFX", word.text[0]) ? LTL_PREFIX : LTL_INFIX];
  }
  if (expected[FAIL] && vocabulary_equals(word, "fail"))
    return external[FAIL];
  for (size_t i = 0; !expected[IDENTIFIER] && vocabulary_contextual[i]; i++)
    if (vocabulary_equals(word, vocabulary_contextual[i]))
      return automaton->contextual[i];
  return external[IDENTIFIER];
}

static inline Stack push(Automaton *automaton, Phrase phrase) {
  phrase.height = automaton->phrases.items[phrase.below].height + 1;
  if (automaton->phrases.count == automaton->phrases.capacity)
    VECTOR_RESERVE(&automaton->phrases, automaton->phrases.count + 1);
  automaton->phrases.items[automaton->phrases.count] = phrase;
  return automaton->phrases.count++;
}

static bool read_symbol(Automaton *automaton, Stack *stack, TSSymbol symbol) {
  const TSParseActionEntry *entries = automaton->language->parse_actions;
  Stack top = *stack;
  TSStateId state = automaton->phrases.items[top].state;
  uint32_t end = automaton->phrases.items[top].end;
  for (;;) {
    const TSParseActionEntry *entry = &entries[look_up(automaton, state, symbol)];
    if (entry->entry.count == 0)
      return false;
    // A second action is only ever the shift that lets tree-sitter balance a list.
    TSParseAction action = entry[1].action;
    if (action.type == TSParseActionTypeShift)
      top = push(automaton, (Phrase){action.shift.state, symbol, .below = top, .end = end + 1});
    if (action.type != TSParseActionTypeReduce) {
      *stack = top;
      return true;
    }
    Stack below = top;
    for (uint8_t i = 0; i < action.reduce.child_count; i++)
      below = automaton->phrases.items[below].below;
    state = look_up(automaton, automaton->phrases.items[below].state, action.reduce.symbol);
    top = push(automaton, (Phrase){state, action.reduce.symbol, action.reduce.production_id, below,
                                   top, .end = end});
  }
}

bool automaton_read(Automaton *automaton, Stack *stack, Word word) {
  if (word.kind == TOKEN_INVALID || word.kind == TOKEN_BAD_STRING ||
      (token_is_item_keyword(word.kind) && *stack != STACK_EMPTY))
    return false;
  TSSymbol symbol = automaton->symbols[word.kind];
  if (word.kind == TOKEN_NAME)
    symbol = symbol_of_name(automaton, *stack, word);
  size_t mark = automaton_mark(automaton);
  bool fits = read_symbol(automaton, stack, symbol);
  if (!fits)
    automaton_rewind(automaton, mark);
  return fits;
}

bool automaton_fits(Automaton *automaton, Stack stack, const char *spelling) {
  size_t mark = automaton_mark(automaton);
  bool fits = automaton_read(automaton, &stack, vocabulary_word(spelling));
  automaton_rewind(automaton, mark);
  return fits;
}

bool automaton_are_alike(const Automaton *automaton, Stack first, Stack second) {
  const Phrase *phrases = automaton->phrases.items;
  for (size_t i = 0; first != second; i++) {
    if (i == MOST_COMPARED || phrases[first].state != phrases[second].state ||
        phrases[first].height != phrases[second].height)
      return false;
    first = phrases[first].below;
    second = phrases[second].below;
  }
  return true;
}

const Phrase *automaton_phrases(const Automaton *automaton) {
  return automaton->phrases.items;
}

size_t automaton_mark(const Automaton *automaton) {
  return automaton->phrases.count;
}

void automaton_rewind(Automaton *automaton, size_t mark) {
  automaton->phrases.count = mark;
}
