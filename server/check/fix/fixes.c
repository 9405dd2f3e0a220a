#include "check/fix/fixes.h"

#include "check/fix/remedies.h"
#include "check/fix/trial.h"
#include "check/wording.h"

enum {
  MOST_REPAIRS = 5,
  MOST_TRIALS = 300,
  // A change that is neither a weakening nor a strengthening is the larger one.
  PENALTY_OF_OTHER_MEANING = 2,
};

typedef struct Ranked {
  Fix fix;
  size_t rank, order;
} Ranked;

typedef VECTOR(Ranked) Ranking;

Candidate *fixer_offer(Fixer *fixer, Cost cost, const Item *item, const char *title, ...) {
  va_list arguments;
  va_start(arguments, title);
  propose(&fixer->proposals, "%s", arena_vformat(fixer->proposals.arena, title, arguments));
  va_end(arguments);
  VECTOR_PUSH(&fixer->candidates, (Candidate){VECTOR_POP(&fixer->proposals.fixes), cost, item});
  return &VECTOR_LAST(&fixer->candidates);
}

const char *fixer_quote(Fixer *fixer, const Ast *node) {
  return wording_quote(fixer->proposals.arena, fixer->proposals.file, node->span);
}

static const char *full_title(Arena *arena, const Candidate *candidate, Trial trial) {
  static const char *const verbs[] = {
      [MEANING_KEPT] = "Change ",
      [MEANING_WEAKER] = "Relax ",
      [MEANING_STRONGER] = "Tighten ",
      [MEANING_OTHER] = "Change ",
  };
  const char *what = trial.changed && candidate->cost != COST_REMOVAL ? trial.changed : "the spec";
  const char *effect = trial.meaning == MEANING_KEPT     ? "keeps the meaning"
                       : trial.meaning == MEANING_WEAKER ? arena_format(arena, "weakens %s", what)
                       : trial.meaning == MEANING_STRONGER
                           ? arena_format(arena, "strengthens %s", what)
                           : arena_format(arena, "partly weakens, partly strengthens %s", what);
  return arena_format(arena, "%s%s (%s)", candidate->is_bound ? verbs[trial.meaning] : "",
                      candidate->fix.title, effect);
}

static bool is_repair(Cost cost) {
  return cost != COST_REMEDY && cost != COST_REMOVAL;
}

// The candidates of one cost. A repair that trades the finding for a warning is a last resort.
static void try_candidates(Fixer *fixer, Cost cost, bool must_be_clean, size_t *trials,
                           Ranking *ranking) {
  VECTOR_EACH (candidate, &fixer->candidates) {
    if (candidate->cost != cost || budget_is_spent(&fixer->budget) ||
        (is_repair(cost) && (ranking->count >= MOST_REPAIRS || ++*trials > MOST_TRIALS)))
      continue;
    Trial trial = trial_run(fixer, candidate, must_be_clean);
    if (!trial.passed)
      continue;
    Fix fix = candidate->fix;
    fix.title = full_title(fixer->proposals.arena, candidate, trial);
    size_t rank = cost + (trial.meaning == MEANING_OTHER ? PENALTY_OF_OTHER_MEANING : 0);
    VECTOR_PUSH(ranking, (Ranked){fix, rank, ranking->count});
  }
}

static void try_repairs(Fixer *fixer, bool must_be_clean, Ranking *ranking) {
  size_t trials = 0;
  for (Cost cost = COST_WORD; cost <= COST_REVERSAL; cost++)
    try_candidates(fixer, cost, must_be_clean, &trials, ranking);
}

static int by_rank(const void *a, const void *b) {
  const Ranked *left = a, *right = b;
  if (left->rank != right->rank)
    return left->rank < right->rank ? -1 : 1;
  return (left->order > right->order) - (left->order < right->order);
}

static Fixer fixer_start(Judge *judge, const Finding *finding, const Map *troubles,
                         const Budget *budget) {
  judge->oracle->budget = *budget;
  return (Fixer){.judge = judge,
                 .finding = finding,
                 .budget = *budget,
                 .proposals = {&judge->arena, judge->spec->snapshot->root},
                 .known_troubles = troubles};
}

void fixes_find(Judge *judge, Finding *finding, const Map *troubles, const Budget *budget) {
  Fixer fixer = fixer_start(judge, finding, troubles, budget);
  remedies_offer(&fixer);
  Ranking ranking = {0};
  Code code = finding->diagnostic.code;
  try_candidates(&fixer, COST_REMEDY, false, NULL, &ranking);
  try_repairs(&fixer, true, &ranking);
  if (!ranking.count &&
      (code == CODE_UNSATISFIABLE || code == CODE_CONFLICT || code == CODE_EMPTY_INTERVAL))
    try_repairs(&fixer, false, &ranking);
  try_candidates(&fixer, COST_REMOVAL, false, NULL, &ranking);
  if (ranking.count)
    qsort(ranking.items, ranking.count, sizeof *ranking.items, by_rank);
  Fix *fixes = ARENA_ARRAY(&judge->arena, Fix, ranking.count);
  for (size_t i = 0; i < ranking.count; i++)
    fixes[i] = ranking.items[i].fix;
  finding->diagnostic.fixes = fixes;
  finding->diagnostic.fix_count = ranking.count;
  VECTOR_FREE(&ranking);
  VECTOR_FREE(&fixer.candidates);
  VECTOR_FREE(&fixer.proposals.edits);
  VECTOR_FREE(&fixer.proposals.fixes);
}

void fixes_sift(Judge *judge, Diagnostic *diagnostic, const Map *troubles, const Budget *budget) {
  Fixer fixer = fixer_start(judge, NULL, troubles, budget);
  Fix *kept = ARENA_ARRAY(&judge->arena, Fix, diagnostic->fix_count);
  size_t count = 0;
  for (size_t i = 0; i < diagnostic->fix_count; i++)
    if (trial_is_harmless(&fixer, &diagnostic->fixes[i]))
      kept[count++] = diagnostic->fixes[i];
  diagnostic->fixes = kept;
  diagnostic->fix_count = count;
}
