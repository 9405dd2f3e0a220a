// The whole of the automaton that `gilt monitor` builds as it goes.
#include "export/c/scout.h"

typedef struct Builder {
  CTables *tables;
  Residues residues;
  VECTOR(Node) found; // The residue of each state, from the part's first on.
  Map states;         // By residue.
  Map pending;        // Residues that need not be judged.
  Node current;
} Builder;

static uint32_t ask_step(void *context, Oracle step) {
  Builder *builder = context;
  return residue_after(&builder->residues, builder->current, step);
}

static uint32_t ask_rest(void *context, Oracle step) {
  Builder *builder = context;
  return residue_at_rest(&builder->residues, builder->current, step);
}

static size_t add_state(Builder *builder, Node residue) {
  VECTOR_PUSH(&builder->found, residue);
  VECTOR_PUSH(&builder->tables->states, (CState){0});
  if (builder->found.count > C_MOST_STATES)
    builder->tables->failure = C_FAILURE_SIZE;
  return builder->tables->states.count - 1;
}

static Standing judge(Builder *builder, Node residue) {
  if (node_is_constant(residue))
    return standing_of(residue == NODE_TRUE);
  if (map_has(&builder->pending, key_pair(residue, 0)))
    return STANDING_PENDING;
  return referee_judge(&builder->tables->referee, residue_formula(&builder->residues, residue));
}

static uint32_t state_of(void *context, uint32_t residue) {
  Builder *builder = context;
  CTables *tables = builder->tables;
  size_t state = 0;
  if (map_get_index(&builder->states, key_pair(residue, 0), &state))
    return (uint32_t)state;
  Standing standing = judge(builder, residue);
  if (standing == STANDING_UNKNOWN)
    tables->failure = C_FAILURE_BUDGET;
  state = standing == STANDING_VIOLATED    ? C_STATE_VIOLATED
          : standing == STANDING_SATISFIED ? C_STATE_SATISFIED
                                           : add_state(builder, residue);
  map_put_index(&builder->states, key_pair(residue, 0), state);
  return (uint32_t)state;
}

CGate c_untimed_part(CTables *tables, const Formula *formula) {
  const Formula *lowered = lower_untimed(tables->referee.lowering, formula, tables->budget);
  if (!lowered) {
    tables->failure = C_FAILURE_SIZE;
    return (CGate){GATE_PART};
  }
  Builder builder = {tables, {tables->referee.logic, {.budget = tables->budget}}};
  Node start = residue_of(&builder.residues, lowered);
  // Only these make long rows of states.
  if (lowered->features & (HAS_CHART | HAS_NEXT))
    builder.pending = c_scout(tables, &builder.residues, start);
  // Even a part that is decided from the start waits for its first step.
  size_t first = state_of(&builder, start);
  first = first > C_STATE_SATISFIED ? first : add_state(&builder, start);
  for (size_t i = 0; i < builder.found.count && !tables->failure; i++) {
    builder.current = builder.found.items[i];
    CState state = {c_tree(tables, (CQuestion){ask_step, state_of, &builder}),
                    c_tree(tables, (CQuestion){ask_rest, NULL, &builder})};
    tables->states.items[first + i] = state;
  }
  if (builder.residues.bdd.full)
    tables->failure = C_FAILURE_SIZE;
  residues_free(&builder.residues);
  VECTOR_FREE(&builder.found);
  map_free(&builder.states);
  map_free(&builder.pending);
  return (CGate){GATE_PART, first};
}
