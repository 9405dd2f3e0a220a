// Code points in UTF-8, and how wide a terminal shows them.
#pragma once

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

enum { UTF8_INVALID = 0x110000, UTF8_REPLACEMENT = 0xFFFD, UTF8_BOM = 0xFEFF };

// Reads one code point from `length` > 0 bytes and returns its size. A byte that starts no valid
// sequence has size 1 and reads as UTF8_INVALID.
size_t utf8_decode(const char *bytes, size_t length, uint32_t *code_point);
void utf8_encode(Text *out, uint32_t code_point);
bool utf8_is_valid(const char *bytes, size_t length);
// Appends the bytes, with U+FFFD for each that is invalid or NUL.
void utf8_add_valid(Text *out, const char *bytes, size_t length);

// Columns: 0 for control and combining characters, 2 for wide ones, else 1.
unsigned utf8_code_point_width(uint32_t code_point);
size_t utf8_width(const char *bytes, size_t length);
// The length of the longest prefix that fits in the columns. It splits no character.
size_t utf8_fit(const char *bytes, size_t length, size_t columns);
