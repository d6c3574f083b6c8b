/* The input as components, the best tree of each, and their way to the board. */
#ifndef CORE_TREE_FOREST_H
#define CORE_TREE_FOREST_H

#include "core/base/ratio.h"
#include "core/portfolio/board.h"
#include "core/portfolio/tuning.h"
#include "core/tree/metric.h"
#include "core/tree/rooted_tree.h"

/* The units that a tree's shortest distance should have. Rounding each edge of a long path up then
 * stays far within the tolerance. */
#define TREE_FINENESS 100000000
/* Checking a tree with extra nodes against a sparse graph takes a search from every point. */
#define MOST_TABULATED_SPARSE 2000

typedef struct evidence evidence;

typedef struct {
  uint32_t n;
  const uint32_t *members; /* its points, by their numbers in the whole graph */
  rooted_tree best;
  lowdist_ratio distortion; /* of `best`; none until there is one */
} forest_component;

typedef struct {
  board *board;
  solver_tuning tuning;
  arena memory;
  graph graph;                    /* of all points */
  uint32_t *point_of;             /* by vertex */
  uint32_t *vertex_of, *index_of; /* by point: its first vertex, and its number in its component */
  forest_component *components;
  uint32_t component_count;
  /* The length in a tree of 1 in the graph. It is a power of ten, and leaves room for trees that
   * are several times as deep as the graph. */
  int64_t unit;
  int64_t reach; /* no point is farther from the first of its component; at least 1 */

  pthread_mutex_t lock; /* for the components' trees, and the rest */
  evidence *evidence;   /* NULL unless a proof is wanted */
  lowdist_embedding embedding;
  lowdist_edge *edges;
  uint32_t *node_of, *listed; /* scratch */
  int64_t *depth;
} forest;

/* `fineness` is how many units the shortest distance should have. Free the forest whatever this
 * returns. */
lowdist_status forest_init(forest *f, board *b, solver_tuning tuning, meter *meter,
                           int64_t fineness);
void forest_free(forest *f);

/* A component's own graph, without a table. False without memory. */
bool forest_metric(const forest *f, const forest_component *component, arena *memory, metric *m);

/* Keeps a tree that contracts nothing, has only printable lengths and is no deeper than half of
 * LOWDIST_MAX_DEPTH, if it is better than the component's, or with `if_equal` as good. Returns
 * whether. */
bool forest_keep(forest *f, forest_component *component, const rooted_tree *tree,
                 lowdist_ratio distortion, bool if_equal);
/* Joins the components' trees under a new root, which is equally far above the deepest node of
 * each, and hands that to the board. Each must have a tree. Linear in the whole input. */
void forest_publish(forest *f);
/* A bound that some points of a component force. */
void forest_raise(forest *f, const forest_component *component, lowdist_ratio bound,
                  lowdist_reason reason, const uint32_t *points, uint32_t count);

#endif
