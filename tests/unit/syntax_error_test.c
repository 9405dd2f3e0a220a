#include "base/arena.h"
#include "base/text.h"
#include "support/test.h"
#include "syntax/file.h"

#include <string.h>

// A text with one error, the part that is blamed, the message, and the text after the first fix.
typedef struct Case {
  const char *text, *blamed, *message, *fixed;
} Case;

static void expect_error(Case expected) {
  const SyntaxFile *file = syntax_parse("test.gil", expected.text, strlen(expected.text));
  if (file->diagnostics.count != 1)
    fail_msg("%zu diagnostics for: %s", file->diagnostics.count, expected.text);
  const Diagnostic *error = file->diagnostics.items;
  Span span = error->location.span;
  Arena arena = {0};
  assert_string_equal(error->message, expected.message);
  assert_string_equal(arena_substring(&arena, expected.text + span.start, span.end - span.start),
                      expected.blamed);
  assert_int_equal(error->fix_count > 0, expected.fixed != NULL);
  if (expected.fixed) {
    const SyntaxFile *fixed = syntax_apply(file, error->fixes->edits, error->fixes->edit_count);
    assert_string_equal(fixed->source.text, expected.fixed);
    assert_int_equal(fixed->diagnostics.count, 0);
    syntax_release(fixed);
  }
  arena_free(&arena);
  syntax_release(file);
}

#define EXPECT_ERROR(...) expect_error((Case){__VA_ARGS__})

TEST(operators_of_other_languages_are_respelled_together) {
  EXPECT_ERROR("let f = a&&!b || c -> x = 3", "&&", "Expected `and`, but found `&&`.",
               "let f = a and not b or c implies x == 3");
  EXPECT_ERROR("let f = [] (a → <> b)", "[]", "Expected `always`, but found `[]`.",
               "let f = always (a implies eventually b)");
  EXPECT_ERROR("let f = ltl { not a until b }", "not",
               "Expected `!`, but found `not`: an `ltl` block has operators of its own.",
               "let f = ltl { !a U b }");
  EXPECT_ERROR(
      "let f = upon at(1) == false: b", "false",
      "Expected a number or a name, but found `false`: a Boolean signal is a formula by itself.",
      "let f = upon not at(1): b");
  EXPECT_ERROR(
      "let f = a != false and b", "false",
      "Expected a number or a name, but found `false`: a Boolean signal is a formula by itself.",
      "let f = a and b");
  EXPECT_ERROR("type T = A, B, C", ",", "Expected `|`, but found `,`.", "type T = A | B | C");
}

TEST(keywords_are_recognised_through_slips) {
  EXPECT_ERROR("let f = Whenever (a): b", "Whenever",
               "Expected `whenever`, but found `Whenever`: keywords are in lower case.",
               "let f = whenever (a): b");
  EXPECT_ERROR("let f = eventualy a", "eventualy", "Expected `eventually`, but found `eventualy`.",
               "let f = eventually a");
  EXPECT_ERROR("event e\nrequre A: e", "requre", "Expected `require`, but found `requre`.",
               "event e\nrequire A: e");
  EXPECT_ERROR("let f = if a then b", "if", "Expected `whenever`, but found `if`.",
               "let f = whenever a: b");
  EXPECT_ERROR("const T = 5 sec", "sec", "Expected `s`, but found `sec`.", "const T = 5 s");
  EXPECT_ERROR("let f = always a within 5", "within", "Expected `for`, but found `within`.",
               "let f = always a for 5");
}

TEST(missing_punctuation_is_put_in) {
  EXPECT_ERROR("let f = upon a eventually b", "a", "Expected `:` after `a`.",
               "let f = upon a: eventually b");
  EXPECT_ERROR("let f = upon a -> b", "->", "Expected `:`, but found `->`.", "let f = upon a: b");
  EXPECT_ERROR("let f = (a and (b\nevent e", "b",
               "Expected `)` after `b`, to close an earlier `(`.", "let f = (a and (b))\nevent e");
  EXPECT_ERROR("let f = chart once {\n  next a\nevent e", "a",
               "Expected `}` after `a`, to close an earlier `{`.",
               "let f = chart once {\n  next a\n}\nevent e");
  EXPECT_ERROR("signal a b", "a", "Expected `,` after `a`.", "signal a, b");
  EXPECT_ERROR("let f = (a))event e", ")",
               "Expected an operator such as `and` or the next item, but found `)`.",
               "let f = (a) event e");
}

TEST(a_bound_that_belongs_to_nothing_is_attached) {
  EXPECT_ERROR("let f = eventually a or b within 5", "within",
               "Expected `within` directly after the operand of `eventually`, which ends at the "
               "first connective. Parentheses make it reach further.",
               "let f = eventually (a or b) within 5");
  EXPECT_ERROR("let f = upon a: b within 5", "within",
               "Expected `eventually` before the formula that `within` bounds.",
               "let f = upon a: eventually b within 5");
}

TEST(names_numbers_strings_and_comments_are_mended) {
  EXPECT_ERROR("signal a, event, b", "event",
               "Expected a name, but found `event`, which is a reserved word.",
               "signal a, event_, b");
  EXPECT_ERROR("assume REQ-1.2: a", "REQ-1.2",
               "Expected a name, but found `REQ-1.2`: a name is letters, digits and `_`, and does "
               "not start with a digit.",
               "assume REQ_1_2: a");
  EXPECT_ERROR("const T = 1,5s", "1,5", "Expected `1.5`, but found `1,5`.", "const T = 1.5s");
  EXPECT_ERROR("import “a b”", "“a b”", "Expected straight double quotes, `\"`, around a string.",
               "import \"a b\"");
  EXPECT_ERROR("import lib/a.gil event e", "lib/a.gil",
               "Expected `\"lib/a.gil\"`, but found `lib/a.gil`.", "import \"lib/a.gil\" event e");
  EXPECT_ERROR("import \"a\nevent e", "\"a",
               "Expected `\"` to close this string before its line ends.", "import \"a\"\nevent e");
  EXPECT_ERROR("# a\n# b\nevent e", "#", "Expected `//`, not `#`, to start a comment.",
               "// a\n// b\nevent e");
  EXPECT_ERROR("/* a\nb\nevent e", "/*", "Expected `*/` to close this comment.",
               "/* a\nb */\nevent e");
  EXPECT_ERROR("event t\xFCr", "\xFC", "Expected text, but byte 0xFC is not valid UTF-8 here.",
               "event tr");
}

TEST(what_only_the_user_can_know_gets_no_fix) {
  EXPECT_ERROR("let f = a and\nevent e", "and",
               "Expected a formula after `and`, but the item ends there.");
  EXPECT_ERROR("prove P by: a", ":", "Expected a name or `nothing`, but found `:`.");
  EXPECT_ERROR("let f = 1 < x < 3", "<",
               "Expected an operator such as `and` or the next item, but found `<`. Comparisons do "
               "not chain: write `a < b and b < c`.");
  EXPECT_ERROR("let f = next a", "a",
               "Expected an operator such as `and` or the next item, but found `a`. `next` is no "
               "operator: for the next step, write `ltl { X a }`.");
  EXPECT_ERROR("the door is shut", "the",
               "Expected an item, such as `signal`, `let`, `require` or `prove`, but found `the`.");
  EXPECT_ERROR("let f = \x1B", "\x1B", "Expected a formula, but found `<U+001B>`.");
}

TEST(each_cause_in_an_item_gets_its_diagnostic) {
  static const char text[] = "require Safe whenever a && b && c: Always d and (e";
  const SyntaxFile *file = syntax_parse("test.gil", text, sizeof text - 1);
  assert_int_equal(file->diagnostics.count, 4);
  VECTOR_EACH (diagnostic, &file->diagnostics) {
    assert_string_equal(diagnostic->item, "Safe");
    assert_true(diagnostic->fix_count > 0);
  }
  syntax_release(file);
}

TEST(unquoted_imports_on_one_long_line_are_repaired_one_by_one) {
  Text text = {0};
  for (size_t i = 0; i < 4000; i++)
    text_add(&text, "import a ");
  text_repeat(&text, ' ', 4 << 20);
  const SyntaxFile *file = syntax_parse("test.gil", text.bytes, text.length);
  assert_int_equal(file->diagnostics.count, 4000);
  syntax_release(file);
  text_free(&text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(operators_of_other_languages_are_respelled_together),
      cmocka_unit_test(keywords_are_recognised_through_slips),
      cmocka_unit_test(missing_punctuation_is_put_in),
      cmocka_unit_test(a_bound_that_belongs_to_nothing_is_attached),
      cmocka_unit_test(names_numbers_strings_and_comments_are_mended),
      cmocka_unit_test(what_only_the_user_can_know_gets_no_fix),
      cmocka_unit_test(each_cause_in_an_item_gets_its_diagnostic),
      cmocka_unit_test(unquoted_imports_on_one_long_line_are_repaired_one_by_one),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
