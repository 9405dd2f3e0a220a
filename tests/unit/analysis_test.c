// What an editor relies on: the cache, the focus, the listener, actions and evidence.
#include "check/analysis.h"
#include "check/examples.h"
#include "logic/evaluate.h"
#include "support/project.h"
#include "support/random.h"
#include "support/test.h"

#include <string.h>

static const char *const ALARM = "signal smoke, alarm, call, flood, pump\n"
                                 "require Sound: whenever smoke: eventually alarm\n"
                                 "require Call: whenever alarm: eventually call\n";

// A `$` in the text is the focus.
static Analysis *analyse_within(const char *text, Cache *cache, AnalysisOptions options,
                                Budget budget) {
  Project *project = project_new(text);
  options.has_focus = strchr(text, '$');
  options.focus = project->mark;
  Analysis *analysis = analysis_run(project->snapshot, cache, &options, &budget);
  project_delete(project);
  return analysis;
}

static Analysis *analyse(const char *start, const char *rest, Cache *cache,
                         AnalysisOptions options) {
  Text text = {0};
  text_format(&text, "%s%s", start, rest);
  Analysis *analysis = analyse_within(text.bytes, cache, options, budget_start(600, NULL));
  text_free(&text);
  return analysis;
}

static Verdict verdict_of(const Analysis *analysis, const char *name) {
  return analysis->outcomes[spec_find_instance(analysis->spec, name)->index].verdict;
}

// Deletes the analysis.
static size_t solver_calls(Analysis *analysis) {
  size_t calls = analysis->solver_calls;
  analysis_delete(analysis);
  return calls;
}

TEST(comments_layout_and_names_of_items_cost_no_solver_call) {
  Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
  AnalysisOptions all = {0};
  assert_true(solver_calls(analyse(ALARM,
                                   "require Help: whenever smoke: eventually call\n"
                                   "prove Wrong: always alarm",
                                   cache, all)) > 0);
  assert_int_equal(solver_calls(analyse(ALARM,
                                        "/// Prose.\nrequire Aid:\n  whenever (smoke):\n"
                                        "    eventually call // Why.\nprove Wrong: always alarm",
                                        cache, all)),
                   0);
  cache_delete(cache);
}

// The second chain makes a group that is answered by patching.
TEST(nor_does_the_place_of_the_edit) {
  const size_t lengths[] = {3, 150};
  for (size_t i = 0; i < COUNT_OF(lengths); i++) {
    Text text = {0};
    text_add(&text, "signal a0 possible Busy: eventually a1\n");
    for (size_t n = 0; n < lengths[i]; n++)
      text_format(&text, "signal a%zu require R%zu: whenever a%zu: eventually a%zu\n", n + 1, n, n,
                  n + 1);
    Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
    AnalysisOptions editor = {.skips_runs = true};
    assert_true(solver_calls(analyse(text.bytes,
                                     "require Start: a0 require Again: whenever a0: eventually a2",
                                     cache, editor)) > 0);
    assert_int_equal(solver_calls(analyse(
                         text.bytes, "require Start: $a0 require Again: whenever a0: eventually a2",
                         cache, editor)),
                     0);
    assert_int_equal(solver_calls(analyse(
                         text.bytes, "require Start: a0 require Again: $whenever a0: eventually a2",
                         cache, editor)),
                     0);
    cache_delete(cache);
    text_free(&text);
  }
}

TEST(a_proof_is_redone_only_when_its_core_changes) {
  Cache *cache = cache_new(CACHE_DEFAULT_BYTES);
  AnalysisOptions verdicts = {.verdicts_only = true};
  const char *claim = "signal a, b, c, d\nprove P: whenever a: eventually c\n"
                      "require AB: whenever a: b\n";
  const char *versions[] = {"require BC: whenever b: c\nrequire Aside: whenever d: a",
                            "require BC: whenever b: c\nrequire Aside: whenever d: eventually b",
                            "require BC: whenever b: eventually c\nrequire Aside: whenever d: a"};
  for (size_t i = 0; i < COUNT_OF(versions); i++) {
    Analysis *analysis = analyse(claim, versions[i], cache, verdicts);
    assert_int_equal(verdict_of(analysis, "P"), VERDICT_PROVED);
    assert_int_equal(solver_calls(analysis), i != 1);
  }
  cache_delete(cache);
}

// Deletes the analysis.
static char *summary_of(Analysis *analysis) {
  Text text = {0};
  text_format(&text, "%s\n", consistency_name(analysis->consistency));
  for (size_t i = 0; i < analysis->spec->instances.count; i++)
    text_format(&text, "%s ", verdict_name(analysis->outcomes[i].verdict));
  VECTOR_EACH (found, &analysis->diagnostics) {
    text_format(&text, "\n%u-%u %s", found->location.span.start, found->location.span.end,
                found->message);
    for (size_t i = 0; i < found->related_count; i++)
      text_format(&text, " | %s", found->related[i].message);
    for (size_t i = 0; i < found->fix_count; i++)
      text_format(&text, " | %s", found->fixes[i].title);
  }
  analysis_delete(analysis);
  return text_take(&text);
}

static void write_item(Text *out, Random *random, size_t number) {
  static const char *const steps[] = {"a", "b", "c", "d", "e", "not a", "not b", "(a and c)"};
  static const char *const forms[] = {
      "whenever %s: eventually %s", "whenever %s: %s",
      "whenever %s: never %s",      "always from %s to %s: eventually d",
      "eventually (%s and %s)",     "always eventually (%s or %s)",
  };
  text_truncate(out, 0);
  text_format(out, "%s I%zu: ", number < 6 ? "require" : number < 7 ? "prove" : "possible", number);
  const char *first = steps[random_below(random, COUNT_OF(steps))];
  const char *second = steps[random_below(random, COUNT_OF(steps))];
  text_format(out, forms[random_below(random, COUNT_OF(forms))], first, second);
}

TEST(results_do_not_depend_on_the_cache_or_the_focus) {
  Cache *caches[] = {cache_new(CACHE_DEFAULT_BYTES), cache_new(16 << 10)};
  Random random = {5};
  Text items[8] = {0};
  for (size_t i = 0; i < COUNT_OF(items); i++)
    write_item(&items[i], &random, i);
  for (size_t round = 0; round < random_case_count(60); round++) {
    size_t edited = random_below(&random, COUNT_OF(items));
    write_item(&items[edited], &random, edited);
    Text plain = {0}, focused = {0};
    for (size_t i = 0; i < COUNT_OF(items); i++) {
      text_format(&plain, "%s\n", items[i].bytes);
      text_format(&focused, "%s%s\n", items[i].bytes, i == edited ? "$" : "");
    }
    const char *names = "signal a, b, c, d\nevent e\n";
    AnalysisOptions options = {.fixes = round % 10 == 0};
    char *cold = summary_of(analyse(names, plain.bytes, NULL, options));
    for (size_t i = 0; i < COUNT_OF(caches); i++) {
      char *warm = summary_of(analyse(names, focused.bytes, caches[i], options));
      assert_string_equal(warm, cold);
      free(warm);
    }
    free(cold);
    text_free(&plain);
    text_free(&focused);
  }
  for (size_t i = 0; i < COUNT_OF(items); i++)
    text_free(&items[i]);
  cache_delete(caches[0]);
  cache_delete(caches[1]);
}

// Notes the items in the order in which they are settled, each with its number of diagnostics.
static void note_settled(void *context, const Analysis *analysis, News news) {
  Text *order = context;
  assert_int_equal(news == NEWS_READ, analysis->checks_done == 0);
  VECTOR_EACH (item, &analysis->spec->items) {
    size_t count = 0;
    VECTOR_EACH (found, &analysis->diagnostics)
      count += found->item && strcmp(found->item, (*item)->name) == 0;
    if (analysis_is_settled(analysis, (*item)->ast) && !strstr(text_string(order), (*item)->name))
      text_format(order, "%s:%zu ", (*item)->name, count);
  }
}

TEST(the_focus_is_settled_first_and_with_its_findings) {
  Text order = {0};
  Analysis *analysis = analyse(ALARM, "require Help: whenever $smoke: eventually call", NULL,
                               (AnalysisOptions){.listener = note_settled, .context = &order});
  assert_string_equal(order.bytes, "Help:1 Sound:0 Call:0 ");
  assert_int_equal(analysis->checks_done, analysis->check_count);
  text_free(&order);
  analysis_delete(analysis);
}

TEST(without_time_nothing_is_claimed) {
  Analysis *analysis = analyse_within("signal a\nrequire A: eventually a\nrequire B: never a\n"
                                      "prove P: always a\npossible Q: a",
                                      NULL, (AnalysisOptions){0}, budget_start(0, NULL));
  assert_int_equal(analysis->consistency, CONSISTENCY_UNKNOWN);
  assert_true(analysis->undecided);
  for (size_t i = 0; i < analysis->spec->instances.count; i++)
    assert_int_equal(analysis->outcomes[i].verdict, VERDICT_UNKNOWN);
  assert_int_equal(analysis->diagnostics.count, 4);
  VECTOR_EACH (found, &analysis->diagnostics)
    assert_int_equal(found->code, CODE_UNDECIDED);
  analysis_delete(analysis);
}

static void stop_when_the_rest_is_settled(void *cancelled, const Analysis *analysis, News news) {
  (void)news;
  if (analysis->checks_done + 2 == analysis->check_count) {
    assert_int_equal(verdict_of(analysis, "Counts"), VERDICT_UNKNOWN);
    assert_int_equal(verdict_of(analysis, "Easy"), VERDICT_PROVED);
    assert_int_equal(analysis->diagnostics.count, 1);
    atomic_store((atomic_bool *)cancelled, true);
  }
}

// The shortest run of Counts has 2^39 steps. Its verdict and its report are all that stays open.
TEST(a_hard_question_does_not_starve_the_others) {
  atomic_bool cancelled = false;
  AnalysisOptions options = {.listener = stop_when_the_rest_is_settled, .context = &cancelled};
  analysis_delete(analyse_within(
      "signal bit(0..39), a\n"
      "let carry(n: 0..39) = forall m in 0..39 where m < n: bit(m)\n"
      "possible Counts: (forall n in 0..39: not bit(n)) and (eventually carry(39)) and\n"
      "  forall n in 0..39: ltl { G ((bit(n) <-> X bit(n)) <-> !carry(n)) }\n"
      "require A: always a\nprove Easy: eventually a\nrequire Idle: a or not a",
      NULL, options, budget_start(60, &cancelled)));
  assert_true(cancelled);
}

// `wanted` is the last item after the first action, or NULL if there must be none.
static void assert_action(const char *item, const char *wanted) {
  Analysis *analysis = analyse(ALARM, item, NULL, (AnalysisOptions){0});
  const SyntaxFile *root = analysis->spec->snapshot->root;
  Budget budget = budget_start(600, NULL);
  Fixes actions = analysis_actions(analysis, root->source.length - 1, &budget);
  assert_int_equal(actions.count > 0, wanted != NULL);
  if (wanted) {
    const SyntaxFile *edited =
        syntax_apply(root, actions.items[0].edits, actions.items[0].edit_count);
    assert_string_equal(edited->source.text + strlen(ALARM), wanted);
    syntax_release(edited);
  }
  VECTOR_FREE(&actions);
  analysis_delete(analysis);
}

TEST(actions_write_premises_and_allow_comments) {
  assert_action("prove P: whenever smoke: eventually call",
                "prove P by Sound, Call: whenever smoke: eventually call");
  assert_action("prove P by Call, Sound: whenever smoke: eventually call", NULL);
  assert_action("prove P: pump or not pump", "prove P by nothing: pump or not pump");
  assert_action("prove P: always pump", NULL);
  assert_action("signal s(1..2) require S(k: 1..2): always s(k) prove P(n: 1..2): s(n)",
                "signal s(1..2) require S(k: 1..2): always s(k) prove P(n: 1..2) by S(n): s(n)");
  assert_action("/// Prose.\n  require R: pump or not pump",
                "/// Prose.\n  // gilt: allow tautology\n  require R: pump or not pump");
  assert_action("signal s require R: s or not s",
                "signal s \n// gilt: allow tautology\nrequire R: s or not s");
}

TEST(a_run_that_was_not_kept_can_be_made_later) {
  Analysis *analysis = analyse(ALARM, "require Wet: eventually flood possible Fire: smoke", NULL,
                               (AnalysisOptions){0});
  const Instance *claim = spec_find_instance(analysis->spec, "Fire");
  assert_null(analysis->outcomes[claim->index].run);
  Budget spent = budget_start(0, NULL);
  Run *run = analysis_make_run(analysis, claim, &spent);
  VECTOR_EACH (instance, &analysis->spec->instances)
    assert_int_equal(evaluate((*instance)->formula, run, NULL), TRUTH_TRUE);
  run_delete(run);
  analysis_delete(analysis);
}

// Of the last diagnostic. `step` is negative if the requirements collide at none.
static void assert_evidence(const char *text, const char *broken, int step) {
  Analysis *analysis = analyse(text, "", NULL, (AnalysisOptions){0});
  Budget budget = budget_start(600, NULL);
  Evidence evidence = analysis_evidence(analysis, analysis->diagnostics.count - 1, &budget);
  assert_non_null(evidence.run);
  assert_string_equal(evidence.broken->name, broken);
  assert_int_equal(evidence.collides ? (int)evidence.step : -1, step);
  assert_int_equal(evaluate(evidence.broken->formula, evidence.run, NULL), TRUTH_FALSE);
  assert_true(!evidence.goal || evaluate(evidence.goal, evidence.run, NULL) == TRUTH_TRUE);
  for (size_t i = 0; i < evidence.instance_count; i++)
    assert_true(evidence.instances[i] == evidence.broken ||
                evaluate(evidence.instances[i]->formula, evidence.run, NULL) == TRUTH_TRUE);
  analysis_delete(analysis);
}

TEST(evidence_shows_where_requirements_collide) {
  assert_evidence("signal a, b require A: ltl { !a & X !a & X X a } require AB: always (a iff b)\n"
                  "require B: never b",
                  "B", 2);
  assert_evidence("signal a require Never: never a require Some: eventually a", "Never", 0);
  assert_evidence("signal a require A: always eventually a require B: eventually never a", "B", -1);
  assert_evidence("signal a require I: not a prove P by I: never a", "P", 1);
  assert_evidence("signal a, b require AB: whenever a: b possible Q: a and not b", "AB", 0);
  assert_evidence("signal a, b require No: never a require R: whenever a: eventually b", "No", 0);
  assert_evidence("signal a require R: always a and eventually not a", "R", -1);
}

// The examples of `formula` must also satisfy `good` and `bad`. NULL means that there is none.
static void assert_examples(const char *formula, const char *good, const char *bad) {
  Text text = {0};
  text_format(&text,
              "signal p, q, r event a, b, c require F: %s possible Good: %s possible Bad: %s",
              formula, good ? good : "true", bad ? bad : "true");
  Project *project = project_new(text.bytes);
  const Formula *whole = project_instance(project, "F")->formula;
  Budget budget = budget_start(600, NULL);
  Examples examples = examples_find(project->spec, NULL, whole, NULL, &budget);
  const Example *both[] = {&examples.breaking, &examples.satisfying};
  for (int holds = 0; holds < 2; holds++) {
    const Run *run = both[holds]->run;
    assert_false(both[holds]->undecided);
    assert_int_equal(run != NULL, (holds ? good : bad) != NULL);
    if (!run)
      continue;
    assert_int_equal(evaluate(whole, run, NULL), holds);
    assert_int_equal(
        evaluate(project_instance(project, holds ? "Good" : "Bad")->formula, run, NULL),
        TRUTH_TRUE);
    assert_in_range(run->step_count, 1, 10);
  }
  examples_free(&examples);
  project_delete(project);
  text_free(&text);
}

TEST(examples_exercise_their_formula) {
  assert_examples("whenever p: eventually q", "eventually (p and not q)", "eventually never p");
  assert_examples("never (p and q)", "(eventually p) and eventually q", "true");
  assert_examples("always from p to q: always r", "eventually from must p to must q nonempty: true",
                  "true");
  assert_examples("whenever p and q: eventually r require Apart: always (p implies r)",
                  "never (p and not r)", "true");
  assert_examples("upon p: until q: eventually r", "eventually (p and not q and eventually q)",
                  "true");
  assert_examples("chart once { initial optional s { on a -> t } required t { on b -> u  on c -> "
                  "fail } optional u }",
                  "after must a: eventually b", "eventually a");
  assert_examples("whenever a: eventually b within 5", "(eventually a) and eventually never b",
                  "eventually never a");
  assert_examples("p or not p", "true", NULL);
  assert_examples("always a", NULL, "true");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(comments_layout_and_names_of_items_cost_no_solver_call),
      cmocka_unit_test(nor_does_the_place_of_the_edit),
      cmocka_unit_test(a_proof_is_redone_only_when_its_core_changes),
      cmocka_unit_test(results_do_not_depend_on_the_cache_or_the_focus),
      cmocka_unit_test(the_focus_is_settled_first_and_with_its_findings),
      cmocka_unit_test(without_time_nothing_is_claimed),
      cmocka_unit_test(a_hard_question_does_not_starve_the_others),
      cmocka_unit_test(actions_write_premises_and_allow_comments),
      cmocka_unit_test(a_run_that_was_not_kept_can_be_made_later),
      cmocka_unit_test(evidence_shows_where_requirements_collide),
      cmocka_unit_test(examples_exercise_their_formula),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
