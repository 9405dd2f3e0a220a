#include "base/utf8.h"

#include "base/memory.h"
#include "base/widths.h"

size_t utf8_decode(const char *bytes, size_t length, uint32_t *code_point) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  unsigned char first = (unsigned char)bytes[0];
  *code_point = first < 0x80 ? first : UTF8_INVALID;
  if (first < 0xC2 || first > 0xF4)
    return 1;
  size_t size = 2 + (first >= 0xE0) + (first >= 0xF0);
  if (size > length)
    return 1;
  uint32_t value = first & (0x7FU >> size);
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return 1;
    value = value << 6 | (bytes[i] & 0x3F);
  }
  if (value < least[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
    return 1;
  *code_point = value;
  return size;
}

void utf8_encode(Text *out, uint32_t code_point) {
  if (code_point < 0x80) {
    text_add_char(out, (char)code_point);
    return;
  }
  char bytes[4];
  size_t size = 2 + (code_point >= 0x800) + (code_point >= 0x10000);
  for (size_t i = size - 1; i > 0; i--, code_point >>= 6)
    bytes[i] = (char)(0x80 | (code_point & 0x3F));
  bytes[0] = (char)(0xFF00U >> size | code_point);
  text_add_bytes(out, bytes, size);
}

bool utf8_is_valid(const char *bytes, size_t length) {
  uint32_t code_point = 0;
  for (size_t at = 0; at < length && code_point != UTF8_INVALID;)
    at += utf8_decode(bytes + at, length - at, &code_point);
  return code_point != UTF8_INVALID;
}

void utf8_add_valid(Text *out, const char *bytes, size_t length) {
  for (size_t at = 0; at < length;) {
    uint32_t code_point;
    at += utf8_decode(bytes + at, length - at, &code_point);
    utf8_encode(out, code_point == 0 || code_point == UTF8_INVALID ? UTF8_REPLACEMENT : code_point);
  }
}

// The table lists where each range starts and ends, so an odd count of bounds lies below a member.
static bool is_in(const uint32_t *bounds, size_t count, uint32_t code_point) {
  size_t low = 0;
  for (size_t high = count; low < high;) {
    size_t middle = (low + high) / 2;
    if (bounds[middle] <= code_point)
      low = middle + 1;
    else
      high = middle;
  }
  return low % 2;
}

unsigned utf8_code_point_width(uint32_t code_point) {
  if (code_point >= ' ' && code_point <= '~')
    return 1;
  if (is_in(zero_width_bounds, COUNT_OF(zero_width_bounds), code_point))
    return 0;
  return is_in(wide_bounds, COUNT_OF(wide_bounds), code_point) ? 2 : 1;
}

size_t utf8_width(const char *bytes, size_t length) {
  size_t width = 0;
  for (size_t at = 0; at < length;) {
    uint32_t code_point;
    at += utf8_decode(bytes + at, length - at, &code_point);
    width += utf8_code_point_width(code_point);
  }
  return width;
}

size_t utf8_fit(const char *bytes, size_t length, size_t columns) {
  size_t at = 0;
  for (size_t width = 0; at < length;) {
    uint32_t code_point;
    size_t size = utf8_decode(bytes + at, length - at, &code_point);
    width += utf8_code_point_width(code_point);
    if (width > columns)
      break;
    at += size;
  }
  return at;
}
