// Constructors for LTL on an infinite run. Unlike those of formula.h they simplify, because what
// they build is never read in a context that ends.
#pragma once

#include "logic/formula.h"

const Formula *ltl_next(Logic *logic, const Formula *operand);
const Formula *ltl_eventually(Logic *logic, const Formula *operand);
const Formula *ltl_always(Logic *logic, const Formula *operand);
const Formula *ltl_until(Logic *logic, const Formula *hold, const Formula *goal);
const Formula *ltl_weak_until(Logic *logic, const Formula *hold, const Formula *goal);
const Formula *ltl_choose(Logic *logic, const Formula *condition, const Formula *then,
                          const Formula *otherwise);
// The formula if `want`, else its negation.
const Formula *ltl_signed(Logic *logic, const Formula *formula, bool want);
