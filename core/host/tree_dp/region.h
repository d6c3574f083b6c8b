/* What a state leaves to decide at its node. An edge whose ends are too deep to reach each other
 * over the node stays within one child; all others are loose. The set falls into atoms, which such
 * edges hold together, and only the near vertices, the pins and the ends of loose edges, need a
 * closer look. None of this costs more for a larger set. */
#ifndef CORE_HOST_TREE_DP_REGION_H
#define CORE_HOST_TREE_DP_REGION_H

#include "core/host/tree_dp/layers.h"
#include "core/host/tree_dp/scaled_input.h"
#include "core/host/tree_dp/state.h"

/* An arc that is loose, or leaves the set. */
typedef struct {
  uint32_t arc;
  uint32_t from, to; /* near vertices; `to` is NO_VERTEX outside the set */
} dp_link;

typedef struct {
  uint32_t size;
  int64_t reach; /* some vertex is at least this deep */
} dp_atom;

typedef struct {
  uint32_t near_count, link_count, atom_count;
  uint32_t *vertices; /* the near ones, ascending */
  uint32_t *pin_at;   /* for each pin of the state its place among them */
  uint32_t *atom_of;
  int64_t *lo;    /* for each near vertex its least depth */
  int64_t **rows; /* their distances to each other; NULL until needed: see dp_region_row */
  dp_link *links; /* ascending */
  dp_atom *atoms;
} dp_region;

/* A vertex met from the pins. */
typedef struct {
  uint64_t round;
  int64_t depth; /* a lower bound, unless it is beyond half the longest cap */
  bool queued, near;
} dp_mark;

/* Scratch for finding regions. */
typedef struct {
  scaled_input *input;
  layers layers;
  stack_alloc *scratch;
  uint32_t *anchor_rank; /* for each vertex its place in layers.central */
  uint64_t round;        /* counts the regions; an entry stamped with an earlier one is void */
  dp_mark *marks;        /* for each vertex */
  uint64_t *arc_round;   /* when an arc was last cut or loose */
  uint64_t *cluster_round;
  uint32_t *local; /* a vertex's index in the current list, if it is there */
  uint32_t *list, *queue;
  uint32_t *pieces, *sets; /* a piece is a vertex, or n plus a cluster that stands for a branch */
  int64_t *branch_start;   /* for each branch, the least depth of a vertex that leads into it */
  uint32_t *atom_of_set;
} dp_region_finder;

typedef enum { REGION_READY, REGION_IMPOSSIBLE, REGION_TOO_LARGE } dp_region_status;

bool dp_region_finder_init(dp_region_finder *finder, scaled_input *input, stack_alloc *scratch);

/* Without memory a region is too large. */
dp_region_status dp_region_find(dp_region *r, dp_region_finder *finder, const dp_state *state,
                                stack_alloc *stack);

/* The distances from one near vertex to all; any beyond the horizon may be given too low, but still
 * beyond it. A new row is kept on the stack. NULL without memory. */
const int64_t *dp_region_row(const dp_region *r, dp_region_finder *finder, uint32_t near,
                             stack_alloc *stack);

#endif
