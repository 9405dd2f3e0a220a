#include "check/groups.h"

static bool is_member(const Instance *instance) {
  return item_is_constraint(instance->item) && instance->formula;
}

static size_t find_root(size_t *parents, size_t node) {
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

// Joins the instance with the first one that had the same key.
static void join(size_t *parents, Map *firsts, MapKey key, const Instance *instance) {
  size_t first = 0;
  if (map_get_index(firsts, key, &first))
    parents[find_root(parents, instance->index)] = find_root(parents, first);
  else
    map_put_index(firsts, key, instance->index);
}

// A forest over the instances, with a tree for each group.
static size_t *connect(const Spec *spec, Supports *supports, const Budget *budget) {
  size_t *parents = NEW_ARRAY(size_t, spec->instances.count);
  Map firsts = {0};
  VECTOR_EACH (instance, &spec->instances) {
    parents[(*instance)->index] = (*instance)->index;
    if (!is_member(*instance) || budget_is_cancelled(budget))
      continue;
    const Variables *variables = supports_of(supports, (*instance)->formula);
    VECTOR_EACH (variable, variables)
      join(parents, &firsts, key_pointer(*variable), *instance);
    if (formula_is_clocked((*instance)->formula))
      join(parents, &firsts, key_pointer(NULL), *instance);
  }
  map_free(&firsts);
  return parents;
}

void group_add(Group *group, const Instance *instance) {
  VECTOR_PUSH(&group->members, instance);
  group->fingerprint = fingerprint_join(fingerprint_word(group->fingerprint, instance->index),
                                        instance->formula->fingerprint);
}

static void add_member(Groups *groups, Group *group, const Instance *instance) {
  group_add(group, instance);
  map_put(&groups->by_instance, key_pointer(instance), group);
  const Variables *variables = supports_of(groups->supports, instance->formula);
  VECTOR_EACH (variable, variables)
    map_put(&groups->by_variable, key_pointer(*variable), group);
  if (formula_is_clocked(instance->formula))
    groups->clocked = group;
}

Groups groups_new(const Spec *spec, Supports *supports, const Budget *budget) {
  Groups groups = {.supports = supports};
  size_t *parents = connect(spec, supports, budget);
  Group **by_root = NEW_ARRAY(Group *, spec->instances.count);
  VECTOR_EACH (instance, &spec->instances) {
    if (!is_member(*instance) || budget_is_cancelled(budget))
      continue;
    Group **group = &by_root[find_root(parents, (*instance)->index)];
    if (!*group) {
      *group = NEW(Group);
      VECTOR_PUSH(&groups.all, *group);
    }
    add_member(&groups, *group, *instance);
  }
  free(by_root);
  free(parents);
  return groups;
}

void group_keep_conflicts(Group *group, size_t count) {
  for (; group->conflicts.count > count; group->conflicts.count--)
    VECTOR_FREE(&VECTOR_LAST(&group->conflicts));
}

void group_delete(Group *group) {
  group_keep_conflicts(group, 0);
  VECTOR_FREE(&group->conflicts);
  sample_release(group->run);
  patcher_delete(group->patcher);
  VECTOR_FREE(&group->members);
  free(group);
}

void groups_free(Groups *groups) {
  VECTOR_EACH (group, &groups->all)
    group_delete(*group);
  VECTOR_FREE(&groups->all);
  map_free(&groups->by_variable);
  map_free(&groups->by_instance);
}

Group *groups_find(const Groups *groups, const Instance *instance) {
  return map_get(&groups->by_instance, key_pointer(instance));
}

GroupList groups_touched(const Groups *groups, const Formula *formula) {
  GroupList touched = {0};
  Map seen = {0};
  const Variables *variables = supports_of(groups->supports, formula);
  for (size_t i = 0; i < variables->count + formula_is_clocked(formula); i++) {
    Group *group = i < variables->count
                       ? map_get(&groups->by_variable, key_pointer(variables->items[i]))
                       : groups->clocked;
    if (group && map_add(&seen, key_pointer(group)))
      VECTOR_PUSH(&touched, group);
  }
  map_free(&seen);
  return touched;
}

Instances groups_around(const Groups *groups, const Formula *formula) {
  Instances instances = {0};
  GroupList touched = groups_touched(groups, formula);
  VECTOR_EACH (group, &touched)
    VECTOR_EACH (member, &(*group)->members)
      VECTOR_PUSH(&instances, *member);
  if (touched.count > 1)
    instances_sort(&instances);
  VECTOR_FREE(&touched);
  return instances;
}

Formulas instances_formulas(const Formula *goal, const Instances *instances) {
  Formulas formulas = {0};
  if (goal)
    VECTOR_PUSH(&formulas, goal);
  VECTOR_EACH (instance, instances)
    VECTOR_PUSH(&formulas, (*instance)->formula);
  return formulas;
}

static int by_position(const void *a, const void *b) {
  size_t left = (*(const Instance *const *)a)->index, right = (*(const Instance *const *)b)->index;
  return (left > right) - (left < right);
}

void groups_note_proof(const Groups *groups, const Formula *claim, const Instances *premises) {
  const Group *group = premises->count ? groups_find(groups, premises->items[0]) : NULL;
  if (!group || !group->patcher)
    return;
  Lemma lemma = {claim};
  VECTOR_EACH (premise, premises) {
    const Instance **member =
        bsearch(premise, group->members.items, group->members.count, sizeof *premise, by_position);
    if (member)
      VECTOR_PUSH(&lemma.premises, member - group->members.items);
  }
  if (lemma.premises.count == premises->count)
    patcher_add_lemma(group->patcher, lemma);
  else
    VECTOR_FREE(&lemma.premises);
}

void instances_sort(Instances *instances) {
  if (instances->count)
    qsort(instances->items, instances->count, sizeof *instances->items, by_position);
}

void instances_remove(Instances *instances, const Instance *instance) {
  size_t kept = 0;
  for (size_t i = 0; i < instances->count; i++)
    if (instances->items[i] != instance)
      instances->items[kept++] = instances->items[i];
  instances->count = kept;
}

bool instances_have(const Instances *instances, const Instance *instance) {
  VECTOR_EACH (other, instances)
    if (*other == instance)
      return true;
  return false;
}
