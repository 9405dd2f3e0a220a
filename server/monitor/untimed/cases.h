// Tells apart the steps that matter to a computation. It is run on a partial step, and each
// proposition that the step leaves open splits the case in two.
#pragma once

#include "base/map.h"
#include "monitor/letter.h"
#include "monitor/referee.h"

typedef struct Cases {
  // It may be run on a step that turns out to be incomplete.
  uint32_t (*ask)(void *context, Oracle step);
  // The result of a case, from what `ask` returned for a complete step that is possible.
  uint32_t (*settle)(void *context, uint32_t answer);
  // The result of a split whose sides differ. They are indexed by the proposition's value.
  uint32_t (*join)(void *context, const Formula *proposition, const uint32_t *sides);
  // Told of cases, complete or not, before they are gone through. Once it is false, the result
  // means nothing.
  bool (*goes_on)(void *context, size_t cases);
  void *context;
} Cases;

uint32_t cases_split(Referee *referee, Cases cases);
