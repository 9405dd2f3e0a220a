#include "check/fix/trial.h"

#include "check/fix/context.h"
#include "check/schedule.h"

#include <string.h>

// No one candidate may use up the time for all.
static const double TRIAL_SECONDS = 2;

static Budget slice_of(const Fixer *fixer) {
  return budget_slice(&fixer->budget, TRIAL_SECONDS);
}

typedef struct Watch {
  const Judge *judge;
  const Baseline *baseline; // NULL to go on whatever is found.
  size_t looked_at;
  bool has_new_trouble;
} Watch;

static bool watch_findings(void *context, const Task *task) {
  (void)task;
  Watch *watch = context;
  for (; watch->baseline && watch->looked_at < watch->judge->findings.count; watch->looked_at++)
    watch->has_new_trouble |= baseline_is_new_trouble(
        watch->baseline, &watch->judge->findings.items[watch->looked_at]->diagnostic);
  return !watch->has_new_trouble;
}

static Judge *run_checks(const Fixer *fixer, const Context *context, Agenda agenda, Watch *watch) {
  Judge *judge = judge_new(context->variant->built.spec, fixer->judge->oracle, &fixer->budget);
  judge->terse = judge->skips_runs = true;
  if (context->is_inconsistent)
    judge->consistency = CONSISTENCY_INCONSISTENT;
  watch->judge = judge;
  Budget slice = slice_of(fixer);
  Tasks tasks = schedule_plan(judge, agenda, &slice);
  schedule_run(judge, &tasks, &slice, watch_findings, watch);
  VECTOR_FREE(&tasks);
  return judge;
}

static bool is_named(const char *name, const char *other) {
  return name && other && strcmp(name, other) == 0;
}

// `item` is of the unedited file. NULL if the edits cannot be read.
static Judge *check_item(const Fixer *fixer, Context *context, const Ast *item) {
  context->budget = slice_of(fixer);
  context_add_checks(context, item);
  if (context->variant->built.adds_error)
    return NULL;
  const SyntaxFile *root = context->variant->built.spec->snapshot->root;
  Agenda agenda = {.focus_only = true};
  for (size_t i = 0; i < root->item_count && !agenda.focus; i++)
    if (is_named(ast_name(root->items[i]), ast_name(item)))
      agenda.focus = root->items[i];
  return run_checks(fixer, context, agenda, &(Watch){0});
}

Judge *trial_check_item(const Fixer *fixer, Variant *variant) {
  if (variant->built.adds_error)
    return NULL;
  Context context = context_new(variant, slice_of(fixer));
  Judge *judge = check_item(fixer, &context, fixer->finding->owner);
  context_free(&context);
  return judge;
}

static size_t count_findings(const Judge *judge, const char *name, Code code) {
  size_t count = 0;
  VECTOR_EACH (finding, &judge->findings)
    count += (*finding)->diagnostic.code == code && is_named((*finding)->diagnostic.item, name);
  return count;
}

// Frees the formulas.
static AnswerKind decide(const Fixer *fixer, Formulas *formulas) {
  AnswerKind kind =
      oracle_decide(fixer->judge->oracle, (Question){formulas->items, formulas->count});
  VECTOR_FREE(formulas);
  return kind;
}

static void push_if_left(Formulas *formulas, const Variant *variant, const Instance *instance) {
  const Formula *formula = variant_formula(variant, instance);
  if (formula)
    VECTOR_PUSH(formulas, formula);
}

// One question that most candidates fail: whether what the error is about now goes together.
static bool is_still_contradictory(const Fixer *fixer, const Variant *variant) {
  const Finding *finding = fixer->finding;
  Code code = finding->diagnostic.code;
  if (code != CODE_CONFLICT && code != CODE_UNSATISFIABLE && code != CODE_IMPOSSIBLE)
    return false;
  Formulas formulas = {0};
  push_if_left(&formulas, variant, finding->subject);
  VECTOR_EACH (instance, &finding->involved)
    if (*instance != finding->subject)
      push_if_left(&formulas, variant, *instance);
  return decide(fixer, &formulas) != ANSWER_SATISFIABLE;
}

// The same for a refuted claim: whether it still has a counterexample.
static bool is_still_refuted(const Fixer *fixer, const Variant *variant) {
  const Instance *proof = fixer->finding->subject;
  if (fixer->finding->diagnostic.code != CODE_REFUTED)
    return false;
  const Formula *claim = variant_formula(variant, proof);
  if (!claim)
    return true;
  const Formula *goal = formula_not(variant->built.spec->logic, claim);
  if (!proof->item->has_by)
    return variant_ask(variant, goal, NULL) != ANSWER_UNSATISFIABLE;
  // Its list may have been edited, and then the excerpt has all that it names.
  const Instance *twin = spec_find_instance(variant->built.spec, proof->name);
  Formulas formulas = {0};
  VECTOR_PUSH(&formulas, goal);
  for (size_t i = 0; i < (twin ? twin : proof)->premise_count; i++)
    push_if_left(&formulas, variant, (twin ? twin : proof)->premises[i]);
  return decide(fixer, &formulas) != ANSWER_UNSATISFIABLE;
}

// What can be told without checking the item.
static Cure first_look(const Fixer *fixer, const Variant *variant) {
  if (variant->built.adds_error)
    return CURE_UNREADABLE;
  fixer->judge->oracle->budget = slice_of(fixer);
  return is_still_contradictory(fixer, variant) || is_still_refuted(fixer, variant) ? CURE_NONE
                                                                                    : CURE_GONE;
}

static bool has_new_warning(const Fixer *fixer, const Judge *after, const char *name) {
  bool is_own = is_named(name, fixer->finding->diagnostic.item), found = false;
  for (Code code = CODE_UNREACHABLE_NODE; code < CODE_COUNT; code++)
    found |= code_severity(code) == SEVERITY_WARNING && count_findings(after, name, code) &&
             !(is_own && baseline_count_findings(fixer->baseline, name, code));
  return found;
}

static Cure cure_in(const Fixer *fixer, Context *context, bool *is_clean) {
  const Diagnostic *diagnostic = &fixer->finding->diagnostic;
  const char *name = diagnostic->item;
  Judge *after = check_item(fixer, context, fixer->finding->owner);
  if (!after)
    return CURE_UNREADABLE;
  // An undecided check could be the very one, and an inconsistent spec hides most findings.
  bool is_gone = count_findings(after, name, diagnostic->code) <
                     baseline_count_findings(fixer->baseline, name, diagnostic->code) &&
                 !count_findings(after, name, CODE_UNDECIDED) &&
                 (after->consistency == CONSISTENCY_CONSISTENT ||
                  after->consistency == fixer->judge->consistency);
  *is_clean = !context->variant->built.adds_warning && !has_new_warning(fixer, after, name);
  judge_delete(after);
  return is_gone ? CURE_GONE : CURE_NONE;
}

Cure trial_cures(Fixer *fixer, const Edit *edits, size_t count) {
  Variant variant = variant_new(fixer->baseline, edits, count, &fixer->budget);
  Cure cure = first_look(fixer, &variant);
  if (cure == CURE_GONE) {
    Context context = context_new(&variant, slice_of(fixer));
    cure = cure_in(fixer, &context, &(bool){false});
    context_free(&context);
  }
  variant_free(&variant);
  return cure;
}

static bool brings_no_trouble(const Fixer *fixer, Context *context) {
  context->budget = slice_of(fixer);
  context_add_verdicts(context);
  if (context->variant->built.adds_error)
    return false;
  Watch watch = {.baseline = fixer->baseline};
  judge_delete(run_checks(fixer, context, (Agenda){.verdicts_only = true}, &watch));
  return !watch.has_new_trouble && !budget_is_spent(&fixer->budget);
}

// Compares the items whose formulas differ. False if the solver cannot.
static bool find_meaning(Fixer *fixer, const Variant *variant, Trial *trial) {
  const Spec *edited = variant->built.spec;
  Logic *logic = edited->logic;
  Formulas old = {0}, new = {0};
  VECTOR_EACH (item, &variant->changed) {
    const Item *twin = spec_find_item(edited, (*item)->name);
    const Formula *before = item_formula(logic, *item);
    const Formula *after =
        twin && twin->readable ? item_formula(logic, twin) : formula_constant(logic, true);
    if (before == after)
      continue;
    trial->changed = old.count ? NULL : (*item)->name;
    VECTOR_PUSH(&old, before);
    VECTOR_PUSH(&new, after);
  }
  const Formula *before = formula_all(logic, old.items, old.count);
  const Formula *after = formula_all(logic, new.items, new.count);
  VECTOR_FREE(&old);
  VECTOR_FREE(&new);
  Oracle *oracle = fixer->judge->oracle;
  oracle->budget = slice_of(fixer);
  AnswerKind loses_runs = oracle_refute(oracle, before, after);
  AnswerKind gains_runs = oracle_refute(oracle, after, before);
  if (loses_runs == ANSWER_SATISFIABLE)
    trial->meaning = gains_runs == ANSWER_SATISFIABLE ? MEANING_OTHER : MEANING_STRONGER;
  else
    trial->meaning = gains_runs == ANSWER_SATISFIABLE ? MEANING_WEAKER : MEANING_KEPT;
  return loses_runs != ANSWER_UNKNOWN && gains_runs != ANSWER_UNKNOWN;
}

static Trial run_in_context(Fixer *fixer, Context *context, const Item *edited,
                            bool must_be_clean) {
  Trial trial = {0};
  trial.passed = cure_in(fixer, context, &trial.is_clean) == CURE_GONE;
  if (trial.passed && trial.is_clean && edited && edited->ast != fixer->finding->owner) {
    Judge *after = check_item(fixer, context, edited->ast);
    trial.passed = after;
    trial.is_clean = after && !has_new_warning(fixer, after, edited->name);
    judge_delete(after);
  }
  trial.passed = trial.passed && (trial.is_clean || !must_be_clean) &&
                 find_meaning(fixer, context->variant, &trial) && brings_no_trouble(fixer, context);
  return trial;
}

Trial trial_run(Fixer *fixer, const Candidate *candidate, bool must_be_clean) {
  const Fix *fix = &candidate->fix;
  Trial trial = {0};
  Variant variant = variant_new(fixer->baseline, fix->edits, fix->edit_count, &fixer->budget);
  if (first_look(fixer, &variant) == CURE_GONE) {
    Context context = context_new(&variant, slice_of(fixer));
    trial = run_in_context(fixer, &context, candidate->item, must_be_clean);
    context_free(&context);
  }
  variant_free(&variant);
  return trial;
}

Trial trial_run_for_errors(Fixer *fixer, const Fix *fix) {
  Trial trial = {0};
  Variant variant = variant_new(fixer->baseline, fix->edits, fix->edit_count, &fixer->budget);
  if (!variant.built.adds_error && find_meaning(fixer, &variant, &trial)) {
    Context context = context_new(&variant, slice_of(fixer));
    trial.passed = brings_no_trouble(fixer, &context);
    context_free(&context);
  }
  variant_free(&variant);
  return trial;
}
