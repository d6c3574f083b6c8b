/* Held and Karp's potentials for a walk through a whole graph, of any size that has a table. Under
 * any potentials a walk through a set is at least as long as a sum over its vertices; better ones
 * only make that sum larger. docs/soundness.md has the proof. */
#ifndef CORE_LINE_BOUNDS_ASCENT_H
#define CORE_LINE_BOUNDS_ASCENT_H

#include "core/base/distance_oracle.h"
#include "core/base/sort.h"

/* A pair costs this times its distance, plus the potentials of both. */
#define ASCENT_SCALE 64

typedef struct {
  uint32_t n;
  int64_t *potential; /* the least is 0 */
  int64_t *joining;   /* the cost at which Prim's method joins each; the first has the highest */
  int64_t length;     /* what these two say of a walk through all, times the scale */

  uint32_t (*pairs)[2]; /* the few that the steps between two exact trees look at */
  size_t pair_count, pair_room;
  keyed *sorted;
  uint32_t *parent, *waiting;
  int32_t *excess; /* degree less 2 */
  double *push;    /* a running mean of that */
  double step;
  unsigned rounds_left;
} ascent;

/* Starts from potentials of 0. False without memory. */
bool ascent_init(ascent *a, arena *memory, distance_oracle *oracle);
/* Improves the potentials, mostly. Like the above it leaves nothing of use once the solve stops. */
void ascent_round(ascent *a, distance_oracle *oracle);

#endif
