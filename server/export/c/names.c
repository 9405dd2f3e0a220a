#include "export/c/names.h"

#include "export/identifiers.h"

#include <inttypes.h>
#include <string.h>

static bool is_letter(uint32_t letter) {
  return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
}

static bool is_alphanumeric(uint32_t letter) {
  return is_letter(letter) || (letter >= '0' && letter <= '9');
}

static Text plain_spelling(const char *name) {
  Text text = {0};
  identifier_write(&text, name);
  return text;
}

void c_names_add(CNames *names, const char *name) {
  Text plain = plain_spelling(name);
  MapKey key = key_string(text_string(&plain));
  const void *user = map_get(&names->users, key);
  bool is_shared = user && (user == &names->users || strcmp(user, name) != 0);
  map_put(&names->users, key, is_shared ? (const void *)&names->users : name);
  text_free(&plain);
}

const char *c_names_spell(CNames *names, const char *name) {
  Text text = plain_spelling(name);
  if (map_get(&names->users, key_string(text_string(&text))) == &names->users) {
    text_format(&text, "_%08" PRIx32, (uint32_t)key_string(name).low);
    while (map_has(&names->users, key_string(text_string(&text))))
      text_add_char(&text, '_');
  }
  const char *spelling = arena_string(&names->arena, text_string(&text));
  text_free(&text);
  return spelling;
}

void c_names_free(CNames *names) {
  map_free(&names->users);
  arena_free(&names->arena);
}

char *c_prefix_of(const char *path) {
  const char *stem = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  const char *end = strrchr(stem, '.') ? strrchr(stem, '.') : stem + strlen(stem);
  Text prefix = {0};
  for (; stem < end; stem++) {
    unsigned char letter = (unsigned char)*stem;
    if (is_letter(letter) || (prefix.length && is_alphanumeric(letter)))
      text_add_char(&prefix, (char)(letter | 0x20));
    else if (prefix.length && prefix.bytes[prefix.length - 1] != '_')
      text_add_char(&prefix, '_');
  }
  text_add(&prefix, !prefix.length                           ? "spec_monitor"
                    : prefix.bytes[prefix.length - 1] == '_' ? "monitor"
                                                             : "_monitor");
  return text_take(&prefix);
}

void c_write_string(Text *out, const char *string) {
  text_add_char(out, '"');
  for (; *string; string++) {
    unsigned char byte = (unsigned char)*string;
    if (is_alphanumeric(byte) || strchr("_(), -", byte))
      text_add_char(out, *string);
    else
      text_format(out, "\\%03o", byte);
  }
  text_add_char(out, '"');
}
