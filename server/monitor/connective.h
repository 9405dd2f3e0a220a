// `not`, `and`, `or` and `iff` over diagrams.
#pragma once

#include "logic/formula.h"
#include "monitor/bdd.h"

static inline bool formula_is_connective(const Formula *formula) {
  return formula->kind == FORMULA_NOT || formula->kind == FORMULA_AND ||
         formula->kind == FORMULA_OR || formula->kind == FORMULA_IFF;
}

typedef Node Translate(void *context, const Formula *formula);

// Translates no operand once the value is decided.
Node connective_apply(Bdd *bdd, const Formula *formula, Translate *translate, void *context);
