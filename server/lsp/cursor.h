// What a cursor is on.
#pragma once

#include "syntax/file.h"

// The token that the offset is in or just after, or NULL.
const Token *cursor_token(const SyntaxFile *file, uint32_t offset);
// The item around the offset, or ending on its line, or below the comment that it is in. Or NULL.
const Ast *cursor_item(const SyntaxFile *file, uint32_t offset);
