/* The question that a search answers: is there a layout with distortion below, or at most, a ratio?
 * Places are integers, so it comes down to an integer cap for each pair. */
#ifndef CORE_LINE_THRESHOLD_H
#define CORE_LINE_THRESHOLD_H

#include "core/base/basics.h"
#include "core/base/ratio.h"

/* No layout that a search holds is this long, so a larger cap may be cut down to it. */
#define LARGEST_CAP (UNREACHABLE / 2)

typedef struct {
  lowdist_ratio ratio;
  bool strict; /* below, rather than at most */
} threshold;

typedef enum { SEARCH_PAUSED, SEARCH_FOUND, SEARCH_REFUTED, SEARCH_NO_MEMORY } verdict;

static inline threshold below(lowdist_ratio ratio) { return (threshold){ratio, true}; }
static inline threshold at_most(lowdist_ratio ratio) { return (threshold){ratio, false}; }

static inline bool threshold_admits(threshold t, lowdist_ratio distortion) {
  return lowdist_ratio_compare(distortion, t.ratio) < (t.strict ? 0 : 1);
}

/* Negative, zero or positive as a admits less than, the same as or more than b. */
static inline int threshold_compare(threshold a, threshold b) {
  int order = lowdist_ratio_compare(a.ratio, b.ratio);
  return order != 0 ? order : b.strict - a.strict;
}

/* How far apart two vertices at this positive distance may lie. */
int64_t threshold_cap(threshold t, int64_t distance);

#endif
