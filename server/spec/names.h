// What a name in the tree refers to. This needs no expansion, and works on broken items too.
#pragma once

#include "spec/snapshot.h"

typedef enum SymbolKind {
  SYMBOL_NONE,
  SYMBOL_CONST,
  SYMBOL_TYPE,
  SYMBOL_MEMBER, // Of an enumeration.
  SYMBOL_SIGNAL,
  SYMBOL_EVENT,
  SYMBOL_LET,
  SYMBOL_ITEM,      // assume, require, possible or prove
  SYMBOL_PARAMETER, // Of a `let` or an item, or the variable of a quantifier.
  SYMBOL_NODE,
  SYMBOL_GROUP,
} SymbolKind;

typedef struct Symbol {
  SymbolKind kind;
  const SyntaxFile *file;
  const Ast *name; // The NAME that declares it, and so its identity.
  // The parent of that: the item, DECLARATION, PARAMETER, quantifier, node or group.
  const Ast *declaration;
} Symbol;

// `name` is a NAME or a REF of `file`. A NAME that declares something gives that symbol itself.
Symbol names_resolve(const Snapshot *snapshot, const SyntaxFile *file, const Ast *name);
// What `text` means in `file` where no parameter hides it.
Symbol names_find(const Snapshot *snapshot, const SyntaxFile *file, const char *text);
