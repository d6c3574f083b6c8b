#include "server/base/quantity.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

const quantity_unit count_units[] = {{"", 1}, {0}};

const quantity_unit byte_units[] = {
    {"", 1},        {"B", 1},        {"K", 0x1p10}, {"KB", 0x1p10}, {"KiB", 0x1p10}, {"M", 0x1p20},
    {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30}, {"GB", 0x1p30}, {"GiB", 0x1p30}, {0}};

const quantity_unit duration_units[] = {{"", 1e3},   {"ms", 1},    {"s", 1e3}, {"m", 6e4},
                                        {"h", 36e5}, {"d", 864e5}, {0}};

bool quantity_read(span text, const quantity_unit *units, int64_t *value) {
  char copy[400], *suffix;
  text = span_trim(text);
  if (text.size == 0 || text.size >= sizeof copy || memchr(text.start, '\0', text.size)) {
    return false;
  }
  memcpy(copy, text.start, text.size);
  copy[text.size] = '\0';
  double number = strtod(copy, &suffix);
  /* strtod also takes signs, hex, "inf" and "nan". */
  if (suffix == copy || !(is_digit(copy[0]) || copy[0] == '.') || strpbrk(copy, "xX")) {
    return false;
  }
  for (; units->suffix != NULL; units++) {
    if (strcasecmp(suffix, units->suffix) == 0) {
      *value = (int64_t)fmin(ceil(number * units->factor), 0x1p62);
      return true;
    }
  }
  return false;
}
