#include "base/encoding.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <string.h>

enum { DAMAGE = 0xFF, SAMPLE_BYTES = 4096 };

// Bytes 0x80 to 0x9F. The five that have no character stand for themselves, as in browsers.
static const uint16_t windows_1252[] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static bool starts_with(const char *bytes, size_t length, const char *prefix) {
  return length >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

static bool is_utf16(Charset charset) {
  return charset == CHARSET_UTF16_LE || charset == CHARSET_UTF16_BE;
}

// Specs and logs are rich in ASCII, so UTF-16 without a mark has many zeros, nearly all on one
// side of its units.
static Charset charset_by_zeros(const char *bytes, size_t length) {
  size_t units = (length < SAMPLE_BYTES ? length : SAMPLE_BYTES) / 2, first = 0, second = 0;
  for (size_t i = 0; i < units; i++) {
    first += !bytes[2 * i] && bytes[2 * i + 1];
    second += bytes[2 * i] && !bytes[2 * i + 1];
  }
  size_t most = first > second ? first : second, least = first + second - most;
  if (most * 8 <= units || least * 4 > most || (most == 1 && units > 1))
    return CHARSET_UTF8;
  return first > second ? CHARSET_UTF16_BE : CHARSET_UTF16_LE;
}

// Returns the size of the byte-order mark.
static size_t start(Decoder *decoder, const char *bytes, size_t length) {
  size_t mark = 0;
  Charset charset = CHARSET_UTF8;
  if (starts_with(bytes, length, "\xEF\xBB\xBF")) {
    mark = 3;
  } else if (starts_with(bytes, length, "\xFF\xFE") || starts_with(bytes, length, "\xFE\xFF")) {
    mark = 2;
    charset = bytes[0] == '\xFF' ? CHARSET_UTF16_LE : CHARSET_UTF16_BE;
  } else {
    charset = charset_by_zeros(bytes, length);
  }
  decoder->encoding = (Encoding){charset, mark > 0};
  decoder->has_started = true;
  decoder->knows_charset = mark > 0 || is_utf16(charset);
  return mark;
}

static uint32_t unit_at(const char *bytes, Charset charset) {
  bool big = charset == CHARSET_UTF16_BE;
  return (uint32_t)(unsigned char)bytes[!big] << 8 | (unsigned char)bytes[big];
}

static size_t decode_utf16(Text *out, Charset charset, const char *bytes, size_t length,
                           bool is_last) {
  size_t at = 0;
  for (; at + 2 <= length; at += 2) {
    uint32_t unit = unit_at(bytes + at, charset);
    bool is_high = unit >> 10 == 0xD800 >> 10, has_next = at + 4 <= length;
    if (is_high && !has_next && !is_last)
      return at;
    if (is_high && has_next && unit_at(bytes + at + 2, charset) >> 10 == 0xDC00 >> 10) {
      at += 2;
      utf8_encode(out, 0x10000 + ((unit & 0x3FF) << 10 | (unit_at(bytes + at, charset) & 0x3FF)));
    } else if (unit >= 0xD800 && unit <= 0xDFFF) {
      text_add_char(out, (char)DAMAGE);
    } else {
      utf8_encode(out, unit);
    }
  }
  if (at < length && is_last)
    text_add_char(out, (char)DAMAGE);
  return is_last ? length : at;
}

static size_t ascii_prefix(const char *bytes, size_t length) {
  size_t at = 0;
  for (uint64_t word; at + sizeof word <= length; at += sizeof word) {
    memcpy(&word, bytes + at, sizeof word);
    if (word & 0x8080808080808080U)
      break;
  }
  while (at < length && !(bytes[at] & 0x80))
    at++;
  return at;
}

static void decode_windows_1252(Text *out, const char *bytes, size_t length) {
  for (size_t at = 0; at < length; at++) {
    size_t plain = ascii_prefix(bytes + at, length - at);
    text_add_bytes(out, bytes + at, plain);
    at += plain;
    if (at == length)
      return;
    unsigned char byte = (unsigned char)bytes[at];
    utf8_encode(out, byte < 0xA0 ? windows_1252[byte - 0x80] : byte);
  }
}

// Whether more bytes could make a UTF-8 character of these.
static bool is_unfinished(const char *bytes, size_t length) {
  unsigned char first = (unsigned char)bytes[0];
  if (first < 0xC2 || length >= 2U + (first >= 0xE0) + (first >= 0xF0))
    return false;
  for (size_t i = 1; i < length; i++)
    if ((bytes[i] & 0xC0) != 0x80)
      return false;
  return true;
}

// Returns how many of the bytes it has dealt with.
static size_t decode(Decoder *decoder, Text *out, const char *bytes, size_t length, bool is_last) {
  size_t at = 0;
  if (!decoder->has_started) {
    if (!is_last && (length < 2 || (length == 2 && bytes[0] == '\xEF')))
      return 0;
    at = start(decoder, bytes, length);
  }
  Charset *charset = &decoder->encoding.charset;
  if (!decoder->knows_charset) {
    at = ascii_prefix(bytes, length);
    text_add_bytes(out, bytes, at);
    if (at == length || (!is_last && is_unfinished(bytes + at, length - at)))
      return at;
    uint32_t code_point;
    utf8_decode(bytes + at, length - at, &code_point);
    *charset = code_point == UTF8_INVALID ? CHARSET_WINDOWS_1252 : CHARSET_UTF8;
    decoder->knows_charset = true;
  }
  if (is_utf16(*charset))
    return at + decode_utf16(out, *charset, bytes + at, length - at, is_last);
  if (*charset == CHARSET_WINDOWS_1252)
    decode_windows_1252(out, bytes + at, length - at);
  else
    text_add_bytes(out, bytes + at, length - at);
  return length;
}

void decoder_feed(Decoder *decoder, Text *out, const char *bytes, size_t length) {
  for (; decoder->held_count > 0 && length > 0; bytes++, length--) {
    decoder->held[decoder->held_count++] = *bytes;
    size_t used = decode(decoder, out, decoder->held, decoder->held_count, false);
    decoder->held_count -= used;
    memmove(decoder->held, decoder->held + used, decoder->held_count);
  }
  if (length == 0)
    return;
  size_t used = decode(decoder, out, bytes, length, false);
  decoder->held_count = length - used;
  memcpy(decoder->held, bytes + used, decoder->held_count);
}

void decoder_finish(Decoder *decoder, Text *out) {
  decode(decoder, out, decoder->held, decoder->held_count, true);
  decoder->held_count = 0;
}

// With the whole text at hand, the majority decides: UTF-8 with a damaged byte is still UTF-8.
static Charset charset_by_majority(const char *bytes, size_t length) {
  size_t valid = 0, invalid = 0;
  for (size_t at = ascii_prefix(bytes, length); at < length;) {
    uint32_t code_point;
    at += utf8_decode(bytes + at, length - at, &code_point);
    ++*(code_point == UTF8_INVALID ? &invalid : &valid);
    at += ascii_prefix(bytes + at, length - at);
  }
  return invalid > valid ? CHARSET_WINDOWS_1252 : CHARSET_UTF8;
}

Encoding encoding_decode(Text *out, const char *bytes, size_t length) {
  Decoder decoder = {0};
  if (length == 0)
    return decoder.encoding;
  size_t mark = start(&decoder, bytes, length);
  if (!decoder.knows_charset)
    decoder.encoding.charset = charset_by_majority(bytes, length);
  decoder.knows_charset = true;
  decode(&decoder, out, bytes + mark, length - mark, true);
  return decoder.encoding;
}

static void add_unit(Text *out, Charset charset, uint32_t unit) {
  bool big = charset == CHARSET_UTF16_BE;
  text_add_char(out, (char)(big ? unit >> 8 : unit));
  text_add_char(out, (char)(big ? unit : unit >> 8));
}

static bool add_windows_1252(Text *out, uint32_t code_point) {
  if (code_point < 0x80 || (code_point >= 0xA0 && code_point <= 0xFF)) {
    text_add_char(out, (char)code_point);
    return true;
  }
  for (size_t i = 0; i < COUNT_OF(windows_1252); i++) {
    if (windows_1252[i] == code_point) {
      text_add_char(out, (char)(0x80 + i));
      return true;
    }
  }
  return false;
}

static bool add_code_point(Text *out, Charset charset, uint32_t code_point) {
  if (code_point == UTF8_INVALID)
    return false;
  if (charset == CHARSET_WINDOWS_1252)
    return add_windows_1252(out, code_point);
  if (code_point >= 0x10000) {
    add_unit(out, charset, 0xD800 + ((code_point - 0x10000) >> 10));
    code_point = 0xDC00 + (code_point & 0x3FF);
  }
  add_unit(out, charset, code_point);
  return true;
}

bool encoding_encode(Text *out, Encoding encoding, const char *text, size_t length) {
  if (encoding.charset == CHARSET_UTF8) {
    text_add(out, encoding.has_bom ? "\xEF\xBB\xBF" : "");
    text_add_bytes(out, text, length);
    return true;
  }
  if (encoding.has_bom)
    add_code_point(out, encoding.charset, UTF8_BOM);
  for (size_t at = 0; at < length;) {
    uint32_t code_point;
    at += utf8_decode(text + at, length - at, &code_point);
    if (!add_code_point(out, encoding.charset, code_point))
      return false;
  }
  return true;
}
