#include "core/tree/lengths/certificate.h"

#include <assert.h>
#include <math.h>

/* The weights are fractions, most often with small denominators, which this scale makes whole. */
#define SCALE (720720.0 * 3 * 5 * 32)
/* With it, and distances below 2^57, the sums fit 127 bits for up to 2^20 pairs. */
#define HEAVIEST 1e6
/* Where they are not whole, long weights go down and short ones up by this share. */
#define SAFETY 1e-9

static int64_t whole_weight(double weight, bool is_safe) {
  double scaled = weight * SCALE;
  if (is_safe) {
    return (int64_t)floor(scaled - SAFETY * fabs(scaled));
  }
  return (int64_t)(scaled + (scaled < 0 ? -0.5 : 0.5));
}

static bool check(const certificate *proof, const shape *tree, const uint32_t *order,
                  distance_matrix matrix, int64_t *scratch, bool is_safe, lowdist_ratio *bound) {
  int64_t *level = scratch,
          *load = scratch + tree->count; /* long weight less short, on the edge above */
  for (uint32_t i = 0; i < tree->count; i++) {
    uint32_t v = order[i];
    level[v] = i == 0 ? 0 : level[tree->parent[v]] + 1;
    load[v] = 0;
  }
  *bound = (lowdist_ratio){0, 0};
  for (const weighted_pair *pair = proof->pairs; pair < proof->pairs + proof->count; pair++) {
    assert(tree->point[pair->u] != NO_POINT && tree->point[pair->v] != NO_POINT);
    int64_t distance = matrix_entry(matrix, tree->point[pair->u], tree->point[pair->v]);
    if (!(fabs(pair->weight) <= HEAVIEST) || distance == 0) {
      return false;
    }
    int64_t weight = whole_weight(pair->weight, is_safe);
    *(weight > 0 ? &bound->num : &bound->den) +=
        (lowdist_wide)(weight > 0 ? weight : -weight) * distance;
    for (uint32_t u = pair->u, v = pair->v; u != v; u = tree->parent[u]) {
      if (level[u] < level[v]) {
        SWAP(uint32_t, u, v);
      }
      load[u] += weight;
    }
  }
  bool is_covered = bound->den > 0;
  for (uint32_t v = 0; v < tree->count; v++) {
    is_covered &= load[v] <= 0 || shape_is_tied(tree, v);
  }
  return is_covered;
}

lowdist_ratio certificate_bound(const certificate *proof, const shape *tree, const uint32_t *order,
                                distance_matrix matrix, int64_t *scratch) {
  lowdist_ratio bound;
  return check(proof, tree, order, matrix, scratch, false, &bound) ||
                 check(proof, tree, order, matrix, scratch, true, &bound)
             ? bound
             : (lowdist_ratio){1, 1};
}

void certificate_weights(const certificate *proof, const shape *tree, const uint32_t *order,
                         distance_matrix matrix, int64_t *scratch, int64_t *weights) {
  lowdist_ratio bound;
  bool is_safe = !check(proof, tree, order, matrix, scratch, false, &bound);
  for (uint32_t i = 0; i < proof->count; i++) {
    double weight = proof->pairs[i].weight;
    weights[i] = fabs(weight) <= HEAVIEST ? whole_weight(weight, is_safe) : 0;
  }
}
