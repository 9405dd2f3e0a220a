// Variables are coloured by the formulas that mention them, and those by their shape and the
// colours of their variables, until that tells no more of them apart.
#include "check/ask/mirror.h"

#include "check/ask/twins.h"
#include "logic/support.h"

// Along a chain, each round tells only one more link from the rest.
enum { MOST_ROUNDS = 8 };
enum { MOST_UNMIRRORED = 96 };

typedef struct Mirror {
  Variables variables; // Of the question.
  size_t *models;      // For each, the rank of the first that plays the same part.
  Indices kept;        // The formulas over models alone. Empty unless they are at most half.
} Mirror;

typedef struct Colouring {
  Mirror *mirror;
  size_t count;
  uint64_t *shapes; // By formula.
  Indices ranks;    // Of the variables of one formula after another.
  size_t *ends;     // Of each formula's ranks.
  uint64_t *colours;
} Colouring;

// Two events cannot do the same.
static uint64_t first_colour(const Variable *variable) {
  return variable->kind == VARIABLE_EVENT ? variable->fingerprint.low : 0;
}

static void list_mentions(Colouring *colouring, Shapes *shapes, Supports *supports,
                          const Formulas *formulas, const Budget *budget) {
  for (size_t i = 0; i < formulas->count && !budget_is_cancelled(budget); i++) {
    const Variables *support = supports_of(supports, formulas->items[i]);
    const Fingerprint *shape = shapes_get(shapes, formulas->items[i], support);
    colouring->shapes[i] = (shape ? *shape : formulas->items[i]->fingerprint).low;
    VECTOR_EACH (variable, support)
      VECTOR_PUSH(&colouring->ranks, variables_rank(&colouring->mirror->variables, *variable));
    colouring->ends[i] = colouring->ranks.count;
  }
}

static void refine(Colouring *colouring) {
  size_t count = colouring->mirror->variables.count;
  uint64_t *next = NEW_ARRAY(uint64_t, count);
  for (size_t i = 0, first = 0; i < colouring->count; first = colouring->ends[i++]) {
    uint64_t colour = colouring->shapes[i];
    for (size_t at = first; at < colouring->ends[i]; at++)
      colour = hash_scramble(colour + colouring->colours[colouring->ranks.items[at]]);
    for (size_t at = first; at < colouring->ends[i]; at++)
      next[colouring->ranks.items[at]] += hash_scramble(colour + at - first);
  }
  for (size_t rank = 0; rank < count; rank++)
    colouring->colours[rank] = hash_scramble(colouring->colours[rank]) + next[rank];
  free(next);
}

// Counts them.
static size_t choose_models(const Colouring *colouring) {
  Mirror *mirror = colouring->mirror;
  Map firsts = {0};
  for (size_t rank = 0; rank < mirror->variables.count; rank++) {
    MapKey key = key_pair(colouring->colours[rank], 0);
    mirror->models[rank] = rank;
    if (!map_get_index(&firsts, key, &mirror->models[rank]))
      map_put_index(&firsts, key, rank);
  }
  size_t count = firsts.count;
  map_free(&firsts);
  return count;
}

static bool settles(Colouring *colouring, const Budget *budget) {
  size_t models = 0;
  for (size_t round = 0; round < MOST_ROUNDS && !budget_is_spent(budget); round++) {
    refine(colouring);
    size_t before = models;
    models = choose_models(colouring);
    if (models == before || models > colouring->mirror->variables.count / 2)
      return models == before;
  }
  return false;
}

static void keep_formulas(const Colouring *colouring) {
  Mirror *mirror = colouring->mirror;
  for (size_t i = 0, at = 0; i < colouring->count; at = colouring->ends[i++]) {
    while (at < colouring->ends[i] &&
           mirror->models[colouring->ranks.items[at]] == colouring->ranks.items[at])
      at++;
    if (at == colouring->ends[i])
      VECTOR_PUSH(&mirror->kept, i);
  }
  if (mirror->kept.count > colouring->count / 2)
    VECTOR_FREE(&mirror->kept);
}

static Mirror mirror_new(Shapes *shapes, Supports *supports, const Formulas *formulas,
                         const Budget *budget) {
  Mirror mirror = {supports_union(supports, formulas->items, formulas->count)};
  size_t count = mirror.variables.count;
  mirror.models = NEW_ARRAY(size_t, count);
  Colouring colouring = {&mirror, formulas->count, NEW_ARRAY(uint64_t, formulas->count),
                         .ends = NEW_ARRAY(size_t, formulas->count),
                         .colours = NEW_ARRAY(uint64_t, count)};
  for (size_t rank = 0; rank < count; rank++)
    colouring.colours[rank] = first_colour(mirror.variables.items[rank]);
  list_mentions(&colouring, shapes, supports, formulas, budget);
  if (settles(&colouring, budget))
    keep_formulas(&colouring);
  free(colouring.shapes);
  VECTOR_FREE(&colouring.ranks);
  free(colouring.ends);
  free(colouring.colours);
  return mirror;
}

static void mirror_free(Mirror *mirror) {
  VECTOR_FREE(&mirror->variables);
  free(mirror->models);
  VECTOR_FREE(&mirror->kept);
}

// Each variable does what its model does in the given run.
static Run *mirror_run(const Mirror *mirror, const Run *run) {
  const Variables *variables = &mirror->variables;
  Run *whole = run_new(variables->items, variables->count, run->step_count, run->loop);
  for (size_t step = 0; step < run->step_count; step++)
    whole->durations[step] = run->durations[step];
  for (size_t rank = 0; rank < variables->count; rank++) {
    RunColumn changes = run_changes(run, variables->items[mirror->models[rank]]);
    VECTOR_EACH (change, &changes)
      run_hold(whole, rank, change->step, change->value);
  }
  return whole;
}

// Takes the run. NULL unless it satisfies the question.
static Sample *confirmed(Oracle *oracle, Question question, Run *run) {
  Sample *sample = sample_new(run, question.near);
  if (run_is_well_formed(run) && sample_satisfies(sample, &oracle->supports, question.formulas,
                                                  question.count, &oracle->budget))
    return sample;
  sample_release(sample);
  return NULL;
}

// What is kept is part of the question, so if it has no run, that is the answer.
Reply mirror_solve(Oracle *oracle, Question question) {
  if (question.count <= MOST_UNMIRRORED || !backoff_allows(&oracle->mirroring))
    return (Reply){0};
  Formulas all = {(const Formula **)question.formulas, question.count};
  Mirror mirror = mirror_new(&oracle->shapes, &oracle->supports, &all, &oracle->budget);
  Formulas kept = formulas_at(&all, &mirror.kept);
  Answer answer = kept.count ? twins_solve(oracle, &kept) : (Answer){0};
  Reply reply = {answer.kind, .core = answer.core};
  reply_move_core(&reply, 0, mirror.kept.items);
  if (answer.run)
    reply.sample = confirmed(oracle, question, mirror_run(&mirror, answer.run));
  if (answer.run && !reply.sample)
    reply.kind = ANSWER_UNKNOWN;
  backoff_note(&oracle->mirroring, reply.kind != ANSWER_UNKNOWN);
  run_delete(answer.run);
  VECTOR_FREE(&kept);
  mirror_free(&mirror);
  return reply;
}
