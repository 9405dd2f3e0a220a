#include "monitor/log/lexicon.h"

#include "base/encoding.h"
#include "base/utf8.h"
#include "monitor/log/name_key.h"

#include <string.h>

enum { MOST_REMEMBERED = 1 << 12, LONGEST_RECODED = 256 };

static const char *const pages[] = {
    "CP1250", "CP1251", "CP1253", "CP1254", "CP1255", "CP1256", "CP1257",    "CP850",
    "CP866",  "KOI8-R", "CP932",  "GBK",    "CP949",  "BIG5",   "MACINTOSH", "ISO-8859-2"};

static bool is_ascii(Cell cell) {
  for (size_t i = 0; i < cell.length; i++)
    if (cell.bytes[i] & 0x80)
      return false;
  return true;
}

void lexicon_add(Lexicon *lexicon, const char *name, size_t value) {
  Cell cell = {name, strlen(name)};
  MapKey folded = name_key(cell, true);
  map_put_index(&lexicon->exact, name_key(cell, false), value);
  map_put_index(&lexicon->folded, folded,
                map_has(&lexicon->folded, folded) ? LEXICON_SEVERAL : value);
  lexicon->has_foreign_names |= !is_ascii(cell);
}

static size_t find_as_written(const Lexicon *lexicon, Cell spelling) {
  size_t value = LEXICON_NONE;
  if (!map_get_index(&lexicon->exact, name_key(spelling, false), &value))
    map_get_index(&lexicon->folded, name_key(spelling, true), &value);
  return value;
}

static size_t find_in_code_page(Lexicon *lexicon, size_t page, Text saved) {
  if (page == lexicon->converters.count)
    VECTOR_PUSH(&lexicon->converters, iconv_open("UTF-8", pages[page]));
  iconv_t converter = lexicon->converters.items[page];
  if ((intptr_t)converter == -1)
    return LEXICON_NONE;
  char recoded[4 * LONGEST_RECODED], *end = recoded;
  size_t room = sizeof recoded;
  bool converted = iconv(converter, &saved.bytes, &saved.length, &end, &room) != (size_t)-1;
  // Some hold a letter back until an accent cannot follow.
  iconv(converter, NULL, NULL, &end, &room);
  return converted ? find_as_written(lexicon, (Cell){recoded, sizeof recoded - room})
                   : LEXICON_NONE;
}

// Text that is not Unicode was decoded as Windows-1252, which keeps every byte. Another code page
// is believed only if it gives one of the names.
static size_t find_recoded(Lexicon *lexicon, Cell spelling) {
  Text saved = {0};
  size_t found = LEXICON_NONE;
  if (!utf8_is_valid(spelling.bytes, spelling.length))
    text_add_bytes(&saved, spelling.bytes, spelling.length);
  else if (!encoding_encode(&saved, (Encoding){CHARSET_WINDOWS_1252}, spelling.bytes,
                            spelling.length))
    saved.length = 0;
  for (size_t i = 0; i < COUNT_OF(pages) && saved.length; i++) {
    size_t own = find_in_code_page(lexicon, i, saved);
    if (own != LEXICON_NONE)
      found = found == LEXICON_NONE || found == own ? own : LEXICON_SEVERAL;
  }
  text_free(&saved);
  return found;
}

size_t lexicon_find(Lexicon *lexicon, Cell spelling) {
  MapKey key = fingerprint_bytes((MapKey){0}, spelling.bytes, spelling.length);
  size_t value = LEXICON_NONE;
  if (map_get_index(&lexicon->remembered, key, &value))
    return value;
  value = find_as_written(lexicon, spelling);
  if (value == LEXICON_NONE && lexicon->has_foreign_names && spelling.length <= LONGEST_RECODED &&
      !is_ascii(spelling))
    value = find_recoded(lexicon, spelling);
  if (lexicon->remembered.count < lexicon->exact.count + MOST_REMEMBERED)
    map_put_index(&lexicon->remembered, key, value);
  return value;
}

void lexicon_free(Lexicon *lexicon) {
  VECTOR_EACH (converter, &lexicon->converters)
    if ((intptr_t)*converter != -1)
      iconv_close(*converter);
  VECTOR_FREE(&lexicon->converters);
  map_free(&lexicon->exact);
  map_free(&lexicon->folded);
  map_free(&lexicon->remembered);
}
