#include "check/fix/variant.h"

#include <string.h>

static bool is_same(const Item *item, const Item *twin) {
  bool same = twin && twin->readable && twin->kind == item->kind &&
              twin->instance_count == item->instance_count;
  for (size_t i = 0; same && i < item->instance_count; i++)
    same = twin->instances[i]->formula == item->instances[i]->formula &&
           strcmp(twin->instances[i]->name, item->instances[i]->name) == 0;
  return same;
}

static void compare(Variant *variant, const Item *item) {
  const Item *twin =
      item && item->readable ? spec_find_item(variant->built.spec, item->name) : NULL;
  if (!item || !item->readable || is_same(item, twin))
    return;
  VECTOR_PUSH(&variant->changed, item);
  map_add(&variant->is_changed, key_pointer(item));
  if (twin && twin->readable && item_is_constraint(twin))
    for (size_t i = 0; i < twin->instance_count; i++)
      VECTOR_PUSH(&variant->added, twin->instances[i]->formula);
}

Variant variant_new(Baseline *baseline, const Edit *edits, size_t count, const Budget *budget) {
  const Passages *passages = &baseline->original.passages;
  Variant variant = {baseline, excerpt_new(&baseline->original, edits, count)};
  variant.built = excerpt_build(&variant.excerpt, budget);
  if (!variant.built.spec)
    return variant;
  if (variant.excerpt.is_whole)
    VECTOR_EACH (item, &passages->spec->items)
      compare(&variant, *item);
  else
    VECTOR_EACH (position, &variant.excerpt.affected)
      compare(&variant, spec_item_of(passages->spec, passages->all.items[*position].ast));
  return variant;
}

void variant_free(Variant *variant) {
  spec_delete(variant->built.spec);
  excerpt_free(&variant->excerpt);
  VECTOR_FREE(&variant->changed);
  map_free(&variant->is_changed);
  VECTOR_FREE(&variant->added);
}

const Formula *variant_formula(const Variant *variant, const Instance *instance) {
  if (variant_changes(variant, instance->item))
    instance = spec_find_instance(variant->built.spec, instance->name);
  return instance ? instance->formula : NULL;
}

GroupList variant_groups(const Variant *variant, const Formula *goal) {
  const Judge *judge = variant->baseline->judge;
  GroupList groups = {0};
  Map seen = {0};
  for (size_t i = 0; i <= variant->added.count; i++) {
    GroupList touched = groups_touched(&judge->groups, i ? variant->added.items[i - 1] : goal);
    VECTOR_EACH (group, &touched)
      if (map_add(&seen, key_pointer(*group)))
        VECTOR_PUSH(&groups, *group);
    VECTOR_FREE(&touched);
  }
  map_free(&seen);
  return groups;
}

typedef struct Asking {
  const Variant *variant;
  const Formula *goal;
  const Group *large; // One with a patcher, or NULL.
  Instances given;    // Of the other groups.
} Asking;

static void give(Asking *asking, const Group *group) {
  VECTOR_EACH (member, &group->members)
    if (!variant_changes(asking->variant, (*member)->item))
      VECTOR_PUSH(&asking->given, *member);
}

static bool is_chosen(const void *context, size_t position) {
  const Asking *asking = context;
  return !variant_changes(asking->variant, asking->large->members.items[position]->item);
}

static void push_added(const Asking *asking, Formulas *formulas) {
  VECTOR_EACH (formula, &asking->variant->added)
    VECTOR_PUSH(formulas, *formula);
}

static AnswerKind ask_patcher(const Asking *asking, Instances *core) {
  Oracle *oracle = asking->variant->baseline->judge->oracle;
  Formulas parts = instances_formulas(asking->goal, &asking->given);
  push_added(asking, &parts);
  Reply reply = patcher_answer(asking->large->patcher, oracle,
                               formula_all(oracle->logic, parts.items, parts.count),
                               (Chosen){is_chosen, asking}, true);
  AnswerKind kind = reply.kind;
  if (core && kind == ANSWER_UNSATISFIABLE) {
    VECTOR_EACH (position, &reply.core)
      VECTOR_PUSH(core, asking->large->members.items[*position]);
    VECTOR_EACH (instance, &asking->given)
      VECTOR_PUSH(core, *instance);
  }
  reply_free(&reply);
  VECTOR_FREE(&parts);
  return kind;
}

static AnswerKind ask_in_full(Asking *asking, Instances *core) {
  Judge *judge = asking->variant->baseline->judge;
  if (asking->large)
    give(asking, asking->large);
  Formulas formulas = {0};
  Sample *near = judge_pose(judge, asking->goal, &asking->given, &formulas).near;
  push_added(asking, &formulas);
  Reply reply = oracle_ask(judge->oracle, (Question){formulas.items, formulas.count, near, true});
  AnswerKind kind = reply.kind;
  VECTOR_EACH (position, &reply.core)
    if (core && *position && *position <= asking->given.count)
      VECTOR_PUSH(core, asking->given.items[*position - 1]);
  reply_free(&reply);
  VECTOR_FREE(&formulas);
  return kind;
}

AnswerKind variant_ask(const Variant *variant, const Formula *goal, Instances *core) {
  Asking asking = {variant, goal};
  GroupList groups = variant_groups(variant, goal);
  VECTOR_EACH (group, &groups) {
    const Group *kept = baseline_kept(variant->baseline, *group);
    if (kept->patcher && !asking.large)
      asking.large = kept;
    else
      give(&asking, kept);
  }
  AnswerKind kind = asking.large && asking.given.count + variant->added.count <= GROUP_LARGE
                        ? ask_patcher(&asking, core)
                        : ANSWER_UNKNOWN;
  if (kind == ANSWER_UNKNOWN)
    kind = ask_in_full(&asking, core);
  VECTOR_FREE(&asking.given);
  VECTOR_FREE(&groups);
  return kind;
}
