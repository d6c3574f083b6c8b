/* Turns a coordinate into a layout. The band is the unplaced vertices whose coordinate is within a
 * given width of the lowest unplaced one. The walk always goes on to the nearest vertex in the
 * band, so it crosses the graph's width again and again. */
#ifndef CORE_LINE_HEURISTIC_BAND_WALK_H
#define CORE_LINE_HEURISTIC_BAND_WALK_H

#include "core/base/sort.h"
#include "core/line/layout.h"

/* Takes the vertices just as they are sorted. */
#define NO_BAND (-1.0)

typedef struct {
  keyed *sorted;
  uint32_t *rank; /* in `sorted`; NO_VERTEX once placed */
  layout result;
  bool closed;
  bool rising; /* the last step went to a higher number */
  /* May be NULL. Its gaps serve as steps between its neighbours, which saves their searches. */
  const layout *known;
  uint32_t *follower; /* in `known` */
  uint64_t allowance; /* ticks; a walk that falls behind this pace is given up */
} band_walk;

bool band_walk_init(band_walk *w, arena *memory, uint32_t n, bool closed);
/* Fills and rates the result. False if it was given up. */
bool band_walk_run(band_walk *w, distance_oracle *oracle, const double *x, double band);

#endif
