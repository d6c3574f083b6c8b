/* Distances of single pairs for lowdist_measure, by Dijkstra's algorithm from both ends. On purpose
 * this shares nothing with the solvers' shortest paths, so that one mistake cannot both make a
 * wrong embedding and approve it. */
#ifndef CORE_MEASURE_BIDIRECTIONAL_H
#define CORE_MEASURE_BIDIRECTIONAL_H

#include "core/base/arena.h"

typedef struct bidirectional bidirectional;

/* NULL without memory. */
bidirectional *bidirectional_new(arena *memory, const lowdist_graph *input, meter *meter);

/* Finds the distance of two connected vertices. It may stop early at the length of any route no
 * longer than `enough`. Negative if memory or the meter ran out. */
int64_t bidirectional_distance(bidirectional *b, uint32_t from, uint32_t to, int64_t enough);

/* The same, for a series of calls of which each starts where the last one ended. */
int64_t bidirectional_tour_step(bidirectional *b, uint32_t from, uint32_t to, int64_t enough);

/* Starts to fetch what is needed for a stop that comes soon, and for one that comes later. */
void bidirectional_prefetch(const bidirectional *b, uint32_t soon, uint32_t later);

#endif
