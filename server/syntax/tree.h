// An item's parse tree, from tree-sitter. It only ever sees mended drafts, so its recovery, whose
// time and outcome are hard to foresee, never runs in the server.
#pragma once

#include "syntax/outline.h"

typedef struct TreeParser TreeParser;
typedef struct Tree Tree;

TreeParser *tree_parser_new(void);
void tree_parser_delete(TreeParser *parser);

// Parses the draft, incrementally unless `earlier` is NULL, and walks the tree for the outliner,
// which is started on the draft. The caller deletes the tree.
Tree *tree_parse(TreeParser *parser, const Draft *draft, const Tree *earlier, Outliner *outliner);
void tree_delete(Tree *tree);
