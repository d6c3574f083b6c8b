/* The host distances that a pair of points may have. All engines decide such a window. */
#ifndef CORE_HOST_WINDOW_H
#define CORE_HOST_WINDOW_H

#include "core/base/basics.h"
#include "core/base/ratio.h"

/* Host distance over graph distance, both as given, must be at least `low` and below `high`. */
typedef struct {
  lowdist_ratio low;
  lowdist_ratio high; /* none sets no limit */
  bool above_low;     /* `low` itself is ruled out */
} host_window;

/* The stretch at `scale` of a pair whose host distance over graph distance, as given, is `raw`. */
static inline lowdist_ratio host_stretch(lowdist_ratio scale, lowdist_ratio raw) {
  return (lowdist_ratio){scale.num * raw.num, scale.den * raw.den};
}

/* Rounds down, and no higher than UNREACHABLE. */
static inline int64_t window_quotient(lowdist_wide over, lowdist_wide under) {
  if (under != 1) {
    over = (over | under) >> 64 == 0 ? (uint64_t)over / (uint64_t)under : over / under;
  }
  return (int64_t)MIN(over, UNREACHABLE);
}

/* The least host distance allowed: low * distance rounded up, or with `above_low` the next whole
 * number above it. */
static inline int64_t window_least(const host_window *w, int64_t distance) {
  return window_quotient(w->low.num * distance + w->low.den - !w->above_low, w->low.den);
}

/* The largest whole number below high * distance. Needs a positive distance. */
static inline int64_t window_most(const host_window *w, int64_t distance) {
  return w->high.den == 0 ? UNREACHABLE : window_quotient(w->high.num * distance - 1, w->high.den);
}

static inline bool window_holds(const host_window *w, int64_t apart, int64_t distance) {
  return apart * w->low.den >= distance * w->low.num + w->above_low &&
         (w->high.den == 0 || apart * w->high.den < distance * w->high.num);
}

/* Exactly the embeddings at `scale` with a distortion below `goal`, if the goal is a distortion
 * that can occur. For a goal of too many digits the window is slightly wider. */
host_window window_at_scale(lowdist_ratio scale, lowdist_ratio goal);

/* With a free scale, the window that a distortion below `goal` leaves once some pair has a ratio of
 * at most `tightest` and some pair one of at least `widest`. It may be slightly too wide. */
host_window window_around(lowdist_ratio tightest, lowdist_ratio widest, lowdist_ratio goal);

#endif
