#include "check/wording.h"

#include "base/utf8.h"
#include "spec/parts.h"

#include <string.h>

enum { QUOTE_COLUMNS = 56, PROSE_COLUMNS = 100, LIST_LENGTH = 5 };

static const char *keep(Arena *arena, Text *text) {
  const char *kept = arena_string(arena, text_string(text));
  text_free(text);
  return kept;
}

static Text join_tokens(const SyntaxFile *file, Span span, size_t enough) {
  Text text = {0};
  const Token *first = file->tokens + syntax_tokens_before(file, span.start);
  for (const Token *token = first;
       token->kind != TOKEN_END && token->span.end <= span.end && text.length < enough; token++) {
    if (token > first && token[-1].span.end < token->span.start)
      text_add_char(&text, ' ');
    text_add_bytes(&text, file->source.text + token->span.start,
                   token->span.end - token->span.start);
  }
  return text;
}

const char *wording_text(Arena *arena, const SyntaxFile *file, Span span) {
  Text text = join_tokens(file, span, SIZE_MAX);
  return keep(arena, &text);
}

const char *wording_quote_text(Arena *arena, const char *text) {
  size_t line = strcspn(text, "\r\n"), shown = utf8_fit(text, line, QUOTE_COLUMNS);
  size_t word_end = shown;
  while (shown < line && word_end && text[word_end] != ' ')
    word_end--;
  return arena_format(arena, "`%.*s%s`", (int)(word_end ? word_end : shown), text,
                      text[shown] ? " ..." : "");
}

const char *wording_quote(Arena *arena, const SyntaxFile *file, Span span) {
  Text text = join_tokens(file, span, QUOTE_COLUMNS * 4 + 1);
  const char *quote = wording_quote_text(arena, text_string(&text));
  text_free(&text);
  return quote;
}

const char *wording_list(Arena *arena, const Words *words) {
  Text text = {0};
  size_t shown = words->count > LIST_LENGTH + 1 ? LIST_LENGTH : words->count;
  for (size_t i = 0; i < shown; i++)
    text_format(&text, "%s%s", !i ? "" : i + 1 == words->count ? " and " : ", ", words->items[i]);
  if (shown < words->count)
    text_format(&text, " and %zu more", words->count - shown);
  return keep(arena, &text);
}

static Words names_of(const Instances *instances) {
  Words names = {0};
  for (size_t i = 0, end = 0; i < instances->count; i = end) {
    const Item *item = instances->items[i]->item;
    while (end < instances->count && instances->items[end]->item == item)
      end++;
    if (end - i == item->instance_count && end - i > 1)
      VECTOR_PUSH(&names, item->name);
    else
      for (size_t one = i; one < end; one++)
        VECTOR_PUSH(&names, instances->items[one]->name);
  }
  return names;
}

const char *wording_names(Arena *arena, const Instances *instances) {
  Words names = names_of(instances);
  const char *list = wording_list(arena, &names);
  VECTOR_FREE(&names);
  return list;
}

const char *wording_verb(const Instances *instances, const char *one, const char *many) {
  Words names = names_of(instances);
  bool is_one = names.count == 1;
  VECTOR_FREE(&names);
  return is_one ? one : many;
}

const char *wording_prose(Arena *arena, const Item *item) {
  if (!item->prose)
    return "";
  size_t shown = utf8_fit(item->prose, strcspn(item->prose, "\n"), PROSE_COLUMNS);
  return arena_format(arena, ": %.*s%s", (int)shown, item->prose, item->prose[shown] ? " ..." : "");
}

const char *wording_choice(Arena *arena, Spec *spec, const Instance *instance) {
  Choices choices = part_choices(spec, instance->scope);
  Words words = {0};
  VECTOR_EACH (choice, &choices)
    VECTOR_PUSH(&words, arena_format(arena, "%s = %s", choice->name, choice->value));
  const char *phrase =
      words.count ? arena_format(arena, "For %s, ", wording_list(arena, &words)) : "";
  VECTOR_FREE(&words);
  VECTOR_FREE(&choices);
  return phrase;
}
