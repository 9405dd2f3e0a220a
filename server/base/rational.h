// Exact fractions in lowest terms. A result that does not fit is invalid, and so is everything
// computed from it: check once, at the end of a calculation.
#pragma once

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Rational {
  int64_t numerator;
  int64_t denominator; // Positive, or 0 if the value is invalid.
} Rational;

#define RATIONAL_ZERO ((Rational){0, 1})
#define RATIONAL_INVALID ((Rational){0, 0})

static inline bool rational_is_valid(Rational value) {
  return value.denominator != 0;
}
static inline Rational rational_integer(int64_t value) {
  return (Rational){value, 1};
}
static inline int rational_sign(Rational value) {
  return (value.numerator > 0) - (value.numerator < 0);
}

Rational rational_of(int64_t numerator, int64_t denominator);
Rational rational_add(Rational a, Rational b);
Rational rational_subtract(Rational a, Rational b);
Rational rational_multiply(Rational a, Rational b);
Rational rational_divide(Rational a, Rational b);
// The greatest value of which both are whole multiples.
Rational rational_gcd(Rational a, Rational b);
// -1, 0 or 1. Meaningless if either is invalid.
int rational_compare(Rational a, Rational b);
int64_t rational_floor(Rational value);
// Reads exactly `length` bytes: digits with at most one `.`. Anything else is invalid.
Rational rational_parse_decimal(const char *bytes, size_t length);
// "3" or "1/2".
void rational_write_fraction(Text *out, Rational value);
// "0.5" where a decimal is exact, else the fraction.
void rational_write_decimal(Text *out, Rational value);
