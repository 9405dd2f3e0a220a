// Syntax trees as text, for tests to compare.
#pragma once

#include "base/text.h"
#include "syntax/file.h"

// Like `(and a (not b))`: each node as its keyword or kind, then its flags and children.
void ast_text_shape(Text *out, const SyntaxFile *file, const Ast *node);
// All that the file holds, spans, diagnostics and fixes included. Asserts that the tree is sound.
void ast_text_all(Text *out, const SyntaxFile *file);
