// A look ahead over the states of an untimed part.
#pragma once

#include "export/c/tables.h"
#include "monitor/untimed/residue.h"

// A set of residues that follow from `start` and can both hold and fail. It may lack some. The
// caller frees it.
Map c_scout(CTables *tables, Residues *residues, Node start);
