#include "core/line/threshold.h"

#include "core/base/checking.h"

/* For a user's fraction of so many digits that a product would overflow. */
static int64_t cap_by_bisection(threshold t, int64_t distance) {
  int64_t low = 0;
  for (int64_t high = LARGEST_CAP; low < high;) {
    int64_t middle = high - (high - low) / 2;
    if (threshold_admits(t, (lowdist_ratio){middle, distance})) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

int64_t threshold_cap(threshold t, int64_t distance) {
  assert(t.ratio.num > 0 && t.ratio.den > 0 && distance > 0);
  if (t.ratio.num > INT64_MAX || t.ratio.den > INT64_MAX) {
    return cap_by_bisection(t, distance);
  }
  /* The largest cap with cap * den <= num * distance. Between integers, "below" is "at most 1
   * less". */
  lowdist_wide product = t.ratio.num * distance - t.strict;
  lowdist_wide cap =
      product <= INT64_MAX ? (int64_t)product / (int64_t)t.ratio.den : product / t.ratio.den;
  assert_costly(threshold_admits(t, (lowdist_ratio){cap, distance}) &&
                !threshold_admits(t, (lowdist_ratio){cap + 1, distance}));
  return (int64_t)MIN(cap, LARGEST_CAP);
}
