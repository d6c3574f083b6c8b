/* A tree host, rooted at its centroid, with its isomorphic subtrees recognised. */
#ifndef CORE_HOST_TREE_H
#define CORE_HOST_TREE_H

#include "core/base/graph.h"

typedef struct {
  uint32_t parent;      /* NO_VERTEX at the root */
  uint32_t length;      /* of the edge to the parent */
  uint32_t size;        /* host nodes in the subtree */
  uint32_t shape;       /* the first node found with an isomorphic subtree */
  uint32_t head;        /* the top of its heavy path */
  uint32_t rank;        /* in `order` */
  uint32_t first_child; /* in `children` */
  uint32_t child_count;
  int64_t depth, height; /* the distance to the root, and to the farthest node below */
} tree_node;

typedef struct {
  uint32_t real_count; /* nodes from here on are ghosts, which no point may occupy */
  uint32_t count;
  tree_node *nodes;
  uint32_t *children; /* those of one node by size, with twins together */
  uint32_t *order;    /* breadth first */
} host_tree;

/* Ghost nodes, on edges of length 0, split the children of a node that has too many. */
bool host_tree_build(host_tree *tree, arena *memory, const graph *host, uint32_t max_children);

int64_t host_tree_distance(const host_tree *tree, uint32_t a, uint32_t b);

static inline const uint32_t *tree_children(const host_tree *tree, uint32_t v) {
  return tree->children + tree->nodes[v].first_child;
}

/* Whether two siblings can be exchanged. */
static inline bool tree_twins(const host_tree *tree, uint32_t a, uint32_t b) {
  return tree->nodes[a].shape == tree->nodes[b].shape &&
         tree->nodes[a].length == tree->nodes[b].length;
}

#endif
