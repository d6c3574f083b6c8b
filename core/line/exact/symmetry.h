/* Orders that may be assumed, because every layout has an equally good one that obeys them. */
#ifndef CORE_LINE_EXACT_SYMMETRY_H
#define CORE_LINE_EXACT_SYMMETRY_H

#include "core/base/random.h"
#include "core/line/exact/caps.h"

typedef struct {
  unsigned left, right; /* equal for no pair */
} pair;

typedef struct {
  caps *caps;
  bits twins[SAMPLE_MAX]; /* for each member its next lower twin, as a set of at most one */
  bool has_twins;
  pair mirror;                 /* the order that is assumed in order to exclude mirror images */
  uint8_t crowded[SAMPLE_MAX]; /* of sample_rank_by_crowding */
  rng random;
  int64_t *trial; /* scratch caps */
  float *weights; /* by pair: what it counts to lower its cap by 1 */
} symmetry;

/* Twins, which have the same distances to all others, can trade places. So they may be taken to
 * stand in index order. */
bool symmetry_init(symmetry *s, arena *memory, caps *c, bool finds_twins, unsigned variant);

/* Makes a pair the one to beat, unless its two members are equal. */
void symmetry_prefer(symmetry *s, pair order);

/* A layout can be mirrored, so one pair may be taken to stand either way. Assumes in the caps the
 * order that lowers them most: it often fixes hundreds of others. False if that is impossible. */
bool symmetry_break_mirror(symmetry *s, uint64_t extra_ticks, meter *meter);

#endif
