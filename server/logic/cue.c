#include "logic/cue.h"

#include "base/lists.h"

// Shared conjunctions could unfold exponentially.
enum { MOST_LOOKS = 32 };

typedef struct Cues {
  Cue items[MOST_LOOKS];
  size_t count, looks;
} Cues;

static bool is_test(const Comparison *comparison) {
  return comparison->count == 1 && comparison->summands[0].factor == 1 &&
         comparison->relation == RELATION_EQUAL &&
         comparison->bound != variable_default(comparison->summands[0].variable);
}

static void collect(const Formula *label, Cues *cues) {
  cues->looks++;
  if (label->kind == FORMULA_ATOM)
    cues->items[cues->count++] = (Cue){label->variable, true};
  if (label->kind == FORMULA_COMPARE && is_test(label->comparison))
    cues->items[cues->count++] =
        (Cue){label->comparison->summands[0].variable, label->comparison->bound};
  for (size_t i = 0;
       label->kind == FORMULA_AND && i < label->operand_count && cues->looks < MOST_LOOKS; i++)
    collect(label->operands[i], cues);
}

static MapKey key_of(Cue cue) {
  return key_pair(cue.variable->id, (uint64_t)cue.value);
}

// Events and tests win a tie, as they also rule out others.
static Cue rarest(const Cues *cues, const Lists *sharers) {
  Cue best = {0};
  size_t least = SIZE_MAX;
  for (const Cue *cue = cues->items; cue < cues->items + cues->count; cue++) {
    size_t cost =
        2 * lists_get(sharers, key_of(*cue)).count + (cue->variable->kind == VARIABLE_BOOLEAN);
    best = cost < least ? *cue : best;
    least = cost < least ? cost : least;
  }
  return best;
}

Cue *cues_of_exits(const Chart *chart, const size_t *exits, size_t count) {
  Lists sharers = {0};
  for (size_t i = 0; i < count; i++) {
    Cues cues = {0};
    collect(chart->exits[exits[i]].label, &cues);
    for (size_t k = 0; k < cues.count; k++)
      lists_add(&sharers, key_of(cues.items[k]), i);
  }
  Cue *chosen = NEW_ARRAY(Cue, count);
  for (size_t i = 0; i < count; i++) {
    Cues cues = {0};
    collect(chart->exits[exits[i]].label, &cues);
    chosen[i] = rarest(&cues, &sharers);
  }
  lists_free(&sharers);
  return chosen;
}
