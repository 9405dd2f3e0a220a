#include "base/map.h"
#include "support/random.h"
#include "support/test.h"

enum { MOST_KEYS = 3000 };

// Keys that differ in only one of their words.
static MapKey key_of(size_t number) {
  return key_pair(number / 2, number % 2);
}

static void expect_same(const Map *map, const size_t *values, size_t key_count) {
  size_t count = 0;
  for (size_t key = 0; key < key_count; key++) {
    size_t value = 0;
    assert_int_equal(map_get_index(map, key_of(key), &value), values[key] != 0);
    assert_int_equal(value, values[key]);
    count += values[key] != 0;
  }
  assert_int_equal(map->count, count);
  for (const MapEntry *entry = map->entries; count > 0; entry++, count--)
    assert_int_equal(entry->index, values[2 * entry->key.low + entry->key.high]);
}

TEST(a_map_holds_what_was_put_and_not_removed) {
  for (size_t seed = 0; seed < random_case_count(200); seed++) {
    Random random = {seed};
    size_t key_count = 1 + random_below(&random, seed % 10 ? 40 : MOST_KEYS);
    size_t values[MOST_KEYS] = {0}; // Zero for a key that is absent.
    Map map = {0};
    for (size_t step = 1; step < 10 * key_count; step++) {
      size_t key = random_below(&random, key_count);
      values[key] = random_chance(&random, 30) ? 0 : step;
      if (values[key])
        map_put_index(&map, key_of(key), step);
      else
        map_remove(&map, key_of(key));
      if (step % (1 + key_count / 10) == 0)
        expect_same(&map, values, key_count);
    }
    map_free(&map);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_map_holds_what_was_put_and_not_removed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
