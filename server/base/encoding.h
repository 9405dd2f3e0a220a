// Text as people save it, to UTF-8 and back. Line ends are left as they are.
#pragma once

#include "base/text.h"

#include <stdbool.h>

typedef enum Charset {
  CHARSET_UTF8,
  CHARSET_UTF16_LE,
  CHARSET_UTF16_BE,
  CHARSET_WINDOWS_1252,
} Charset;

typedef struct Encoding {
  Charset charset;
  bool has_bom;
} Encoding;

// Appends the text as UTF-8, without its byte-order mark, and says how it was saved. Damage is
// never guessed away: what cannot be decoded comes out as invalid UTF-8.
Encoding encoding_decode(Text *out, const char *bytes, size_t length);
// Appends UTF-8 text in the encoding. False if some character cannot be written in it.
bool encoding_encode(Text *out, Encoding encoding, const char *text, size_t length);

// Decodes a stream that arrives in chunks of any size. A zeroed Decoder is ready and owns nothing.
// The first two or three bytes tell UTF-16 from the rest, and the first character outside ASCII
// tells UTF-8 from Windows-1252. Only an unfinished character is held back.
typedef struct Decoder {
  Encoding encoding;
  bool has_started, knows_charset;
  char held[4];
  size_t held_count;
} Decoder;

void decoder_feed(Decoder *decoder, Text *out, const char *bytes, size_t length);
// At the end of the stream: appends what was held back.
void decoder_finish(Decoder *decoder, Text *out);
