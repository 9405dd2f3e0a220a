// The names that the files of a snapshot declare, and which file sees which. Private to
// snapshot.c, which fills it, and names.c, which reads it.
#pragma once

#include "base/map.h"
#include "spec/names.h"

typedef struct Table {
  VECTOR(Symbol) symbols;
  VECTOR(size_t) later; // For each symbol, its namesake in a later file, or 0.
  Map first, first_in_std;
  Map file_indices;
  bool *sees; // A row for each file.
} Table;

void table_fill(Table *table, const Snapshot *snapshot);
void table_free(Table *table);
bool table_sees(const Table *table, const SyntaxFile *file, const SyntaxFile *other);
// What the NAME of an item, or of its declarations, declares.
SymbolKind table_kind_of_item(const Ast *item);

// In snapshot.c.
const Table *snapshot_table(const Snapshot *snapshot);
