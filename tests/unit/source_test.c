#include "base/text.h"
#include "support/test.h"
#include "syntax/source.h"

// Each line repeats characters of 1, 2 and 4 bytes and an invalid one: 8 bytes, 5 UTF-16 units.
static void expect_positions(uint32_t repeats) {
  static const char *const ends[] = {"\n", "\r\n", "\r", ""};
  static const uint32_t widths[] = {
      [COLUMNS_UTF16] = 5, [COLUMNS_UTF8] = 8, [COLUMNS_CODE_POINTS] = 4};
  Text text = {0};
  uint32_t starts[4];
  for (size_t line = 0; line < 4; line++) {
    starts[line] = text.length;
    for (size_t i = 0; i < repeats; i++)
      text_add(&text, "😀aü\xFF");
    text_add(&text, ends[line]);
  }
  Source source;
  source_init(&source, "test.gil", text.bytes, text.length);
  assert_int_equal(source.line_count, 4);
  for (uint32_t line = 0; line < 4; line++) {
    for (ColumnUnit unit = COLUMNS_UTF16; unit <= COLUMNS_CODE_POINTS; unit++) {
      for (uint32_t i = 0; i <= repeats; i++) {
        Position position = source_position(&source, starts[line] + 8 * i, unit);
        assert_int_equal(position.line, line);
        assert_int_equal(position.column, widths[unit] * i);
        assert_int_equal(source_offset(&source, position, unit), starts[line] + 8 * i);
      }
      assert_int_equal(source_offset(&source, (Position){line, UINT32_MAX}, unit),
                       starts[line] + 8 * repeats);
    }
    assert_int_equal(source_offset(&source, (Position){line, 1}, COLUMNS_UTF16), starts[line]);
  }
  assert_int_equal(source_offset(&source, (Position){9, 0}, COLUMNS_UTF16), text.length);
  source_free(&source);
  text_free(&text);
}

TEST(positions_on_short_lines) {
  expect_positions(3);
}

TEST(positions_on_long_lines) {
  expect_positions(300);
}

TEST(positions_among_long_stretches_of_ascii) {
  for (uint32_t plain = 500; plain < 800; plain++) {
    Text text = {0};
    for (size_t i = 0; i < 3; i++) {
      text_repeat(&text, 'a', plain);
      text_add(&text, "😀");
    }
    Source source;
    source_init(&source, "test.gil", text.bytes, text.length);
    for (uint32_t offset = 0; offset <= text.length; offset++) {
      uint32_t within = offset % (plain + 4);
      uint32_t column = offset / (plain + 4) * (plain + 2) + (within < plain ? within : plain);
      assert_int_equal(source_position(&source, offset, COLUMNS_UTF16).column, column);
      if (within <= plain)
        assert_int_equal(source_offset(&source, (Position){0, column}, COLUMNS_UTF16), offset);
    }
    source_free(&source);
    text_free(&text);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(positions_on_short_lines),
      cmocka_unit_test(positions_on_long_lines),
      cmocka_unit_test(positions_among_long_stretches_of_ascii),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
