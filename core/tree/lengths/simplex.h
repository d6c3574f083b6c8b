/* The best lengths for a fixed shape, by the dual simplex method.
 *
 * For a given distortion d the lengths x must keep x >= 0 and D <= T <= d D for all pairs, where T
 * is the sum along the pair's path. The method holds as many of these tight as there are nodes, and
 * brings in the most violated one, while it minimises a positive cost of the lengths. If that one
 * cannot come in, its row is a certificate against d; d rises to that certificate's bound, and the
 * same basis goes on. So d only rises, and a solve can stop as soon as it passes a goal.
 *
 * As d is no variable, the matrix holds only 0, 1 and -1, and its inverse small fractions, however
 * far apart the distances are. */
#ifndef CORE_TREE_LENGTHS_SIMPLEX_H
#define CORE_TREE_LENGTHS_SIMPLEX_H

#include "core/base/random.h"
#include "core/tree/lengths/certificate.h"

/* x[u] >= 0 with sign 0, T(u,v) >= D with 1, and T(u,v) <= d D with -1. */
typedef struct {
  uint32_t u, v;
  int32_t sign;
} constraint;

typedef struct {
  constraint which;
  double price;
} priced_constraint;

/* A shape with its state in the method. The root's length stays 0. */
typedef struct {
  shape tree;
  double distortion;
  uint32_t stride;
  double *inverse; /* a row for each node, and a column for each tight constraint */
  constraint *tight;
  double *price; /* by column: the dual solution */
  double *slope; /* by node: how its length moves with the distortion */
} basis;

/* What a solve works in. */
typedef struct {
  distance_matrix matrix;
  double tolerance;  /* by what share of its distance a pair may miss its limits */
  certificate proof; /* that raised the distortion last; no pairs if it never rose */
  /* Of the shape that was solved last: its nodes depth first, and where each stands in that. */
  uint32_t *order, *rank;
  uint32_t point_count;
  uint32_t *occupied; /* the nodes with a point, in that order */
  uint32_t *join;     /* where each of those meets the one before */
  double *wanted;     /* their distances: row i has those to the ones before, padded with NaN */
  double noise;       /* what rounding may add to a distance in the tree */
  double *depth, *point_depth, *meeting, *row;
  uint32_t *scratch;
  int64_t *check_scratch;
  constraint *waiting;
  weighted_pair *spare_pairs;
  priced_constraint *saved;
} simplex;

/* With room for so many nodes, and points among them. Check the arena. */
basis basis_new(arena *memory, uint32_t nodes);
simplex simplex_new(arena *memory, uint32_t nodes, uint32_t points, distance_matrix matrix);

/* Starts on b->tree with all lengths 0. The costs are by node, and above 0; NULL draws them. */
void basis_start(basis *b, double distortion, const double *costs, rng *random);
/* Hangs a point from the edge above `below`, by two new nodes: the fork, and then its leaf. The
 * prices stay valid, so solving goes on from where the parent ended. */
void basis_insert(basis *child, const basis *parent, uint32_t point, uint32_t below, rng *random);

typedef enum {
  SIMPLEX_FITS, /* the lengths are the cheapest with the least distortion, from that at the start up
                 */
  SIMPLEX_PASSED,  /* the distortion has reached the goal */
  SIMPLEX_STOPPED, /* by the meter, or stalled by rounding */
} simplex_outcome;

simplex_outcome simplex_solve(simplex *s, basis *b, double goal, meter *meter);

/* The exact bound that the last certificate gives for the shape that was solved last. */
static inline lowdist_ratio simplex_bound(simplex *s, const basis *b) {
  return certificate_bound(&s->proof, &b->tree, s->order, s->matrix, s->check_scratch);
}

static inline void simplex_weights(simplex *s, const basis *b, int64_t *weights) {
  certificate_weights(&s->proof, &b->tree, s->order, s->matrix, s->check_scratch, weights);
}

#endif
