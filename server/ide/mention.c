#include "ide/mention.h"

#include "base/map.h"
#include "syntax/vocabulary.h"

typedef struct Collector {
  const Snapshot *snapshot;
  const SyntaxFile *file;
  const Ast *item;
  const Token *next;
  Map parameters; // Text -> index of the mention that declares it; in a broken item only.
  Mentions mentions;
} Collector;

static Symbol guess(const Collector *collector, Span span) {
  Arena arena = {0};
  const char *text = span_text(&arena, collector->file, span);
  size_t index = 0;
  Symbol symbol = map_get_index(&collector->parameters, key_string(text), &index)
                      ? collector->mentions.items[index].symbol
                      : names_find(collector->snapshot, collector->file, text);
  arena_free(&arena);
  return symbol;
}

static bool may_be_keyword(const SyntaxFile *file, const Token *token) {
  return vocabulary_is_contextual(word_of_token(file->source.text, token)) ||
         token_acts_as_ltl_operator(file->source.text, token);
}

// Takes the tokens up to the offset, which the tree does not have as names.
static void skip_to(Collector *collector, uint32_t offset) {
  for (; collector->next->kind != TOKEN_END && collector->next->span.start < offset;
       collector->next++) {
    Mention mention = {collector->next};
    if (mention.token->kind != TOKEN_NAME)
      continue;
    mention.is_keyword =
        !(collector->item->flags & AST_BROKEN) || may_be_keyword(collector->file, mention.token);
    if (!mention.is_keyword)
      mention.symbol = guess(collector, mention.token->span);
    VECTOR_PUSH(&collector->mentions, mention);
  }
}

static bool add_name(void *context, const Ast *name, Symbol symbol) {
  Collector *collector = context;
  skip_to(collector, name->span.start);
  if (collector->next->kind != TOKEN_NAME || collector->next->span.start != name->span.start)
    return true;
  bool declares = symbol.name == name;
  if (declares && symbol.kind == SYMBOL_PARAMETER && collector->item->flags & AST_BROKEN)
    map_put_index(&collector->parameters, key_string(name->text), collector->mentions.count);
  VECTOR_PUSH(&collector->mentions, (Mention){collector->next++, symbol, false, declares});
  return true;
}

Mentions mentions_in(const Snapshot *snapshot, const SyntaxFile *file, const Ast *item) {
  Collector collector = {snapshot, file, item,
                         &file->tokens[syntax_tokens_before(file, item->span.start)]};
  names_walk(snapshot, file, item, add_name, &collector);
  skip_to(&collector, item->span.end);
  map_free(&collector.parameters);
  return collector.mentions;
}

Mention mention_at(const Snapshot *snapshot, uint32_t offset) {
  const Token *word = word_at(snapshot->root, offset);
  const Ast *node = word ? syntax_node_at(snapshot->root, word->span.start) : NULL;
  Mention found = {0};
  if (!node || word->kind != TOKEN_NAME)
    return found;
  if (node->kind == AST_NAME && node->role != ROLE_UNIT && node->span.start == word->span.start) {
    Symbol symbol = names_resolve(snapshot, snapshot->root, node);
    return (Mention){word, symbol, false, symbol.name == node};
  }
  Mentions mentions = mentions_in(snapshot, snapshot->root, ast_item_of(node));
  VECTOR_EACH (mention, &mentions)
    if (mention->token == word)
      found = *mention;
  VECTOR_FREE(&mentions);
  return found;
}
