// How far the syntax error in an item reaches.
#pragma once

#include "syntax/file.h"

// Whether the item may have swallowed another, whose keyword is misspelt or missing.
bool damage_may_hide_item(const SyntaxFile *file, const Ast *item);
// Whether the item is a whole list of signals or events with only a stray `,` or `;` after it. Its
// names can then be used, so that extending a list does not silence all that uses it.
bool damage_spares_list(const SyntaxFile *file, const Ast *item);
