// Which card a place in the text gets, and how it is written as Markdown.
#include "check/analysis.h"
#include "draw/card.h"
#include "support/test.h"

#include <string.h>

// The Markdown of the card at the `^` in the text, or NULL. `about` gets the text of its span.
static char *hover(const char *marked, double seconds, Text *about) {
  Text text = {0};
  uint32_t offset = (uint32_t)strcspn(marked, "^");
  text_format(&text, "signal p, q, r event a\n%.*s%s", (int)offset, marked, marked + offset + 1);
  offset += strlen("signal p, q, r event a\n");
  const SyntaxFile *file = syntax_parse("card.gil", text.bytes, text.length);
  const Snapshot *snapshot = snapshot_new(file, NULL);
  Budget budget = budget_start(600, NULL);
  Analysis *analysis =
      analysis_run(snapshot, NULL, &(AnalysisOptions){.short_runs = true}, &budget);
  budget = budget_start(seconds, NULL);
  Span span = {0};
  Card *card = card_at(analysis, offset, CARD_INNERMOST, &budget, &span);
  analysis_delete(analysis);
  text_add_bytes(about, text.bytes + span.start, span.end - span.start);
  text_truncate(&text, 0);
  if (card)
    card_write(&text, card, CARD_MARKDOWN);
  card_delete(card);
  snapshot_release(snapshot);
  syntax_release(file);
  if (card)
    return text_take(&text);
  text_free(&text);
  return NULL;
}

// `wanted` and `unwanted` are stretches of the Markdown; the latter may be NULL.
static void assert_hover(const char *marked, const char *span, const char *wanted,
                         const char *unwanted) {
  Text about = {0};
  char *markdown = hover(marked, 600, &about);
  assert_non_null(markdown);
  if (!strstr(markdown, wanted) || (unwanted && strstr(markdown, unwanted)))
    fail_msg("%s", markdown);
  if (span)
    assert_string_equal(text_string(&about), span);
  free(markdown);
  text_free(&about);
}

TEST(an_item_has_verdict_prose_reading_diagram_and_runs) {
  assert_hover("/// Calls are answered.\nrequire ^R: whenever p: eventually q",
               "require R: whenever p: eventually q",
               "**require** `R` - **satisfiable**: taken alone, it can be met.\n\n"
               "Calls are answered.\n\n"
               "Whenever `p` holds, `q` holds then or later.\n\n"
               "```text\n"
               "[-- whenever p --------------------------------------------)\n"
               "   [---------<>--------------------------------------------)\n"
               "             q\n"
               "```\n\n"
               "A run that satisfies it:\n\n```text\n",
               NULL);
  assert_hover("require R: ^whenever p: eventually q", NULL, "q never holds", NULL);
}

TEST(an_inner_interval_is_read_from_where_it_stands) {
  assert_hover("require R: whenever p: ^until q: always r", "until q: always r",
               "The interval runs from now to just before", "[-- whenever");
  assert_hover("require R: before p: ^from q: always r", "from q: always r",
               "Find the first point from here on in the interval", NULL);
}

TEST(a_definition_is_drawn_whether_or_not_it_is_used) {
  assert_hover("let ^Soon = eventually p", NULL, "`p` holds now or later.", NULL);
  assert_hover("let ^soon(x: formula) = eventually x require R: soon(p)", NULL,
               "`x` holds now or later.", "A run");
  assert_hover("let soon(x: formula) = eventually x require R: always ^soon(p or a)",
               "soon(p or a)", "`a` occurs or `p` holds", NULL);
}

TEST(a_premise_shows_the_item_that_it_names) {
  assert_hover("require R: always p prove P by ^R: p", "R", "**require** `R`", NULL);
}

TEST(a_finding_shows_its_run_but_not_the_message_again) {
  const char *spec = "require Never: never p require R: whenever ^p: eventually q";
  assert_hover(spec, NULL, "Never is broken", "**never-triggered**");
  assert_hover("require Never: never p require ^R: whenever p: eventually q", NULL,
               "**never-triggered**", NULL);
}

TEST(names_and_declarations_have_no_card) {
  static const char *const places[] = {"require R: always ^p", "^const N = 3", "let ^x = p and q",
                                       "require R(^n: 1..2): p", "require R: p\n\n^\n"};
  for (size_t i = 0; i < COUNT_OF(places); i++) {
    Text about = {0};
    assert_null(hover(places[i], 600, &about));
    text_free(&about);
  }
}

TEST(a_broken_item_keeps_its_prose) {
  assert_hover("/// Half done.\nrequire ^R: always (p and", NULL, "Half done.", "```");
}

TEST(prose_is_not_taken_for_markdown) {
  assert_hover("/// # *a* _b_ snake_case <img> [x](command:y) http://z &lt; ``` \\\n"
               "///\n/// - `kept` 1. $(icon)\n///\n/// 12. last\nrequire ^R: p",
               NULL,
               "\\# \\*a\\* \\_b\\_ snake_case \\<img\\> \\[x\\](command\\:y) http\\://z \\&lt; "
               "\\`\\`\\` \\\\\n\n\\- `kept` 1. \\$(icon)\n\n12\\. last\n",
               NULL);
}

TEST(with_no_time_left_the_meaning_is_still_shown) {
  Text about = {0};
  char *markdown = hover("require ^R: whenever p: eventually q", 0, &about);
  assert_non_null(strstr(markdown, "[-- whenever p"));
  assert_non_null(strstr(markdown, "No run that breaks it was found in time."));
  free(markdown);
  text_free(&about);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_item_has_verdict_prose_reading_diagram_and_runs),
      cmocka_unit_test(an_inner_interval_is_read_from_where_it_stands),
      cmocka_unit_test(a_definition_is_drawn_whether_or_not_it_is_used),
      cmocka_unit_test(a_premise_shows_the_item_that_it_names),
      cmocka_unit_test(a_finding_shows_its_run_but_not_the_message_again),
      cmocka_unit_test(names_and_declarations_have_no_card),
      cmocka_unit_test(a_broken_item_keeps_its_prose),
      cmocka_unit_test(prose_is_not_taken_for_markdown),
      cmocka_unit_test(with_no_time_left_the_meaning_is_still_shown),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
