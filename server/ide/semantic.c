#include "ide/mention.h"

SemanticTokens ide_semantic_tokens(Arena *arena, const Snapshot *snapshot, Span range) {
  const SyntaxFile *file = snapshot->root;
  VECTOR(SemanticToken) tokens = {0};
  for (size_t i = 0; i < file->item_count; i++) {
    if (!span_meets(file->items[i]->span, range))
      continue;
    Mentions mentions = mentions_in(snapshot, file, file->items[i]);
    VECTOR_EACH (mention, &mentions) {
      Symbol symbol = mention->symbol;
      // A unit is coloured with its number.
      bool is_unit = mention->token > file->tokens && mention->token[-1].kind == TOKEN_NUMBER &&
                     !mention->token->ltl_depth;
      if (symbol.kind != SYMBOL_NONE || (mention->is_keyword && !is_unit))
        VECTOR_PUSH(&tokens, (SemanticToken){mention->token->span, symbol.kind, mention->declares,
                                             symbol.file && symbol.file == snapshot->std});
    }
    VECTOR_FREE(&mentions);
  }
  return (SemanticTokens)LIST_TAKE(arena, &tokens);
}
