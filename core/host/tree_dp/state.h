/* The questions of the tree DP, and their answers.
 *
 * A state asks for an embedding of a set of vertices below a node, from which depths are measured.
 * The set is known only by the edges that leave it; their inner ends are its pins. Every host path
 * out of the subtree passes the node and every graph path out of the set passes a pin, so the
 * outside sees of a vertex a only its profile: for each pin x, D(a, x) - depth(a). It can ask only
 * for a type t: that every vertex has depth(a) >= D(a, x) + t(x) for some pin x.
 *
 * For instance, a vertex b outside, at host distance h from the node, is contracted with no vertex
 * of the set exactly if the type t(x) = D(x, b) - h is met. */
#ifndef CORE_HOST_TREE_DP_STATE_H
#define CORE_HOST_TREE_DP_STATE_H

#include "core/host/tree_dp/stack_alloc.h"

typedef struct {
  uint32_t node;
  uint32_t size; /* of the set */
  uint32_t cut_count, pin_count, type_count;
  uint32_t *cuts;   /* arcs, ascending; none if the set is the whole graph */
  uint32_t *pins;   /* ascending; for the whole graph one vertex that is near the node */
  int64_t *lo, *hi; /* the depths allowed for each pin */
  int64_t *apart;   /* the distances of the pins, a row for each */
  int64_t *types;   /* a row for each */
} dp_state;

typedef struct dp_solution dp_solution;

struct dp_solution {
  const dp_solution *next; /* in the memo */
  uint32_t occupant;       /* of the node, or NO_VERTEX */
  uint32_t profile_count;
  int64_t *depths;            /* of the pins */
  int64_t *profiles;          /* every vertex's is at most one of these */
  const dp_solution *below[]; /* for each child; NULL if its subtree is empty */
};

bool dp_state_copy(dp_state *copy, const dp_state *state, stack_alloc *stack);

/* Whether every solution of the state meets the type anyway. */
bool dp_state_implies(const dp_state *state, const int64_t *type);
/* Whether a solution for the same set and shape of subtree is one of this state. */
bool dp_state_accepts(const dp_state *state, const dp_solution *solution);

/* `rows` holds `count` rows, none at most another, and a new one after them. Keeps the maximal
 * ones, and returns how many. */
uint32_t dp_keep_maximal(int64_t *rows, uint32_t count, uint32_t width);

#endif
