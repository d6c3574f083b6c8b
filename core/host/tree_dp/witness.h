/* For the checking build: whether a failure of the tree DP is refuted by the witness. */
#ifndef CORE_HOST_TREE_DP_WITNESS_H
#define CORE_HOST_TREE_DP_WITNESS_H

#include "core/host/tree_dp/scaled_input.h"
#include "core/host/tree_dp/state.h"

typedef struct {
  const scaled_input *input;
  const uint32_t *node_of; /* for each vertex */
  uint32_t *load;          /* for each node, the vertices in its subtree */
  bool *inside;            /* scratch, for each vertex */
  int64_t *asked;          /* likewise */
  shortest_paths paths;
} dp_witness;

bool dp_witness_init(dp_witness *w, const scaled_input *input, const uint32_t *node_of,
                     arena *memory);

/* Whether the witness, below some node of the state's shape, is a solution of the state. It must
 * keep every edge within its cap. NULL solves nothing. */
bool dp_witness_solves(dp_witness *w, const dp_state *state);

#endif
