/* The proof that a shape needs some distortion, whatever its lengths.
 *
 * It puts weights on some pairs of points, each either "long" or "short", so that every edge lies
 * on the paths of at least as much short weight as long weight. With T the distance in the tree and
 * d its distortion, and as no length is negative,
 *
 *   sum of long weight * D  <=  sum of long weight * T  <=  sum of short weight * T
 *                           <=  d * sum of short weight * D.
 *
 * So d is at least the first sum over the last. This holds in every tree that has the same shape on
 * the points of those pairs, since other points only divide edges or add edges that no pair uses.
 * An edge that is tied to length 0 adds to no sum, and may bear any weights.
 */
#ifndef CORE_TREE_LENGTHS_CERTIFICATE_H
#define CORE_TREE_LENGTHS_CERTIFICATE_H

#include "core/tree/lengths/shape.h"

typedef struct {
  uint32_t u, v; /* nodes */
  double weight; /* above 0 for a long pair, and below for a short one */
} weighted_pair;

typedef struct {
  weighted_pair *pairs;
  uint32_t count;
} certificate;

/* Rounds the weights to integers and checks the above in integers. Returns the bound, not in lowest
 * terms, or 1 if the check fails. `matrix` must hold true distances, `order` lists the nodes with
 * parents first, and `scratch` has room for two numbers a node. */
lowdist_ratio certificate_bound(const certificate *proof, const shape *tree, const uint32_t *order,
                                distance_matrix matrix, int64_t *scratch);
/* Stores the integers that such a bound rests on, one for each pair. They are below 2^49. */
void certificate_weights(const certificate *proof, const shape *tree, const uint32_t *order,
                         distance_matrix matrix, int64_t *scratch, int64_t *weights);

#endif
