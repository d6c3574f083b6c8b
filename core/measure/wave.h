/* Distances from one vertex to many, for lowdist_measure. Like the router, this shares nothing with
 * the solvers' shortest paths. */
#ifndef CORE_MEASURE_WAVE_H
#define CORE_MEASURE_WAVE_H

#include "core/base/arena.h"

typedef struct {
  int64_t distance;
  uint32_t vertex;
} crest;

typedef struct {
  arena *memory;
  meter *meter;
  const lowdist_edge *edges;
  uint32_t *first_end, *next_end; /* lists of edge ends: 2 * edge + side + 1, or 0 at the end */
  int64_t *distance;
  uint32_t *round_of, round; /* a distance counts in the round that wrote it */
  crest *heap;
  size_t count, capacity;
  bool broken; /* memory or the meter ran out */
} wave;

#define FOR_ENDS(end, w, vertex)                                                                   \
  for (uint32_t(end) = (w)->first_end[vertex]; (end) != 0; (end) = (w)->next_end[end])

static inline const lowdist_edge *wave_edge(const wave *w, uint32_t end) {
  return &w->edges[(end - 1) / 2];
}

static inline uint32_t wave_across(const wave *w, uint32_t end) {
  return end % 2 == 1 ? wave_edge(w, end)->v : wave_edge(w, end)->u;
}

bool wave_init(wave *w, arena *memory, const lowdist_graph *input, meter *meter);
void wave_start(wave *w, uint32_t source);
/* Takes the nearest vertex that is not yet settled. False if there is none. */
bool wave_settle(wave *w, crest *nearest);
/* Goes on from a settled vertex to its neighbours, except those marked in `closed` (or NULL). */
void wave_spread(wave *w, crest from, const bool *closed);
/* Spreads until it knows the distance to `target`, or a route no longer than `enough`. */
int64_t wave_reach(wave *w, uint32_t target, int64_t enough);

#endif
