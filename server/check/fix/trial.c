#include "check/fix/trial.h"

#include "check/schedule.h"

#include <string.h>

// No one candidate may use up the time for all.
static const double TRIAL_SECONDS = 2;

static MapKey trouble_key(const Diagnostic *diagnostic) {
  return fingerprint_word(key_string(diagnostic->item ? diagnostic->item : ""), diagnostic->code);
}

static bool is_trouble(const Diagnostic *diagnostic) {
  return code_severity(diagnostic->code) == SEVERITY_ERROR || diagnostic->code == CODE_UNDECIDED;
}

typedef struct Watch {
  const Judge *judge;
  const Map *known; // NULL to go on whatever is found.
  size_t looked_at;
  bool has_new_trouble;
} Watch;

static bool watch_findings(void *context, const Task *task) {
  (void)task;
  Watch *watch = context;
  for (; watch->known && watch->looked_at < watch->judge->findings.count; watch->looked_at++) {
    const Diagnostic *diagnostic = &watch->judge->findings.items[watch->looked_at]->diagnostic;
    watch->has_new_trouble |=
        is_trouble(diagnostic) && !map_has(watch->known, trouble_key(diagnostic));
  }
  return !watch->has_new_trouble;
}

static Judge *run_checks(Spec *spec, Oracle *oracle, Agenda agenda, const Budget *budget,
                         Watch *watch) {
  Judge *judge = judge_new(spec, oracle);
  judge->terse = judge->skips_runs = true;
  watch->judge = judge;
  Tasks tasks = schedule_plan(judge, agenda);
  schedule_run(judge, &tasks, budget, watch_findings, watch);
  VECTOR_FREE(&tasks);
  return judge;
}

void trial_list_troubles(Judge *judge, const Budget *budget, Map *troubles) {
  Budget slice = budget_slice(budget, TRIAL_SECONDS);
  Judge *again =
      run_checks(judge->spec, judge->oracle, (Agenda){.verdicts_only = true}, &slice, &(Watch){0});
  VECTOR_EACH (finding, &again->findings)
    map_add(troubles, trouble_key(&(*finding)->diagnostic));
  VECTOR_EACH (diagnostic, &judge->spec->diagnostics)
    map_add(troubles, trouble_key(diagnostic));
  judge_delete(again);
}

Spec *trial_spec(const Fixer *fixer, const Spec *spec, const Edit *edits, size_t count) {
  const Snapshot *snapshot = snapshot_apply(spec->snapshot, edits, count);
  Spec *edited = spec_new(fixer->judge->spec->logic, snapshot, &fixer->budget);
  snapshot_release(snapshot);
  if (!budget_is_cancelled(&fixer->budget))
    return edited;
  spec_delete(edited);
  return NULL;
}

static bool is_named(const char *name, const char *other) {
  return name && other && strcmp(name, other) == 0;
}

Judge *trial_check_item(const Fixer *fixer, Spec *spec, const char *name) {
  const SyntaxFile *root = spec->snapshot->root;
  Agenda agenda = {.focus_only = true};
  for (size_t i = 0; i < root->item_count && !agenda.focus; i++)
    if (is_named(ast_name(root->items[i]), name))
      agenda.focus = root->items[i];
  Budget slice = budget_slice(&fixer->budget, TRIAL_SECONDS);
  return run_checks(spec, fixer->judge->oracle, agenda, &slice, &(Watch){0});
}

static size_t count_severity(const Spec *spec, Severity severity) {
  size_t count = 0;
  VECTOR_EACH (diagnostic, &spec->diagnostics)
    count += code_severity(diagnostic->code) == severity;
  return count;
}

static bool has_more(const Fixer *fixer, const Spec *edited, Severity severity) {
  return count_severity(edited, severity) > count_severity(fixer->judge->spec, severity);
}

static size_t count_findings(const Judge *judge, const char *name, Code code) {
  size_t count = 0;
  VECTOR_EACH (finding, &judge->findings)
    count += (*finding)->diagnostic.code == code && is_named((*finding)->diagnostic.item, name);
  return count;
}

// One question that most candidates fail: whether what the error is about now goes together.
static bool is_still_contradictory(Fixer *fixer, const Spec *edited) {
  const Finding *finding = fixer->finding;
  Code code = finding->diagnostic.code;
  if (code != CODE_CONFLICT && code != CODE_UNSATISFIABLE && code != CODE_IMPOSSIBLE)
    return false;
  Formulas formulas = {0};
  for (size_t i = 0; i <= finding->involved.count; i++) {
    const Instance *old = i ? finding->involved.items[i - 1] : finding->subject;
    const Instance *instance = spec_find_instance(edited, old->name);
    if (instance && instance->formula && (!i || old != finding->subject))
      VECTOR_PUSH(&formulas, instance->formula);
  }
  Oracle *oracle = fixer->judge->oracle;
  oracle->budget = budget_slice(&fixer->budget, TRIAL_SECONDS);
  AnswerKind kind = oracle_decide(oracle, (Question){formulas.items, formulas.count});
  VECTOR_FREE(&formulas);
  return kind != ANSWER_SATISFIABLE;
}

// The same for a refuted claim: whether its counterexample is still one.
static bool is_still_refuted(Fixer *fixer, const Spec *edited) {
  const Finding *finding = fixer->finding;
  if (finding->diagnostic.code != CODE_REFUTED)
    return false;
  const Instance *proof = spec_find_instance(edited, finding->subject->name);
  if (!proof || !proof->formula)
    return true;
  Formulas formulas = {0};
  VECTOR_PUSH(&formulas, formula_not(edited->logic, proof->formula));
  Instances premises = judge_premises(fixer->judge, finding->subject, formulas.items[0]);
  for (size_t i = 0; i < (proof->item->has_by ? proof->premise_count : premises.count); i++) {
    const Instance *premise = proof->item->has_by
                                  ? proof->premises[i]
                                  : spec_find_instance(edited, premises.items[i]->name);
    if (premise && premise->formula)
      VECTOR_PUSH(&formulas, premise->formula);
  }
  Oracle *oracle = fixer->judge->oracle;
  oracle->budget = budget_slice(&fixer->budget, TRIAL_SECONDS);
  AnswerKind kind = oracle_decide(oracle, (Question){formulas.items, formulas.count});
  VECTOR_FREE(&premises);
  VECTOR_FREE(&formulas);
  return kind != ANSWER_UNSATISFIABLE;
}

// Clears `is_clean` if the item has a warning that it did not have.
static void look_for_warnings(const Fixer *fixer, const Judge *after, const char *name,
                              bool *is_clean) {
  for (Code code = CODE_UNREACHABLE_NODE; code < CODE_COUNT; code++)
    if (code_severity(code) == SEVERITY_WARNING && count_findings(after, name, code) &&
        (!is_named(name, fixer->finding->diagnostic.item) ||
         !count_findings(fixer->judge, name, code)))
      *is_clean = false;
}

static Cure cure_in(Fixer *fixer, Spec *edited, bool *is_clean) {
  if (!edited || has_more(fixer, edited, SEVERITY_ERROR))
    return CURE_UNREADABLE;
  if (is_still_contradictory(fixer, edited) || is_still_refuted(fixer, edited))
    return CURE_NONE;
  const Diagnostic *diagnostic = &fixer->finding->diagnostic;
  const char *name = diagnostic->item;
  Judge *after = trial_check_item(fixer, edited, name);
  // An undecided check could be the very one, and an inconsistent spec hides most findings.
  bool is_gone = count_findings(after, name, diagnostic->code) <
                     count_findings(fixer->judge, name, diagnostic->code) &&
                 !count_findings(after, name, CODE_UNDECIDED) &&
                 (after->consistency == CONSISTENCY_CONSISTENT ||
                  after->consistency == fixer->judge->consistency);
  *is_clean = !has_more(fixer, edited, SEVERITY_WARNING);
  look_for_warnings(fixer, after, name, is_clean);
  judge_delete(after);
  return is_gone ? CURE_GONE : CURE_NONE;
}

Cure trial_cures(Fixer *fixer, const Edit *edits, size_t count) {
  Spec *edited = trial_spec(fixer, fixer->judge->spec, edits, count);
  Cure cure = cure_in(fixer, edited, &(bool){false});
  spec_delete(edited);
  return cure;
}

static bool brings_no_trouble(Fixer *fixer, Spec *edited) {
  Budget slice = budget_slice(&fixer->budget, TRIAL_SECONDS);
  Watch watch = {.known = fixer->known_troubles};
  judge_delete(
      run_checks(edited, fixer->judge->oracle, (Agenda){.verdicts_only = true}, &slice, &watch));
  return !watch.has_new_trouble && !budget_is_spent(&fixer->budget);
}

// Compares the items whose formulas differ. False if the solver cannot.
static bool find_meaning(Fixer *fixer, const Spec *edited, Trial *trial) {
  Logic *logic = edited->logic;
  Formulas old = {0}, new = {0};
  VECTOR_EACH (item, &fixer->judge->spec->items) {
    const Item *twin = (*item)->readable ? spec_find_item(edited, (*item)->name) : NULL;
    const Formula *before = (*item)->readable ? item_formula(logic, *item) : NULL;
    const Formula *after =
        twin && twin->readable ? item_formula(logic, twin) : formula_constant(logic, true);
    if (!before || before == after)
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
  oracle->budget = budget_slice(&fixer->budget, TRIAL_SECONDS);
  AnswerKind loses_runs = oracle_refute(oracle, before, after);
  AnswerKind gains_runs = oracle_refute(oracle, after, before);
  if (loses_runs == ANSWER_SATISFIABLE)
    trial->meaning = gains_runs == ANSWER_SATISFIABLE ? MEANING_OTHER : MEANING_STRONGER;
  else
    trial->meaning = gains_runs == ANSWER_SATISFIABLE ? MEANING_WEAKER : MEANING_KEPT;
  return loses_runs != ANSWER_UNKNOWN && gains_runs != ANSWER_UNKNOWN;
}

Trial trial_run(Fixer *fixer, const Candidate *candidate, bool must_be_clean) {
  Trial trial = {0};
  Spec *edited =
      trial_spec(fixer, fixer->judge->spec, candidate->fix.edits, candidate->fix.edit_count);
  trial.passed = cure_in(fixer, edited, &trial.is_clean) == CURE_GONE;
  const Item *item = candidate->item;
  if (trial.passed && trial.is_clean && item && item->ast != fixer->finding->owner) {
    Judge *after = trial_check_item(fixer, edited, item->name);
    look_for_warnings(fixer, after, item->name, &trial.is_clean);
    judge_delete(after);
  }
  trial.passed = trial.passed && (trial.is_clean || !must_be_clean) &&
                 find_meaning(fixer, edited, &trial) && brings_no_trouble(fixer, edited);
  spec_delete(edited);
  return trial;
}

Trial trial_run_for_errors(Fixer *fixer, const Fix *fix) {
  Trial trial = {0};
  Spec *edited = trial_spec(fixer, fixer->judge->spec, fix->edits, fix->edit_count);
  trial.passed = edited && find_meaning(fixer, edited, &trial) && brings_no_trouble(fixer, edited);
  spec_delete(edited);
  return trial;
}
