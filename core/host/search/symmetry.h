/* Once a point has failed on a node, so have its twins on every node that looks the same. */
#ifndef CORE_HOST_SEARCH_SYMMETRY_H
#define CORE_HOST_SEARCH_SYMMETRY_H

#include "core/host/search/automorphism.h"

typedef struct {
  uint32_t *orbit;            /* tree host: the same for nodes that an automorphism exchanges */
  uint32_t *load;             /* tree host: the placed points in each subtree */
  uint32_t *next_twin;        /* cycles of points; NO_VERTEX until first needed */
  uint32_t *length_to;        /* scratch, zero between uses */
  uint64_t *others;           /* scratch: all nodes but those being ruled out */
  automorphism_finder finder; /* for any other host */
} host_symmetry;

bool host_symmetry_init(host_symmetry *s, const host_instance *instance, arena *memory);
/* Notes that a point has come to a node (+1) or left it (-1). */
void host_symmetry_occupy(host_symmetry *s, const domains *d, uint32_t node, int change);
/* Rules out `node` for an open point, with all that follows by symmetry. The caller has shown that
 * no embedding extends the placed points in this way. False if a point is left without a node. */
bool host_symmetry_refute(host_symmetry *s, domains *d, uint32_t point, uint32_t node);

#endif
