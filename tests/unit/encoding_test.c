#include "base/encoding.h"
#include "base/utf8.h"
#include "support/test.h"

#include <string.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

// Whole, in chunks of every size, and back again.
static void expect_saved_as(const char *text, Charset charset, bool has_bom, const char *bytes,
                            size_t length) {
  Text out = {0};
  Encoding encoding = encoding_decode(&out, bytes, length);
  assert_string_equal(text_string(&out), text);
  assert_int_equal(encoding.charset, charset);
  assert_int_equal(encoding.has_bom, has_bom);
  for (size_t size = 1; size <= length; size++) {
    Decoder decoder = {0};
    text_truncate(&out, 0);
    for (size_t at = 0; at < length; at += size)
      decoder_feed(&decoder, &out, bytes + at, at + size < length ? size : length - at);
    decoder_finish(&decoder, &out);
    assert_string_equal(text_string(&out), text);
  }
  text_truncate(&out, 0);
  assert_true(encoding_encode(&out, encoding, text, strlen(text)));
  assert_int_equal(out.length, length);
  assert_memory_equal(text_string(&out), bytes, length);
  text_free(&out);
}

TEST(every_way_of_saving_reads_the_same) {
  expect_saved_as("a ü€😀", CHARSET_UTF8, false, BYTES("a ü€😀"));
  expect_saved_as("ü", CHARSET_UTF8, true, BYTES("\xEF\xBB\xBFü"));
  expect_saved_as("x😀", CHARSET_UTF16_LE, true, BYTES("\xFF\xFEx\0\x3D\xD8\0\xDE"));
  expect_saved_as("x€", CHARSET_UTF16_BE, true, BYTES("\xFE\xFF\0x\x20\xAC"));
  expect_saved_as("xü\n", CHARSET_UTF16_LE, false, BYTES("x\0\xFC\0\n\0"));
  expect_saved_as("xü\n", CHARSET_UTF16_BE, false, BYTES("\0x\0\xFC\0\n"));
  expect_saved_as("tür €é", CHARSET_WINDOWS_1252, false, BYTES("t\xFCr \x80\xE9"));
}

TEST(damage_is_not_guessed_away) {
  Text out = {0}, back = {0};
  assert_int_equal(encoding_decode(&out, BYTES("üü\xFF a\0b")).charset, CHARSET_UTF8);
  assert_false(utf8_is_valid(out.bytes, out.length));
  text_truncate(&out, 0);
  Encoding encoding = encoding_decode(&out, BYTES("\xFF\xFE\x3D\xD8x\0y"));
  assert_string_equal(out.bytes, "\xFFx\xFF");
  assert_false(encoding_encode(&back, encoding, out.bytes, out.length));
  assert_false(encoding_encode(&back, (Encoding){CHARSET_WINDOWS_1252}, BYTES("扉")));
  text_free(&out);
  text_free(&back);
}

TEST(only_shortest_forms_of_real_characters_are_valid) {
  assert_true(utf8_is_valid(BYTES("\xF4\x8F\xBF\xBF")));
  assert_false(utf8_is_valid(BYTES("\xF4\x90\x80\x80")));
  assert_false(utf8_is_valid(BYTES("\xE0\x80\xAF")));
  assert_false(utf8_is_valid(BYTES("\xED\xA0\x80")));
  assert_false(utf8_is_valid(BYTES("\xE2\x82")));
}

TEST(width_counts_columns) {
  assert_int_equal(utf8_width(BYTES("tu\xCC\x88r扉😀")), 7);
  assert_int_equal(utf8_fit(BYTES("a扉b"), 2), 1);
  assert_int_equal(utf8_fit(BYTES("a扉b"), 3), 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_way_of_saving_reads_the_same),
      cmocka_unit_test(damage_is_not_guessed_away),
      cmocka_unit_test(only_shortest_forms_of_real_characters_are_valid),
      cmocka_unit_test(width_counts_columns),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
