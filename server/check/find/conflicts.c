// Finding a conflict takes a pass over the group. So where there are many, the instances that end
// them are guessed from small questions, and each guess is confirmed against a run of the rest.
#include "check/find/conflicts.h"

#include "check/around.h"

enum { FEW_CONFLICTS = 8, MOST_CULPRITS = 32 };

static Instances copy_of(const Instances *instances) {
  size_t count = instances->count;
  return (Instances){memory_copy(instances->items, count, sizeof *instances->items), count, count};
}

static void put_aside(Instances *instances, const Item *item) {
  size_t kept = 0;
  for (size_t i = 0; i < instances->count; i++)
    if (instances->items[i]->item != item)
      instances->items[kept++] = instances->items[i];
  instances->count = kept;
}

// Until the group has `most`, or the rest has no more.
static void find_in_turn(Judge *judge, Group *group, Instances *rest, size_t most) {
  Instances set = {0};
  while (group->conflicts.count < most && !budget_is_cancelled(&judge->oracle->budget) &&
         judge_explain(judge, NULL, rest, &set) == ANSWER_UNSATISFIABLE) {
    VECTOR_PUSH(&group->conflicts, set);
    put_aside(rest, VECTOR_LAST(&set)->item);
  }
}

// Those that took part in a conflict may well take part in the next.
static Indices culprits_among(const Group *group, const Instances *rest) {
  Map involved = {0};
  VECTOR_EACH (set, &group->conflicts)
    VECTOR_EACH (instance, set)
      map_add(&involved, key_pointer(*instance));
  Indices culprits = {0};
  for (size_t i = 0; i < rest->count && culprits.count < MOST_CULPRITS; i++)
    if (map_has(&involved, key_pointer(rest->items[i])))
      VECTOR_PUSH(&culprits, i);
  map_free(&involved);
  return culprits;
}

// With the culprits and its neighbours, as far as they come before it and are kept.
static bool clashes(Judge *judge, const Users *users, size_t position, const Indices *culprits,
                    const bool *is_guessed) {
  const Formula *formula = users->formulas.items[position];
  Indices near = {0}, given = {0};
  users_add_neighbours(users, formula, &near);
  VECTOR_EACH (culprit, culprits)
    VECTOR_PUSH(&near, *culprit);
  indices_sort_distinct(&near);
  VECTOR_EACH (other, &near)
    if (*other < position && !is_guessed[*other])
      VECTOR_PUSH(&given, *other);
  Formulas formulas = users_formulas(users, formula, &given);
  AnswerKind kind = oracle_decide(judge->oracle, (Question){formulas.items, formulas.count});
  VECTOR_FREE(&formulas);
  VECTOR_FREE(&given);
  VECTOR_FREE(&near);
  return kind == ANSWER_UNSATISFIABLE;
}

// Moves the guesses out of the rest. The caller frees them.
static Instances take_guesses(Judge *judge, const Group *group, Instances *rest) {
  Formulas formulas = instances_formulas(NULL, rest);
  Users users = users_new(&judge->oracle->supports, &formulas, &judge->oracle->budget);
  Indices culprits = culprits_among(group, rest);
  bool *is_guessed = NEW_ARRAY(bool, rest->count);
  Instances guesses = {0};
  size_t kept = 0;
  for (size_t i = 0; i < rest->count; i++) {
    const Instance *instance = rest->items[i];
    is_guessed[i] = instance->item->instance_count == 1 && !judge_is_late(judge) &&
                    clashes(judge, &users, i, &culprits, is_guessed);
    if (is_guessed[i])
      VECTOR_PUSH(&guesses, instance);
    else
      rest->items[kept++] = instance;
  }
  rest->count = kept;
  free(is_guessed);
  VECTOR_FREE(&culprits);
  users_free(&users);
  VECTOR_FREE(&formulas);
  return guesses;
}

// Adds the conflict that each guess ends. False if the rest is not known to have a run, or if a
// guess clashed only with something that has been put aside since.
static bool confirm(Judge *judge, Group *group, const Instances *guesses, const Instances *rest) {
  Group *kept = NEW(Group);
  VECTOR_EACH (instance, rest)
    group_add(kept, *instance);
  Reply reply = judge_ask(judge, NULL, rest);
  kept->patcher = reply.sample ? patcher_new(instances_formulas(NULL, rest), reply.sample) : NULL;
  bool holds = kept->patcher;
  for (size_t i = 0, before = 0; holds && i < guesses->count; i++) {
    const Instance *guess = guesses->items[i];
    while (before < rest->count && rest->items[before]->index < guess->index)
      before++;
    Instances set = {0};
    holds = !judge_is_late(judge) &&
            around_explain_among(judge, guess->formula, kept, before, &set) == ANSWER_UNSATISFIABLE;
    VECTOR_PUSH(&set, guess);
    VECTOR_PUSH(&group->conflicts, set);
  }
  group_delete(kept);
  reply_free(&reply);
  return holds;
}

static int by_last(const void *a, const void *b) {
  size_t left = VECTOR_LAST((const Instances *)a)->index,
         right = VECTOR_LAST((const Instances *)b)->index;
  return (left > right) - (left < right);
}

// Leaves the group as it was if it fails.
static bool find_by_guessing(Judge *judge, Group *group, const Instances *members) {
  size_t known = group->conflicts.count;
  Instances rest = copy_of(members), guesses = take_guesses(judge, group, &rest);
  find_in_turn(judge, group, &rest, SIZE_MAX);
  bool found = !guesses.count || confirm(judge, group, &guesses, &rest);
  if (!found)
    group_keep_conflicts(group, known);
  qsort(group->conflicts.items, group->conflicts.count, sizeof(Instances), by_last);
  VECTOR_FREE(&guesses);
  VECTOR_FREE(&rest);
  return found;
}

void conflicts_find(Judge *judge, Group *group) {
  group_keep_conflicts(group, 0);
  Instances rest = copy_of(&group->members);
  find_in_turn(judge, group, &rest, FEW_CONFLICTS);
  if (group->conflicts.count == FEW_CONFLICTS &&
      (rest.count <= GROUP_LARGE || !find_by_guessing(judge, group, &rest)))
    find_in_turn(judge, group, &rest, SIZE_MAX);
  VECTOR_FREE(&rest);
}
