// A walk over the files that can mention a symbol.
#pragma once

#include "ide/mention.h"

// Snapshots of one file have their own trees, so a symbol is known by its path and offset.
bool navigate_is_same(Symbol a, Symbol b);

typedef void MentionVisitor(void *context, const Snapshot *snapshot, const SyntaxFile *file,
                            const Mention *mention);

// Visits every name in the symbol's item if it is local to one, else in each file that sees the
// symbol's file. The symbol is one of `snapshot`.
void navigate_reach(const Snapshot *snapshot, Snapshots others, Symbol symbol,
                    MentionVisitor *visit, void *context);
// The snapshot's file of the same path, or NULL.
const SyntaxFile *navigate_counterpart(const Snapshot *snapshot, const SyntaxFile *file);
