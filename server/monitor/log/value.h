// Reads the value of a signal.
#pragma once

#include "logic/variable.h"
#include "monitor/log/lexicon.h"
#include "monitor/log/number.h"

// `members` belongs to the signal, and is filled when first needed. If the cell holds no value of
// the domain, adds what is wrong, as a phrase that can follow the cell.
bool value_read(const Variable *signal, Cell cell, Lexicon *members, NumberStyle *style,
                int64_t *value, Text *fault);
