/* The graph and the tree as the tree DP sees them: in one unit of length, and only nearby. */
#ifndef CORE_HOST_TREE_DP_SCALED_INPUT_H
#define CORE_HOST_TREE_DP_SCALED_INPUT_H

#include "core/host/instance.h"
#include "core/host/tree_dp/stack_alloc.h"

/* The most children of a node, so that a set of them and the node itself fit in a word. */
#define DP_MAX_CHILDREN 32

typedef struct {
  uint32_t count;
  uint32_t *vertices; /* roughly nearest first */
  int64_t *distances;
} dp_ball;

#define DP_TOO_MANY_DEPTHS UINT32_MAX

/* The depths of a subtree's nodes down to the longest cap, ascending. */
typedef struct {
  uint32_t count; /* or DP_TOO_MANY_DEPTHS, with none listed */
  int64_t depths[];
} dp_depth_list;

typedef struct {
  const graph *graph;
  host_tree tree;
  meter *meter;
  int64_t graph_unit, host_unit; /* factors on the lengths as given */
  int64_t *caps;                 /* for each arc, how far apart its ends may lie */
  int64_t longest_cap;
  int64_t horizon;       /* no larger distance is needed exactly */
  uint32_t *reverse_arc; /* for each arc its reverse */
  shortest_paths paths;
  stack_alloc cache;
  size_t cached_bytes, cache_room;
  const dp_ball **balls;
  const dp_depth_list **depth_lists;
} scaled_input;

/* False without memory, or if the common unit is too fine for 64 bits. */
bool scaled_input_init(scaled_input *input, const host_instance *instance, arena *memory);
void scaled_input_set_goal(scaled_input *input, const host_instance *instance, lowdist_ratio goal);

/* These are valid until the next call of either, and NULL without memory. */
const dp_ball *dp_ball_around(scaled_input *input, uint32_t vertex); /* up to the horizon */
const dp_depth_list *dp_depths_below(scaled_input *input, uint32_t node);

#endif
