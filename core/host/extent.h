/* Diameters, from as few searches as will do. */
#ifndef CORE_HOST_EXTENT_H
#define CORE_HOST_EXTENT_H

#include "core/base/graph.h"

/* What is known of the largest distance within a component. */
typedef struct {
  uint32_t ends[2];
  int64_t apart;   /* the distance of the ends */
  int64_t at_most; /* no distance is larger */
} extent;

/* Exact for a tree, and for any graph that `ticks` suffice for. False without memory. */
bool extent_find(extent *e, const graph *g, meter *meter, uint64_t ticks);

#endif
