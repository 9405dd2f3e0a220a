#include "syntax/token.h"

#include <string.h>

static const char *const spellings[TOKEN_KIND_COUNT] = {
    [TOKEN_IMPORT] = "import",
    [TOKEN_CONST] = "const",
    [TOKEN_TYPE] = "type",
    [TOKEN_SIGNAL] = "signal",
    [TOKEN_EVENT] = "event",
    [TOKEN_LET] = "let",
    [TOKEN_ASSUME] = "assume",
    [TOKEN_REQUIRE] = "require",
    [TOKEN_POSSIBLE] = "possible",
    [TOKEN_PROVE] = "prove",
    [TOKEN_DICTIONARY] = "dictionary",
    [TOKEN_AND] = "and",
    [TOKEN_OR] = "or",
    [TOKEN_IMPLIES] = "implies",
    [TOKEN_IFF] = "iff",
    [TOKEN_NOT] = "not",
    [TOKEN_ALWAYS] = "always",
    [TOKEN_NEVER] = "never",
    [TOKEN_EVENTUALLY] = "eventually",
    [TOKEN_FOR] = "for",
    [TOKEN_WITHIN] = "within",
    [TOKEN_WHENEVER] = "whenever",
    [TOKEN_UPON] = "upon",
    [TOKEN_FORALL] = "forall",
    [TOKEN_EXISTS] = "exists",
    [TOKEN_IN] = "in",
    [TOKEN_WHERE] = "where",
    [TOKEN_DURING] = "during",
    [TOKEN_FROM] = "from",
    [TOKEN_AFTER] = "after",
    [TOKEN_TO] = "to",
    [TOKEN_BEFORE] = "before",
    [TOKEN_UNTIL] = "until",
    [TOKEN_NONEMPTY] = "nonempty",
    [TOKEN_THEN] = "then",
    [TOKEN_MUST] = "must",
    [TOKEN_DURATION] = "duration",
    [TOKEN_TRUE] = "true",
    [TOKEN_FALSE] = "false",
    [TOKEN_INF] = "inf",
    [TOKEN_BY] = "by",
    [TOKEN_NOTHING] = "nothing",
    [TOKEN_CHART] = "chart",
    [TOKEN_LTL] = "ltl",
    [TOKEN_OPEN_PAREN] = "(",
    [TOKEN_CLOSE_PAREN] = ")",
    [TOKEN_OPEN_BRACKET] = "[",
    [TOKEN_CLOSE_BRACKET] = "]",
    [TOKEN_OPEN_BRACE] = "{",
    [TOKEN_CLOSE_BRACE] = "}",
    [TOKEN_COMMA] = ",",
    [TOKEN_COLON] = ":",
    [TOKEN_DOTS] = "..",
    [TOKEN_ASSIGN] = "=",
    [TOKEN_BAR] = "|",
    [TOKEN_ARROW] = "->",
    [TOKEN_PLUS] = "+",
    [TOKEN_MINUS] = "-",
    [TOKEN_STAR] = "*",
    [TOKEN_PERCENT] = "%",
    [TOKEN_EQUAL] = "==",
    [TOKEN_NOT_EQUAL] = "!=",
    [TOKEN_LESS] = "<",
    [TOKEN_LESS_EQUAL] = "<=",
    [TOKEN_GREATER] = ">",
    [TOKEN_GREATER_EQUAL] = ">=",
    [TOKEN_BANG] = "!",
    [TOKEN_TILDE] = "~",
    [TOKEN_BOX] = "[]",
    [TOKEN_DIAMOND] = "<>",
    [TOKEN_AMPERSAND] = "&",
    [TOKEN_DOUBLE_AMPERSAND] = "&&",
    [TOKEN_DOUBLE_BAR] = "||",
    [TOKEN_FAT_ARROW] = "=>",
    [TOKEN_TWO_WAY_ARROW] = "<->",
    [TOKEN_FAT_TWO_WAY_ARROW] = "<=>",
};

const char *token_spelling(TokenKind kind) {
  return spellings[kind];
}

bool token_is(const char *text, const Token *token, const char *spelling) {
  size_t length = token->span.end - token->span.start;
  return strlen(spelling) == length && memcmp(text + token->span.start, spelling, length) == 0;
}

bool token_is_ltl_operator(const char *word, size_t length) {
  if (length == 1 && word[0] && strchr("UWRV", word[0]))
    return true;
  for (size_t i = 0; i < length; i++)
    if (word[i] != 'G' && word[i] != 'F' && word[i] != 'X')
      return false;
  return length > 0;
}

bool token_acts_as_ltl_operator(const char *text, const Token *token) {
  return token->ltl_depth &&
         token_is_ltl_operator(text + token->span.start, token->span.end - token->span.start);
}
