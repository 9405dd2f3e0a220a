// Which candidates each code gets.
#include "check/fix/remedies.h"

#include "check/fix/premises.h"

#include <string.h>

// Of a large set, only the items nearest to the end are edited.
enum { MOST_EDITED = 24, MOST_NEAR = 256, MOST_REMOVED = 3 };

static void add_editable(Items *items, const Item *item) {
  VECTOR_EACH (other, items)
    if (*other == item)
      return;
  if (item->own && items->count < MOST_EDITED)
    VECTOR_PUSH(items, item);
}

// The entries of the list, without those that are dropped or that name the item.
static Words entries_kept(Proposals *edits, const Ast *list, const bool *is_dropped,
                          const char *name) {
  Words kept = {0};
  for (size_t i = 0; i < list->child_count; i++)
    if (!(is_dropped && is_dropped[i]) && !(name && strcmp(ast_name(list->children[i]), name) == 0))
      VECTOR_PUSH(&kept, proposal_text(edits, list->children[i]->span));
  return kept;
}

static void offer_removal(Fixer *fixer, const Item *item) {
  Proposals *edits = &fixer->proposals;
  propose_removal(edits, item->ast);
  const Passages *passages = &fixer->baseline->original.passages;
  Indices citers = lists_get(&passages->citers, key_pointer(item->ast));
  VECTOR_EACH (position, &citers) {
    const Ast *proof = passages->all.items[*position].ast;
    if (proof->flags & AST_BROKEN)
      continue;
    Words kept = entries_kept(edits, ast_child(proof, ROLE_PREMISES), NULL, item->name);
    premises_propose(edits, proof, &kept);
    VECTOR_FREE(&kept);
  }
  fixer_offer(fixer, COST_REMOVAL, NULL, "Remove %s", item->name);
}

// Small edits to the subject and to the instances that stand in its way.
static void offer_repairs(Fixer *fixer, const Instances *rivals, size_t most_removed) {
  const Instance *subject = fixer->finding->subject;
  Instances all = {0};
  Items items = {0};
  VECTOR_PUSH(&all, subject);
  for (size_t i = rivals->count; i-- > 0;)
    VECTOR_PUSH(&all, rivals->items[i]);
  VECTOR_EACH (instance, &all)
    add_editable(&items, (*instance)->item);
  VECTOR_EACH (item, &items) {
    bounds_offer(fixer, *item, &all);
    repairs_offer(fixer, *item);
    if (fixer->finding->diagnostic.code != CODE_REFUTED)
      guards_offer(fixer, *item, &all);
  }
  for (size_t i = 0; i < items.count && i < most_removed; i++)
    offer_removal(fixer, items.items[i]);
  VECTOR_FREE(&items);
  VECTOR_FREE(&all);
}

static void offer_proof(Fixer *fixer, const Item *item) {
  Words entries = {0};
  if (premises_find(fixer->judge, item, PREMISES_OTHERS, &entries)) {
    propose_edit(&fixer->proposals, item->ast->keyword, "prove");
    premises_propose(&fixer->proposals, item->ast, &entries);
    fixer_offer(fixer, COST_REMEDY, NULL, "Turn %s into a proof by %s", item->name,
                wording_list(fixer->proposals.arena, &entries));
  }
  VECTOR_FREE(&entries);
}

// False if the spec does not have what is missing.
static bool offer_premises(Fixer *fixer, const Item *item) {
  Words missing = {0};
  if (!item->has_by || fixer->judge->consistency == CONSISTENCY_INCONSISTENT ||
      !premises_find(fixer->judge, item, PREMISES_MISSING, &missing))
    return false;
  Proposals *edits = &fixer->proposals;
  const Ast *list = ast_child(item->ast, ROLE_PREMISES);
  if (list->child_count)
    propose_insertion(edits, list->span.end,
                      arena_format(edits->arena, ", %s", premises_text(edits->arena, &missing)));
  else
    premises_propose(edits, item->ast, &missing);
  fixer_offer(fixer, COST_REMEDY, NULL, "Add %s to the premises",
              wording_list(edits->arena, &missing));
  VECTOR_FREE(&missing);
  return true;
}

// Sorts them so that those that share variables with the goal most directly come last.
static void put_nearest_last(Supports *supports, const Formula *goal, Instances *instances) {
  Map near = {0};
  Formulas ring = {0};
  VECTOR_PUSH(&ring, goal);
  for (size_t far = instances->count; ring.count && instances->count - far < MOST_NEAR;) {
    Variables variables = supports_union(supports, ring.items, ring.count);
    VECTOR_EACH (variable, &variables)
      map_add(&near, key_pointer(*variable));
    VECTOR_FREE(&variables);
    ring.count = 0;
    for (size_t i = far; i-- > 0;) {
      const Instance *instance = instances->items[i];
      const Variables *own = supports_of(supports, instance->formula);
      bool is_near = false;
      VECTOR_EACH (variable, own)
        is_near |= map_has(&near, key_pointer(*variable));
      if (!is_near)
        continue;
      VECTOR_PUSH(&ring, instance->formula);
      instances->items[i] = instances->items[--far];
      instances->items[far] = instance;
    }
  }
  VECTOR_FREE(&ring);
  map_free(&near);
}

static void add_last(const Instances *instances, Instances *few) {
  for (size_t i = 0; i < instances->count && i < MOST_NEAR; i++)
    VECTOR_PUSH(few, instances->items[instances->count - 1 - i]);
}

// Adds the instances that share variables with the goal most directly, up to a number.
static void add_nearest(const Baseline *baseline, const Formula *goal, Instances *near) {
  const Judge *judge = baseline->judge;
  Map seen = {0};
  for (size_t next = 0; next <= near->count && near->count < MOST_NEAR; next++) {
    const Variables *variables =
        supports_of(judge->groups.supports, next ? near->items[next - 1]->formula : goal);
    VECTOR_EACH (variable, variables) {
      Indices users = lists_get(&baseline->users, key_pointer(*variable));
      for (size_t i = map_add(&seen, key_pointer(*variable)) ? users.count : 0;
           near->count < MOST_NEAR && i-- > 0;) {
        const Instance *user = judge->spec->instances.items[users.items[i]];
        if (map_add(&seen, key_pointer(user)))
          VECTOR_PUSH(near, user);
      }
    }
  }
  map_free(&seen);
}

// The premises of a refuted claim; of a large spec, only the nearest and the last of each group.
// The caller frees the vector.
static Instances premises_to_edit(Fixer *fixer) {
  const Finding *finding = fixer->finding;
  if (finding->subject->item->has_by)
    return judge_premises(fixer->judge, finding->subject, finding->goal);
  Instances few = {0};
  add_nearest(fixer->baseline, finding->goal, &few);
  GroupList groups = groups_touched(&fixer->judge->groups, finding->goal);
  VECTOR_EACH (group, &groups)
    add_last(&(*group)->members, &few);
  VECTOR_FREE(&groups);
  instances_sort(&few);
  size_t kept = 0;
  for (size_t i = 0; i < few.count; i++)
    if (!kept || few.items[kept - 1] != few.items[i])
      few.items[kept++] = few.items[i];
  few.count = kept;
  return few;
}

static void offer_for_refuted(Fixer *fixer) {
  const Finding *finding = fixer->finding;
  if (offer_premises(fixer, finding->subject->item))
    return;
  Instances premises = premises_to_edit(fixer);
  put_nearest_last(&fixer->judge->oracle->supports, finding->goal, &premises);
  offer_repairs(fixer, &premises, 0);
  VECTOR_FREE(&premises);
}

static void offer_fewer_premises(Fixer *fixer) {
  const Finding *finding = fixer->finding;
  Proposals *edits = &fixer->proposals;
  const Ast *list = ast_child(finding->owner, ROLE_PREMISES);
  Words kept = entries_kept(edits, list, finding->is_dropped, NULL), dropped = {0};
  for (size_t i = 0; i < list->child_count; i++)
    if (finding->is_dropped[i])
      VECTOR_PUSH(&dropped, wording_text(edits->arena, edits->file, list->children[i]->span));
  premises_propose(edits, finding->owner, &kept);
  fixer_offer(fixer, COST_REMEDY, NULL, "Drop %s from the premises",
              wording_list(edits->arena, &dropped));
  VECTOR_FREE(&dropped);
  VECTOR_FREE(&kept);
}

void remedies_offer(Fixer *fixer) {
  const Finding *finding = fixer->finding;
  const Item *item = finding->subject ? finding->subject->item : NULL;
  if (item && !item->own)
    return;
  switch (finding->diagnostic.code) {
  case CODE_UNSATISFIABLE:
  case CODE_CONFLICT:
  case CODE_TAUTOLOGY:
  case CODE_NEVER_TRIGGERED:
    offer_repairs(fixer, &finding->involved, MOST_REMOVED);
    break;
  case CODE_IMPOSSIBLE:
    offer_repairs(fixer, &finding->involved, 0);
    break;
  case CODE_UNREACHABLE_NODE:
  case CODE_DEAD_END:
  case CODE_OVERLAP:
  case CODE_REQUIRED_LOOP:
    shapes_offer(fixer);
    break;
  case CODE_EMPTY_INTERVAL:
    if (finding->part.file == fixer->proposals.file)
      repairs_offer_for_interval(fixer, item, finding->part.ast);
    break;
  case CODE_NO_EFFECT:
  case CODE_VACUOUS_PROOF:
    prune_offer(fixer);
    break;
  case CODE_REDUNDANT:
    offer_proof(fixer, item);
    break;
  case CODE_REFUTED:
    offer_for_refuted(fixer);
    break;
  case CODE_UNUSED_PREMISE:
    offer_fewer_premises(fixer);
    break;
  default:
    break;
  }
}
