/* The solvers' shorthand for the fractions of lowdist.h. "None" is above every number. */
#ifndef CORE_BASE_RATIO_H
#define CORE_BASE_RATIO_H

#include "core/lowdist.h"

#define RATIO_NONE ((lowdist_ratio){1, 0})

static inline bool ratio_less(lowdist_ratio a, lowdist_ratio b) {
  return lowdist_ratio_compare(a, b) < 0;
}

static inline lowdist_ratio ratio_min(lowdist_ratio a, lowdist_ratio b) {
  return ratio_less(b, a) ? b : a;
}

static inline lowdist_ratio ratio_ceiling(lowdist_ratio a) {
  return a.den != 0 ? (lowdist_ratio){(a.num + a.den - 1) / a.den, 1} : a;
}

static inline lowdist_ratio ratio_inverse(lowdist_ratio a) { return (lowdist_ratio){a.den, a.num}; }

#endif
