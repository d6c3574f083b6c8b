/* Floyd and Warshall's method, for the oracles. */
#ifndef TESTS_ALL_DISTANCES_H
#define TESTS_ALL_DISTANCES_H

#include "core/lowdist.h"

#define ALL_DISTANCES_MAX 40
/* The distance of two components. */
#define APART (INT64_C(1) << 50)

typedef int64_t all_distances[ALL_DISTANCES_MAX][ALL_DISTANCES_MAX];

void all_distances_fill(all_distances d, const lowdist_graph *g);

#endif
