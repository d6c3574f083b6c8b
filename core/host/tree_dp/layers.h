/* The layering tree of a connected graph. A cluster holds the vertices of one breadth-first layer
 * that are connected through that layer and later ones. Edges stay within a cluster or join it to
 * its parent, and each side of a tree edge is connected. So what falls apart when a few nearby
 * edges are cut can be told from their own clusters, without visiting the rest. */
#ifndef CORE_HOST_TREE_DP_LAYERS_H
#define CORE_HOST_TREE_DP_LAYERS_H

#include "core/base/graph.h"

typedef struct {
  uint32_t parent; /* has a lower number; the root, 0, is its own */
  uint32_t first_member;
  uint32_t size;     /* vertices in its subtree */
  uint32_t down, up; /* the longest walk in the tree that starts in that direction */
} cluster;

typedef struct {
  cluster *clusters;
  uint32_t *cluster_of, *next_member; /* for each vertex */
  uint32_t *central;                  /* the vertices, those that split the graph evenly first */
} layers;

bool layers_build(layers *l, arena *memory, const graph *g);

#endif
