// Lists of positions.
#pragma once

#include "base/vector.h"

#include <stdbool.h>

typedef VECTOR(size_t) Indices;

// Makes them ascending, each once.
void indices_sort_distinct(Indices *indices);
// They must be ascending.
bool indices_have(const Indices *indices, size_t index);
