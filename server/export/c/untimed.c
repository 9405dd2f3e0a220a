// The whole of the automaton that `gilt monitor` builds as it goes.
#include "export/c/tables.h"
#include "monitor/untimed/residue.h"

enum { MOST_STATES = 1 << 11 };

typedef struct Builder {
  CTables *tables;
  Residues residues;
  VECTOR(Node) found; // The residue of each state, from the part's first on.
  Map states;         // By residue.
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
  if (builder->found.count > MOST_STATES)
    builder->tables->failure = C_FAILURE_SIZE;
  return builder->tables->states.count - 1;
}

static uint32_t state_of(void *context, uint32_t residue) {
  Builder *builder = context;
  CTables *tables = builder->tables;
  size_t state = 0;
  if (map_get_index(&builder->states, key_pair(residue, 0), &state))
    return (uint32_t)state;
  Standing standing =
      node_is_constant(residue)
          ? standing_of(residue == NODE_TRUE)
          : referee_judge(&tables->referee, residue_formula(&builder->residues, residue));
  if (standing == STANDING_UNKNOWN)
    tables->failure = C_FAILURE_BUDGET;
  state = standing == STANDING_VIOLATED    ? C_STATE_VIOLATED
          : standing == STANDING_SATISFIED ? C_STATE_SATISFIED
                                           : add_state(builder, residue);
  map_put_index(&builder->states, key_pair(residue, 0), state);
  return (uint32_t)state;
}

CGate c_untimed_part(CTables *tables, const Formula *formula) {
  const Formula *lowered = referee_lower(&tables->referee, formula);
  if (!lowered) {
    tables->failure = C_FAILURE_SIZE;
    return (CGate){GATE_PART};
  }
  Builder builder = {tables, {tables->referee.logic}};
  Node start = residue_of(&builder.residues, lowered);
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
  return (CGate){GATE_PART, first};
}
