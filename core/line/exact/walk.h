/* Of any unplaced members one comes last, and by its deadline a walk from the last vertex must have
 * visited them all: skipping other vertices only shortens a walk. */
#ifndef CORE_LINE_EXACT_WALK_H
#define CORE_LINE_EXACT_WALK_H

#include "core/line/exact/nogoods.h"

typedef struct {
  const sample *sample;
  int32_t *cost; /* the distances times 2^up or, rounded down, over 2^down */
  unsigned up, down;
  int32_t potential[SAMPLE_MAX]; /* kept from call to call, since the sets are alike */
  int32_t *matrix;               /* scratch */

  uint64_t ticks;
} walk_bound;

bool walk_bound_init(walk_bound *w, arena *memory, const sample *s);
/* Before its first use: makes the potentials short enough to write down. */
void walk_bound_coarsen(walk_bound *w);

/* `urgent` lists the `count` unplaced members by rising slack. If some first few cannot all be
 * reached in time, returns how many, and stores for each a lower bound, above its slack, on its
 * offset if it is the last of them. Otherwise returns 0. */
unsigned walk_overload(walk_bound *w, const search_state *state, const uint8_t *urgent,
                       unsigned count, int64_t *finish);

#endif
