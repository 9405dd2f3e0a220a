// An upper bound on a difference of two times.
#pragma once

#include "base/rational.h"

typedef struct Bound {
  Rational value;
  bool strict;
} Bound;

static inline Bound bound_add(Bound a, Bound b) {
  return (Bound){rational_add(a.value, b.value), a.strict || b.strict};
}

static inline bool bound_admits_zero(Bound bound) {
  return rational_sign(bound.value) >= (int)bound.strict;
}
