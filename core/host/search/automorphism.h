/* Symmetries of a host that is no tree, such as a ring or a grid, sought when they would help. */
#ifndef CORE_HOST_SEARCH_AUTOMORPHISM_H
#define CORE_HOST_SEARCH_AUTOMORPHISM_H

#include "core/host/search/domains.h"

typedef struct {
  uint64_t *signature; /* a hash of each node's distances to all; 0 until needed */
  uint32_t *order;     /* the nodes mapped so far */
  uint32_t *image;     /* for each node, or NO_VERTEX */
  bool *taken;         /* whether a node is an image */
  unsigned misses;     /* failed attempts in a row; after too many it stops looking */
} automorphism_finder;

bool automorphism_finder_init(automorphism_finder *f, const host_instance *instance, arena *memory);

/* Removes from `set` images of `node` under automorphisms that move no placed point. It looks for
 * those in the point's domain, and may miss some. */
void automorphism_remove_orbit(automorphism_finder *f, domains *d, uint32_t point, uint32_t node,
                               uint64_t *set);

#endif
