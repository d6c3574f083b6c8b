/* Ways to bound the length of a layout by a sum over its vertices. For any set with v first,
 * `scale` times the length is at least `first[v]` plus the `further` of all others. */
#ifndef CORE_LINE_BOUNDS_WEIGHTS_H
#define CORE_LINE_BOUNDS_WEIGHTS_H

#include "core/line/bounds/ascent.h"

typedef struct {
  int64_t scale;
  int64_t *first, *further;
  int64_t *potential; /* from which a proof's checker gets as much */
  bool is_round;      /* the length counts the way back to v too, and tolls give the potentials */
} weights;

bool weights_init(weights *w, arena *memory, uint32_t n);

/* The oracle must have its table. */
void weigh_by_nearest(weights *w, distance_oracle *oracle);
void weigh_by_tolls(weights *w, const uint32_t *tolls, uint32_t n);
void weigh_by_ascent(weights *w, const ascent *a);

#endif
