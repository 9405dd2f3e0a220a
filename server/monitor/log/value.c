#include "monitor/log/value.h"

#include <inttypes.h>

enum { MEMBERS_SHOWN = 8 };

static bool is_in_domain(const Variable *signal, Ticks places) {
  return places % PLACES_PER_UNIT == 0 && places >= signal->low * PLACES_PER_UNIT &&
         places <= signal->high * PLACES_PER_UNIT;
}

static bool read_boolean(const Variable *signal, Cell cell, NumberStyle *style, int64_t *value,
                         Text *fault) {
  // Spreadsheets translate TRUE and FALSE.
  static const char *const words[][2] = {
      {"false", "true"},  {"no", "yes"},    {"off", "on"},
      {"f", "t"},         {"n", "y"},       {"low", "high"},
      {"falsch", "wahr"}, {"faux", "vrai"}, {"falso", "verdadero"}};
  for (size_t i = 0; i < COUNT_OF(words); i++)
    for (*value = 0; *value < 2; ++*value)
      if (cell_is(cell, words[i][*value]))
        return true;
  Number number;
  if (number_read(cell, style, 0, &number) && is_in_domain(signal, number.places)) {
    *value = number.places != 0;
    return true;
  }
  text_add(fault,
           "is neither true nor false. Write 1 or 0, true or false, yes or no, or on or off");
  return false;
}

static bool read_integer(const Variable *signal, Cell cell, NumberStyle *style, int64_t *value,
                         Text *fault) {
  Number number;
  bool is_number = number_read(cell, style, 0, &number);
  if (is_number && number.doubt && is_in_domain(signal, number.places * 1000)) {
    text_add(fault, "is ambiguous: the mark may stand for decimals or for thousands. Write the "
                    "number without it");
    return false;
  }
  if (is_number && is_in_domain(signal, number.places)) {
    *value = (int64_t)(number.places / PLACES_PER_UNIT);
    return true;
  }
  bool is_whole = is_number && number.places % PLACES_PER_UNIT == 0;
  text_format(fault, "is %s %" PRId64 "..%" PRId64,
              is_whole ? "out of the range" : "no whole number in", signal->low, signal->high);
  return false;
}

static bool read_member(const Variable *signal, Cell cell, Lexicon *members, int64_t *value,
                        Text *fault) {
  for (size_t i = members->exact.count; i <= (size_t)signal->high; i++)
    lexicon_add(members, signal->members[i], i);
  size_t found = lexicon_find(members, cell);
  *value = (int64_t)found;
  if (found < LEXICON_SEVERAL)
    return true;
  text_add(fault, found == LEXICON_NONE ? "is none of " : "needs the exact letter case of one of ");
  for (int64_t i = 0; i <= signal->high && i <= MEMBERS_SHOWN; i++)
    text_format(fault, "%s%s", i ? ", " : "", i < MEMBERS_SHOWN ? signal->members[i] : "...");
  return false;
}

bool value_read(const Variable *signal, Cell cell, Lexicon *members, NumberStyle *style,
                int64_t *value, Text *fault) {
  if (signal->kind == VARIABLE_ENUM)
    return read_member(signal, cell, members, value, fault);
  *value = cell.bytes[0] - '0';
  if (cell.length == 1 && cell_starts_with_digit(cell) && *value >= signal->low &&
      *value <= signal->high)
    return true;
  return (signal->kind == VARIABLE_BOOLEAN ? read_boolean : read_integer)(signal, cell, style,
                                                                          value, fault);
}
