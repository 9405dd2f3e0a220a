// "open(1) is true and at(1) is false here": the few signals that decide formulas of one step.
#include "draw/figure/label.h"
#include "draw/story/notation.h"
#include "draw/story/teller.h"

enum { NAME_ROOM = 44 };

typedef enum FactKind { FACT_OCCURS, FACT_TRUE, FACT_VALUE, FACT_FALSE, FACT_ABSENT } FactKind;

static void add_fact(Facts *facts, const Variable *variable) {
  for (size_t i = 0; i < facts->count; i++)
    if (facts->variables[i] == variable)
      return;
  if (facts->count < MOST_FACTS)
    facts->variables[facts->count++] = variable;
  else
    facts->more = true;
}

static void gather(Teller *teller, const Formula *formula, Context context, Facts *facts) {
  if (facts->more || teller->questions_left-- <= 0)
    return;
  if (formula->kind == FORMULA_ATOM)
    add_fact(facts, formula->variable);
  for (size_t i = 0; formula->kind == FORMULA_COMPARE && i < formula->comparison->count; i++)
    add_fact(facts, formula->comparison->summands[i].variable);
  bool junction = formula->kind == FORMULA_AND || formula->kind == FORMULA_OR;
  for (size_t i = 0; junction && i < formula->operand_count; i++)
    if (teller_has_value(teller, formula->operands[i], formula->kind == FORMULA_OR, context)) {
      gather(teller, formula->operands[i], context, facts);
      return;
    }
  for (size_t i = 0; i < formula->operand_count; i++)
    gather(teller, formula->operands[i], context, facts);
}

static FactKind kind_of(const Variable *variable, int64_t value) {
  if (variable->kind == VARIABLE_EVENT)
    return value ? FACT_OCCURS : FACT_ABSENT;
  if (variable->kind == VARIABLE_BOOLEAN)
    return value ? FACT_TRUE : FACT_FALSE;
  return FACT_VALUE;
}

static const char *listed(Arena *arena, const char *const *items, size_t count) {
  const char *all = items[0];
  for (size_t i = 1; i < count; i++)
    all = arena_format(arena, "%s%s%s", all, i + 1 < count ? ", " : " and ", items[i]);
  return all;
}

// Facts of one kind share their verb. Returns how many clauses were added.
static size_t add_clauses(Teller *teller, const Facts *facts, size_t step, FactKind kind,
                          const char **clauses) {
  static const char *const verbs[][2] = {[FACT_OCCURS] = {"occurs", "occur"},
                                         [FACT_TRUE] = {"is true", "are true"},
                                         [FACT_FALSE] = {"is false", "are false"},
                                         [FACT_ABSENT] = {"does not occur", "do not occur"}};
  size_t count = 0;
  for (size_t i = 0; i < facts->count; i++) {
    const Variable *variable = facts->variables[i];
    int64_t value = run_value(teller->run, step, variable);
    const char *name = label_abridge(teller->arena, variable->name, NAME_ROOM);
    if (kind_of(variable, value) == kind)
      clauses[count++] = kind != FACT_VALUE
                             ? name
                             : arena_format(teller->arena, "%s is %s", name,
                                            notation_value(teller->arena, variable, value));
  }
  if (!count || kind == FACT_VALUE)
    return count;
  clauses[0] = arena_format(teller->arena, "%s %s", listed(teller->arena, clauses, count),
                            verbs[kind][count > 1]);
  return 1;
}

void teller_mark_facts(Teller *teller, const Formula *const *formulas, size_t count,
                       Context context) {
  if (context.no_points)
    return;
  // More facts about the point that was marked last are added to its note.
  Story *story = &teller->story;
  Facts facts = {0};
  if (story->marks.count && VECTOR_LAST(&story->marks).note == teller->facts.note &&
      !point_compare(VECTOR_LAST(&story->marks).start, context.start)) {
    facts = teller->facts;
    story->marks.count--;
  }
  for (size_t i = 0; i < count; i++)
    gather(teller, formulas[i], context, &facts);
  if (!facts.count)
    return;
  const char *clauses[MOST_FACTS];
  size_t step = run_step_at(teller->run, context.start.position), clause_count = 0;
  for (FactKind kind = FACT_OCCURS; kind <= FACT_ABSENT; kind++)
    clause_count += add_clauses(teller, &facts, step, kind, clauses + clause_count);
  for (size_t i = 0; i < facts.count; i++)
    VECTOR_PUSH(&story->blamed, facts.variables[i]);
  facts.note =
      arena_format(teller->arena, "%s here%s", listed(teller->arena, clauses, clause_count),
                   facts.more ? ", among others" : "");
  teller->facts = facts;
  teller_mark_point(teller, context.start, facts.note);
}
