// Messages and fixes for the places where a draft could not be read.
#pragma once

#include "syntax/diagnostic.h"
#include "syntax/repair.h"

// The results are in the draft's arena, and their locations have no source yet.
Diagnostic explain_stop(const Draft *draft, size_t stop, const Repairs *repairs);
// One diagnostic for all operators that are spelt as in another language; false if there is none.
bool explain_respellings(const Draft *draft, size_t end, Diagnostic *diagnostic);
