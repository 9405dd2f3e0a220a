// Lists of positions.
#pragma once

#include "base/vector.h"

typedef VECTOR(size_t) Indices;

// Makes them ascending, each once.
void indices_sort_distinct(Indices *indices);
