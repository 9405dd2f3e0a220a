#include "monitor/log/stamp.h"

#include <string.h>

enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };

// Takes up to `most` digits, and says how many.
static int take_integer(Cell *cell, int most, int *value) {
  int count = 0;
  for (*value = 0; count < most && cell_starts_with_digit(*cell); count++) {
    *value = *value * 10 + (cell->bytes[0] - '0');
    *cell = cell_from(*cell, 1);
  }
  return count;
}

// Days since a fixed one, or -1 if there is no such date.
static int day_number(int year, int month, int day) {
  static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (month < 1 || month > 12 || day < 1 || day > lengths[month - 1] + (month == 2 && is_leap))
    return -1;
  day += year * 365 + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
  for (int past = 1; past < month; past++)
    day += lengths[past - 1] + (past == 2 && is_leap);
  return day;
}

static bool take_date(Cell *cell, int days[DATE_ORDERS]) {
  int first = 0, second = 0, third = 0, first_digits = take_integer(cell, 4, &first);
  if (!first_digits || !cell->length || !cell->bytes[0] || !strchr("-/.", cell->bytes[0]))
    return false;
  char separator[] = {cell->bytes[0], '\0'};
  bool year_first = first_digits == 4;
  if (!cell_take(cell, separator) || !take_integer(cell, 2, &second) ||
      !cell_take(cell, separator) ||
      take_integer(cell, year_first ? 2 : 4, &third) < (year_first ? 1 : 4))
    return false;
  days[DAY_FIRST] =
      year_first ? day_number(first, second, third) : day_number(third, second, first);
  days[MONTH_FIRST] =
      year_first || separator[0] == '.' ? days[DAY_FIRST] : day_number(third, first, second);
  return cell_take(cell, "t") || cell_take(cell, " ") || cell_take(cell, ", ") ||
         cell_take(cell, "_");
}

static Ticks take_fraction(Cell *cell) {
  Ticks places = 0;
  if (!cell_take(cell, ".") && !cell_take(cell, ","))
    return 0;
  for (int64_t weight = PLACES_PER_UNIT / 10; cell_starts_with_digit(*cell); weight /= 10) {
    places += (Ticks)weight * (cell->bytes[0] - '0');
    *cell = cell_from(*cell, 1);
  }
  return places;
}

// Without a date, 12:30 could be hours or minutes, and the hours may go past a day.
static bool take_time_of_day(Cell *cell, bool has_date, Ticks *places) {
  int hour = 0, minute = 0, second = 0;
  if (!take_integer(cell, has_date ? 2 : 5, &hour) || !cell_take(cell, ":") ||
      take_integer(cell, 2, &minute) != 2)
    return false;
  bool has_seconds = cell_take(cell, ":");
  if (has_seconds ? take_integer(cell, 2, &second) != 2 : !has_date)
    return false;
  *places = has_seconds ? take_fraction(cell) : 0;
  *cell = cell_trim(*cell);
  bool is_late = cell_take(cell, "pm"), has_half = is_late || cell_take(cell, "am");
  if ((has_half && (hour < 1 || hour > 12)) || (has_date && hour > 24) || minute > 59 ||
      second > 60)
    return false;
  hour = has_half ? hour % 12 + 12 * is_late : hour;
  *places += (hour * HOUR + minute * MINUTE + second) * PLACES_PER_UNIT;
  return true;
}

static bool take_zone(Cell *cell, Ticks *places) {
  *cell = cell_trim(*cell);
  bool is_named = cell_take(cell, "z") || cell_take(cell, "utc") || cell_take(cell, "gmt");
  int sign = cell_take(cell, "+") ? 1 : cell_take(cell, "-") ? -1 : 0, hours = 0, minutes = 0;
  if (!sign)
    return is_named;
  if (!take_integer(cell, 2, &hours))
    return false;
  cell_take(cell, ":");
  take_integer(cell, 2, &minutes);
  *places -= sign * (hours * HOUR + minutes * MINUTE) * PLACES_PER_UNIT;
  return true;
}

bool stamp_read(Cell cell, Stamp *stamp) {
  int days[DATE_ORDERS] = {0};
  Cell rest = cell;
  bool has_date = take_date(&rest, days);
  rest = has_date ? cell_trim(rest) : cell;
  Ticks places = 0;
  if (!take_time_of_day(&rest, has_date, &places))
    return false;
  bool has_zone = rest.length > 0;
  if (has_zone && (!take_zone(&rest, &places) || rest.length))
    return false;
  stamp->kind = !has_date ? STAMP_TIME_OF_DAY : has_zone ? STAMP_ZONED : STAMP_LOCAL;
  for (int order = 0; order < DATE_ORDERS; order++) {
    stamp->is_valid[order] = days[order] >= 0;
    stamp->places[order] = places + (Ticks)days[order] * DAY * PLACES_PER_UNIT;
  }
  return stamp->is_valid[DAY_FIRST] || stamp->is_valid[MONTH_FIRST];
}
