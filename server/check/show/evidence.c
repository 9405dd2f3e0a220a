// Why a finding holds. A minimal set without a common run has one as soon as any member is left
// out, and that run must break the member; the member to leave out is one that breaks at a step.
#include "check/show/steady.h"
#include "check/state.h"
#include "check/wording.h"

enum { MOST_TRIED = 4, LONGEST_PREFIX = 256, MOST_CONJUNCTS = 32 };

// Takes the run, which may be NULL.
static const Run *keep_run(State *state, Run *run) {
  VECTOR_PUSH(&state->evidence_runs, run);
  return run;
}

void evidence_forget(State *state) {
  VECTOR_EACH (run, &state->evidence_runs)
    run_delete(*run);
  VECTOR_FREE(&state->evidence_runs);
  VECTOR_FREE(&state->evidence_instances);
}

// Whether no run that starts with these steps satisfies the formula.
static bool is_lost_after(Oracle *oracle, const Formula *formula, const Run *run, size_t last) {
  Logic *logic = oracle->logic;
  const Variables *variables = supports_of(&oracle->supports, formula);
  const Formula *rest = NULL;
  for (size_t position = last + 1; position-- > 0;) {
    Formulas now = {0};
    VECTOR_EACH (variable, variables)
      VECTOR_PUSH(&now, formula_has_value(logic, *variable,
                                          run_value(run, run_step_at(run, position), *variable)));
    if (rest)
      VECTOR_PUSH(&now, formula_next(logic, rest));
    rest = formula_all(logic, now.items, now.count);
    VECTOR_FREE(&now);
  }
  return oracle_decide(oracle, (Question){(const Formula *[]){rest, formula}, 2}) ==
         ANSWER_UNSATISFIABLE;
}

static Run *unroll_once(const Run *run) {
  size_t count = run->step_count + run_period(run);
  size_t *steps = NEW_ARRAY(size_t, count);
  for (size_t i = 0; i < count; i++)
    steps[i] = run_step_at(run, i);
  Run *unrolled =
      run_select(run, run->variables, run->variable_count, steps, count, run->step_count);
  free(steps);
  return unrolled;
}

static void find_collision(State *state, Evidence *evidence) {
  const Run *run = evidence->run;
  const Formula *formula = evidence->broken->formula;
  size_t low = 0, high = 2 * run->step_count - run->loop - 1;
  evidence->collides = !formula_is_timed(formula) && high < LONGEST_PREFIX &&
                       is_lost_after(state->oracle, formula, run, high);
  if (!evidence->collides)
    return;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (is_lost_after(state->oracle, formula, run, middle))
      high = middle;
    else
      low = middle + 1;
  }
  evidence->step = high;
  if (high >= run->step_count)
    evidence->run = keep_run(state, unroll_once(run));
}

// Lists the variables of the broken instance too. NULL if the formulas have no run.
static const Run *run_beside(State *state, Formulas *formulas, const Instance *broken) {
  Oracle *oracle = state->oracle;
  Answer answer =
      steady_solve(oracle->logic, oracle->cache, formulas->items, formulas->count, &oracle->budget);
  VECTOR_PUSH(formulas, broken->formula);
  Run *run = answer.run ? steady_project(answer.run, formulas->items, formulas->count) : NULL;
  answer_free(&answer);
  VECTOR_FREE(formulas);
  if (run && evaluate(broken->formula, run, &oracle->budget) != TRUTH_FALSE) {
    run_delete(run);
    return NULL;
  }
  return keep_run(state, run);
}

static Evidence leave_out(State *state, Evidence evidence, const Instance *broken) {
  Formulas formulas = {0};
  if (evidence.goal)
    VECTOR_PUSH(&formulas, evidence.goal);
  for (size_t i = 0; i < evidence.instance_count; i++)
    if (evidence.instances[i] != broken)
      VECTOR_PUSH(&formulas, evidence.instances[i]->formula);
  evidence.broken = broken;
  evidence.run = run_beside(state, &formulas, broken);
  if (evidence.run)
    find_collision(state, &evidence);
  return evidence;
}

static Evidence explain_set(State *state, const Finding *finding, Evidence evidence) {
  Evidence best = evidence;
  size_t count = finding->involved.count;
  for (size_t i = 0; i < count && i < MOST_TRIED && !best.collides; i++) {
    Evidence tried = leave_out(state, evidence, finding->involved.items[count - 1 - i]);
    if (tried.run && (tried.collides || !best.run))
      best = tried;
  }
  if (!count && evidence.instance_count)
    best = leave_out(state, evidence, finding->subject);
  return best;
}

// `always (a and b)` counts as `always a and always b`.
static void add_conjuncts(Logic *logic, const Formula *formula, Formulas *conjuncts) {
  const Formula *negated = formula_not(logic, formula);
  if (formula->kind == FORMULA_AND) {
    for (size_t i = 0; i < formula->operand_count && conjuncts->count < MOST_CONJUNCTS; i++)
      add_conjuncts(logic, formula->operands[i], conjuncts);
  } else if (negated->kind == FORMULA_EVENTUALLY) {
    size_t first = conjuncts->count;
    add_conjuncts(logic, formula_not(logic, negated->operands[0]), conjuncts);
    for (size_t i = first; i < conjuncts->count; i++)
      conjuncts->items[i] = formula_always(logic, conjuncts->items[i], negated->window);
  } else {
    VECTOR_PUSH(conjuncts, formula);
  }
}

static Evidence explain_contradiction(State *state, Evidence evidence) {
  Formulas conjuncts = {0}, kept = {0};
  add_conjuncts(state->oracle->logic, evidence.subject->formula, &conjuncts);
  VECTOR_EACH (conjunct, &conjuncts) {
    VECTOR_PUSH(&kept, *conjunct);
    if (oracle_decide(state->oracle, (Question){kept.items, kept.count}) != ANSWER_SATISFIABLE)
      kept.count--;
  }
  evidence.broken = evidence.subject;
  if (kept.count)
    evidence.run = run_beside(state, &kept, evidence.subject);
  VECTOR_FREE(&conjuncts);
  VECTOR_FREE(&kept);
  return evidence;
}

static const char *aim_of(Arena *arena, const Finding *finding) {
  switch (finding->diagnostic.code) {
  case CODE_NEVER_TRIGGERED:
    return arena_format(arena, finding->node ? "takes that exit of %s" : "puts %s to work",
                        finding->subject->name);
  case CODE_IMPOSSIBLE:
    return arena_format(arena, "does what %s describes", finding->subject->name);
  case CODE_REDUNDANT:
    return arena_format(arena, "breaks %s", finding->subject->item->name);
  case CODE_VACUOUS_PROOF:
    return finding->goal ? "would need that part" : NULL;
  default:
    return NULL;
  }
}

static const char *caption_of(Arena *arena, const Finding *finding, const Evidence *evidence) {
  const char *broken = evidence->broken->name;
  // A run with time in it is drawn along a time axis.
  bool has_steps = !formula_is_timed(finding->subject->formula);
  for (size_t i = 0; i < evidence->instance_count; i++)
    has_steps &= !formula_is_timed(evidence->instances[i]->formula);
  const char *when =
      evidence->collides && has_steps ? arena_format(arena, " at step %zu", evidence->step) : "";
  if (finding->diagnostic.code == CODE_UNSATISFIABLE)
    return arena_format(arena, "This run satisfies as much of %s as any can.", broken);
  Instances kept = {0};
  for (size_t i = 0; i < evidence->instance_count; i++)
    if (evidence->instances[i] != evidence->broken &&
        (evidence->instances[i] != finding->subject || !finding->goal))
      VECTOR_PUSH(&kept, evidence->instances[i]);
  const char *aim = aim_of(arena, finding), *names = wording_names(arena, &kept);
  const char *deeds = !kept.count ? aim
                      : aim       ? arena_format(arena, "%s and satisfies %s", aim, names)
                                  : arena_format(arena, "satisfies %s", names);
  VECTOR_FREE(&kept);
  if (finding->diagnostic.code == CODE_REFUTED)
    return arena_format(arena, "This run satisfies %s, and breaks %s%s.",
                        finding->subject->item->has_by ? "the premises" : "the spec", broken, when);
  return deeds ? arena_format(arena, "This run %s, and so breaks %s%s.", deeds, broken, when)
               : arena_format(arena, "This run breaks %s%s.", broken, when);
}

static Instances instances_of(Judge *judge, const Finding *finding) {
  Code code = finding->diagnostic.code;
  Instances instances = {0};
  if (code == CODE_REFUTED)
    instances = judge_premises(judge, finding->subject, finding->goal);
  else
    VECTOR_EACH (instance, &finding->involved)
      VECTOR_PUSH(&instances, *instance);
  if (code == CODE_NEVER_TRIGGERED || code == CODE_UNSATISFIABLE)
    VECTOR_PUSH(&instances, finding->subject);
  instances_sort(&instances);
  return instances;
}

Evidence analysis_evidence(Analysis *analysis, size_t index, const Budget *budget) {
  State *state = (State *)analysis;
  const Finding *finding = state->origins.items[index].finding;
  if (!finding || !finding->subject)
    return (Evidence){0};
  Code code = finding->diagnostic.code;
  evidence_forget(state);
  Instances instances = state->evidence_instances = instances_of(state->judge, finding);
  Evidence evidence = {
      .subject = finding->subject, instances.items, instances.count, finding->goal};
  state->oracle->budget = *budget;
  if (code == CODE_REFUTED) {
    evidence.broken = finding->subject;
    evidence.run = keep_run(state, outcome_run(state, finding->subject, true, budget));
    if (evidence.run)
      find_collision(state, &evidence);
  } else if (code == CODE_UNSATISFIABLE) {
    evidence = explain_contradiction(state, evidence);
  } else if (code != CODE_EMPTY_INTERVAL && code != CODE_UNUSED_PREMISE) {
    evidence = explain_set(state, finding, evidence);
  }
  if (evidence.run)
    evidence.caption = caption_of(&state->judge->arena, finding, &evidence);
  return evidence;
}
