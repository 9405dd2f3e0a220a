// cJSON reads a number as a double, which would round times and large integers. So the object is
// cut into members here, and cJSON gets only strings with escapes, and nested values.
#include "cli/json_line.h"

#include "host/json.h"

static void skip_spaces(Cell *text) {
  while (text->length && (text->bytes[0] == ' ' || text->bytes[0] == '\t'))
    *text = cell_from(*text, 1);
}

static bool take_mark(Cell *text, const char *mark) {
  skip_spaces(text);
  return cell_take(text, mark);
}

// Up to the first comma, colon or closing bracket that is in no string and no inner value.
static size_t token_length(Cell text) {
  size_t at = 0, depth = 0;
  for (bool in_string = false; at < text.length; at++) {
    char byte = text.bytes[at];
    if (in_string && byte == '\\' && at + 1 < text.length)
      at++;
    else if (in_string || byte == '"')
      in_string ^= byte == '"';
    else if (byte == '{' || byte == '[')
      depth++;
    else if (!depth && (byte == ',' || byte == ':' || byte == '}' || byte == ']'))
      break;
    else if (byte == '}' || byte == ']')
      depth--;
  }
  return at;
}

static bool read_with_parser(Cell *token, Arena *arena) {
  Json *value = json_parse(token->bytes, token->length);
  if (cJSON_IsString(value)) {
    Text text = {0};
    json_read_text(value->valuestring, &text);
    *token = (Cell){arena_substring(arena, text_string(&text), text.length), text.length};
    text_free(&text);
  }
  cJSON_Delete(value);
  return value != NULL;
}

// Takes a string without escapes.
static bool take_plain_string(Cell *text, Cell *string) {
  size_t end = 1;
  while (end < text->length && text->bytes[end] != '"' && text->bytes[end] != '\\')
    end++;
  if (end == text->length || text->bytes[end] != '"')
    return false;
  *string = (Cell){text->bytes + 1, end - 1};
  *text = cell_from(*text, end + 1);
  return true;
}

// A bare word or number is left as it is, for the reader of its column to judge.
static bool take_token(Cell *text, Cell *token, Arena *arena) {
  skip_spaces(text);
  if (!text->length)
    return false;
  char first = text->bytes[0];
  if (first == '"' && take_plain_string(text, token))
    return true;
  size_t length = token_length(*text);
  *token = cell_trim((Cell){text->bytes, length});
  *text = cell_from(*text, length);
  if (first == '"' || first == '[' || first == '{')
    return read_with_parser(token, arena);
  if (!cell_is(*token, "null"))
    return token->length > 0;
  token->length = 0;
  return true;
}

bool json_line_split(Cell line, Fields *fields, Arena *arena) {
  if (!take_mark(&line, "{"))
    return false;
  for (bool is_first = true; !take_mark(&line, "}"); is_first = false) {
    Field field;
    if (!is_first && !take_mark(&line, ","))
      return false;
    skip_spaces(&line);
    if (!line.length || line.bytes[0] != '"' || !take_token(&line, &field.key, arena) ||
        !take_mark(&line, ":") || !take_token(&line, &field.value, arena))
      return false;
    VECTOR_PUSH(fields, field);
  }
  return !line.length;
}
