#include "syntax/spelling.h"

#include "base/memory.h"

#include <string.h>

enum { LONGEST_TYPO = 14 };

const char *const spelling_contextual[] = {
    "on",        "next", "fail", "initial", "optional", "required", "group", "while", "once",
    "everytime", "std",  "ns",   "us",      "ms",       "s",        "min",   "h",     NULL};

// A spelling, then the others that people use for it, each between spaces.
typedef const char *const Variants[2];

static Variants operators[] = {
    {"->", " => ==> --> → ⇒ ⟹ "},
    {"and", " && & /\\ ∧ "},
    {"or", " || | \\/ ∨ "},
    {"not", " ! ~ ¬ "},
    {"implies", " -> => ==> --> → ⇒ ⟹ "},
    {"iff", " <-> <=> ↔ ⇔ ≡ "},

    {"always", " [] □ ☐ "},
    {"eventually", " <> ◇ ◊ ⋄ "},
    {"forall", " ∀ "},
    {"exists", " ∃ "},
    {"in", " ∈ "},
    {"inf", " ∞ "},

    {"*", " × "},
    {"..", " ... … "},
    {"|", " , or || "},
};

static Variants ltl_operators[] = {
    {"&&", " and /\\ ∧ "},
    {"||", " or \\/ ∨ "},
    {"!", " not ¬ "},
    {"->", " implies ==> --> → ⇒ ⟹ "},
    {"<->", " iff ↔ ⇔ ≡ "},
    {"G", " always □ ☐ "},
    {"F", " eventually ◇ ◊ ⋄ "},
    {"U", " until "},
};

static Variants common_operators[] = {
    {"==", " = === "}, {"!=", " <> !== ≠ "}, {"<=", " =< ≤ "}, {">=", " ≥ "}, {"-", " − – — "},
};

// Matched without regard to case.
static Variants synonyms[] = {
    {"whenever", " if when while "},
    {"always", " g globally henceforth "},
    {"eventually", " f finally sometime "},
    {"forall", " all foreach "},
    {"exists", " some any "},
    {"where", " if when with "},
    {"by", " using with "},
    {"inf", " infinity "},
    {"import", " include use "},
    {"const", " constant "},
    {"type", " enum "},
    {"signal", " var variable input output bool "},
    {"let", " def define "},
    {"assume", " assumption "},
    {"require", " requirement property "},
    {"prove", " assert theorem lemma "},
    {"everytime", " always "},
    {"optional", " state node "},
    {"ns", " nsec nanosecond nanoseconds "},
    {"us", " µs μs usec microsecond microseconds "},
    {"ms", " msec millis millisecond milliseconds "},
    {"s", " sec secs second seconds "},
    {"min", " m mins minute minutes "},
    {"h", " hr hrs hour hours "},
};

Word spelling_word(const char *spelling) {
  Word word = {spelling, strlen(spelling), TOKEN_NAME};
  if (spelling[0] == '"')
    word.kind = TOKEN_STRING;
  if (spelling[0] >= '0' && spelling[0] <= '9')
    word.kind = TOKEN_NUMBER;
  for (TokenKind kind = TOKEN_IMPORT; kind < TOKEN_KIND_COUNT; kind++)
    if (spelling_equals(word, token_spelling(kind)))
      return (Word){spelling, word.length, kind};
  return word;
}

bool spelling_equals(Word word, const char *spelling) {
  return word.text[0] == spelling[0] && strlen(spelling) == word.length &&
         memcmp(word.text, spelling, word.length) == 0;
}

bool spelling_is_contextual(Word word) {
  for (const char *const *keyword = spelling_contextual; *keyword; keyword++)
    if (spelling_equals(word, *keyword))
      return true;
  return false;
}

static bool is_listed(const char *list, const char *bytes, size_t length) {
  for (const char *entry = list + 1; *entry;) {
    size_t size = strcspn(entry, " ");
    if (size == length && memcmp(entry, bytes, length) == 0)
      return true;
    entry += size + 1;
  }
  return false;
}

const char *spelling_next_operator(Word word, bool is_in_ltl, size_t *cursor) {
  Variants *own = is_in_ltl ? ltl_operators : operators;
  size_t own_count = is_in_ltl ? COUNT_OF(ltl_operators) : COUNT_OF(operators);
  while (word.kind != TOKEN_NAME && *cursor < own_count + COUNT_OF(common_operators)) {
    size_t index = (*cursor)++;
    const char *const *variants =
        index < own_count ? own[index] : common_operators[index - own_count];
    if (is_listed(variants[1], word.text, word.length))
      return variants[0];
  }
  return NULL;
}

// Whether so many letters added, dropped, changed or swapped make one string the other.
static bool is_within(const char *a, const char *b, int slips) {
  for (; *a && *a == *b; a++)
    b++;
  if (!*a || !*b)
    return strlen(a) + strlen(b) <= (size_t)slips;
  if (slips-- == 0)
    return false;
  return is_within(a + 1, b, slips) || is_within(a, b + 1, slips) ||
         is_within(a + 1, b + 1, slips) ||
         (a[0] == b[1] && a[1] == b[0] && is_within(a + 2, b + 2, slips));
}

Likeness spelling_likeness(Word word, const char *keyword) {
  if (word.length > LONGEST_TYPO || spelling_equals(word, keyword))
    return LIKENESS_NONE;
  char lower[LONGEST_TYPO + 1] = {0};
  for (size_t i = 0; i < word.length; i++)
    lower[i] =
        (char)(word.text[i] >= 'A' && word.text[i] <= 'Z' ? word.text[i] | 0x20 : word.text[i]);
  if (strcmp(lower, keyword) == 0)
    return LIKENESS_CAPITALS;
  for (size_t i = 0; i < COUNT_OF(synonyms); i++)
    if (strcmp(synonyms[i][0], keyword) == 0 && is_listed(synonyms[i][1], lower, word.length))
      return LIKENESS_SYNONYM;
  // Short words are all alike, unless their letters are only swapped or doubled.
  size_t length = strlen(keyword);
  if (word.kind != TOKEN_NAME || word.length < 2 || length < 2)
    return LIKENESS_NONE;
  if (length == 2 && strspn(lower, keyword) < word.length)
    return LIKENESS_NONE;
  int slips = length >= 6 && word.length >= 5 ? 2 : 1;
  return is_within(lower, keyword, slips) ? LIKENESS_TYPO : LIKENESS_NONE;
}
