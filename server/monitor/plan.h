// An item as a Boolean combination of parts that can be followed separately: untimed ones that
// share no signal and no more than one of which has events, and timed ones.
#pragma once

#include "logic/formula.h"
#include "monitor/outcome.h"

typedef enum GateKind { GATE_PART, GATE_NOT, GATE_AND, GATE_OR, GATE_IFF } GateKind;

typedef struct Gate {
  GateKind kind;
  const Formula *part;
  size_t left, right; // Earlier gates. GATE_NOT has the same one twice.
} Gate;

// The last gate is the item.
typedef VECTOR(Gate) Plan;

// The caller frees the vector.
Plan plan_of(Logic *logic, const Formula *formula);

// Adds formulas whose conjunction is the formula, looking inside `always` too.
void plan_add_conjuncts(Logic *logic, const Formula *formula, Formulas *conjuncts);

// What a gate other than a part makes of its operands.
Outcome gate_combine(GateKind kind, Outcome left, Outcome right);
