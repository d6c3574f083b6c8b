#include "core/host/window.h"

#include "core/base/checking.h"

/* Two such numbers, or one and a distance, can be multiplied. */
#define SHORT_BITS 62

/* Cuts both parts to about SHORT_BITS bits, rounding the ratio in the direction asked for. */
static lowdist_ratio shorten(lowdist_ratio r, bool upward) {
  int shift = 0;
  while ((r.num | r.den) >> (SHORT_BITS + shift) != 0) {
    shift++;
  }
  if (shift == 0) {
    return r;
  }
  lowdist_ratio shorter = {(r.num >> shift) + upward, (r.den >> shift) + !upward};
  assert_costly(upward ? !ratio_less(shorter, r) : !ratio_less(r, shorter));
  return shorter;
}

static lowdist_ratio rounded_product(lowdist_ratio a, lowdist_ratio b, bool upward) {
  a = shorten(a, upward);
  b = shorten(b, upward);
  return shorten((lowdist_ratio){a.num * b.num, a.den * b.den}, upward);
}

host_window window_at_scale(lowdist_ratio scale, lowdist_ratio goal) {
  host_window w = {.low = ratio_inverse(scale), .high = RATIO_NONE};
  if (goal.den != 0) {
    w.high = lowdist_ratio_multiply(goal, w.low, &w.high) ? shorten(w.high, true)
                                                          : rounded_product(goal, w.low, true);
  }
  return w;
}

/* The largest ratio must stay below `goal` times the least. So every ratio is above widest / goal
 * and below tightest * goal. Both ends are rounded outward, which loses no embedding. */
host_window window_around(lowdist_ratio tightest, lowdist_ratio widest, lowdist_ratio goal) {
  if (goal.den == 0) {
    return (host_window){{0, 1}, RATIO_NONE, true};
  }
  return (host_window){rounded_product(widest, ratio_inverse(goal), false),
                       rounded_product(tightest, goal, true), true};
}
