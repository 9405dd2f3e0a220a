#include "check/ask/lemmas.h"

// The rest is for the question in full.
static const double SHARE_OF_TIME = 0.25;
enum { FEWEST_REPLACED = 2 };

void lemmas_free(Lemmas *lemmas) {
  VECTOR_EACH (lemma, lemmas)
    VECTOR_FREE(&lemma->premises);
  VECTOR_FREE(lemmas);
}

static bool is_usable(const Lemma *lemma, Chosen chosen) {
  VECTOR_EACH (position, &lemma->premises)
    if (!chosen.has(chosen.context, *position))
      return false;
  return true;
}

typedef struct Summary {
  VECTOR(const Lemma *) usable;
  Indices kept; // The chosen formulas that no lemma stands in for.
  size_t replaced;
} Summary;

// A tile is replaced only if it has all its lemmas, as any might be the one that matters.
static Summary summarise(const Lemmas *lemmas, const Tiling *tiling, Chosen chosen) {
  Summary summary = {0};
  Map proved = {0}, lacking = {0};
  VECTOR_EACH (lemma, lemmas) {
    bool holds = is_usable(lemma, chosen);
    if (holds)
      VECTOR_PUSH(&summary.usable, lemma);
    Tiles tiles = tiling_touched(tiling, lemma->claim);
    if (tiles.count == 1)
      map_add(holds ? &proved : &lacking, key_pointer(tiles.items[0]));
    VECTOR_FREE(&tiles);
  }
  size_t count = tiling->users->formulas.count;
  bool *is_replaced = NEW_ARRAY(bool, count);
  VECTOR_EACH (tile, &tiling->all) {
    if (!map_has(&proved, key_pointer(*tile)) || map_has(&lacking, key_pointer(*tile)))
      continue;
    summary.replaced++;
    VECTOR_EACH (position, &(*tile)->own)
      is_replaced[*position] = true;
  }
  for (size_t i = 0; i < count; i++)
    if (!is_replaced[i] && chosen.has(chosen.context, i))
      VECTOR_PUSH(&summary.kept, i);
  free(is_replaced);
  map_free(&proved);
  map_free(&lacking);
  return summary;
}

static Reply ask_briefly(Oracle *oracle, const Formulas *formulas) {
  Budget budget = oracle->budget;
  Doubt doubt = oracle->doubt;
  oracle->budget = budget_slice(&budget, budget_seconds_left(&budget) * SHARE_OF_TIME);
  Reply reply = oracle_ask(oracle, (Question){formulas->items, formulas->count, .skips_run = true});
  oracle->budget = budget;
  oracle->doubt = doubt;
  return reply;
}

static Reply refute(const Summary *summary, const Users *users, Oracle *oracle,
                    const Formula *goal) {
  Formulas asked = users_formulas(users, goal, &summary->kept);
  size_t first_lemma = asked.count;
  VECTOR_EACH (lemma, &summary->usable)
    VECTOR_PUSH(&asked, (*lemma)->claim);
  Reply found = ask_briefly(oracle, &asked), reply = {0};
  if (found.kind == ANSWER_UNSATISFIABLE)
    reply.kind = found.kind;
  VECTOR_EACH (member, &found.core) {
    if (*member >= first_lemma)
      VECTOR_EACH (position, &summary->usable.items[*member - first_lemma]->premises)
        VECTOR_PUSH(&reply.core, *position);
    else if (*member)
      VECTOR_PUSH(&reply.core, summary->kept.items[*member - 1]);
  }
  indices_sort_distinct(&reply.core);
  reply_free(&found);
  VECTOR_FREE(&asked);
  return reply;
}

Reply lemmas_refute(const Lemmas *lemmas, const Tiling *tiling, Oracle *oracle, const Formula *goal,
                    Chosen chosen) {
  Tiles tiles = tiling_touched(tiling, goal);
  Summary summary = tiles.count > 1 ? summarise(lemmas, tiling, chosen) : (Summary){0};
  Reply reply = summary.replaced >= FEWEST_REPLACED ? refute(&summary, tiling->users, oracle, goal)
                                                    : (Reply){0};
  VECTOR_FREE(&summary.usable);
  VECTOR_FREE(&summary.kept);
  VECTOR_FREE(&tiles);
  return reply;
}
