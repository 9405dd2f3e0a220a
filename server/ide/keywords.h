// The language's words and the forms that they begin, with what each means and where it fits.
#pragma once

// What may be written at a place: a set of these.
typedef enum Expected {
  EXPECT_ITEM = 1 << 0,
  EXPECT_STD = 1 << 1,
  EXPECT_BY = 1 << 2,
  EXPECT_NOTHING = 1 << 3, // The word.
  EXPECT_PREMISE = 1 << 4,
  EXPECT_DOMAIN = 1 << 5,
  EXPECT_PARAMETER_KIND = 1 << 6,
  EXPECT_WHERE = 1 << 7,
  EXPECT_IN = 1 << 8,
  EXPECT_ATOM = 1 << 9,      // A name or constant that is a formula.
  EXPECT_LOGIC = 1 << 10,    // `not` and the quantifiers.
  EXPECT_TEMPORAL = 1 << 11, // The other words that begin a formula.
  EXPECT_CONSTANT = 1 << 12,
  EXPECT_VARIABLE = 1 << 13, // A signal with a domain.
  EXPECT_TIME = 1 << 14,
  EXPECT_INF = 1 << 15,
  EXPECT_UNIT = 1 << 16,
  EXPECT_CONNECTIVE = 1 << 17,
  EXPECT_MUST = 1 << 18,
  EXPECT_THEN = 1 << 19,
  EXPECT_END = 1 << 20, // Of an interval that has a start.
  EXPECT_NONEMPTY = 1 << 21,
  EXPECT_WITHIN = 1 << 22,
  EXPECT_FOR = 1 << 23,
  EXPECT_CHART_MODE = 1 << 24,
  EXPECT_MEMBER = 1 << 25, // `initial` and `group`.
  EXPECT_NODE_KIND = 1 << 26,
  EXPECT_EXIT = 1 << 27,
  EXPECT_WHILE = 1 << 28,
  EXPECT_TARGET = 1 << 29,
  EXPECT_ENTRY = 1 << 30,
} Expected;

typedef struct Keyword {
  const char *word;
  unsigned fits;
  const char *form; // How it is used, on one line.
  const char *meaning;
} Keyword;

typedef struct Template {
  const char *label;
  unsigned fits;
  const char *snippet;
  const char *summary;
} Template;

// Each ends with a zeroed entry.
extern const Keyword keyword_list[];
extern const Template keyword_templates[];

// NULL if the word is none.
const Keyword *keyword_find(const char *word);
