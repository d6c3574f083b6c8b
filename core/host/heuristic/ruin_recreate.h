/* Improves a whole seating: lifts a few points around a long edge, and seats them again. */
#ifndef CORE_HOST_HEURISTIC_RUIN_RECREATE_H
#define CORE_HOST_HEURISTIC_RUIN_RECREATE_H

#include "core/host/heuristic/insertion.h"

typedef struct {
  seating *seating;
  double *worst;  /* for each point, at least its edges' largest host distance over length */
  int64_t *apart; /* scratch: the host distances along one point's arcs */
  bool *lifted;
} mending;

bool mending_init(mending *m, seating *s, arena *memory);
/* Takes up the seating as it stands. */
void mending_begin(mending *m);
void mending_try(mending *m);
/* The largest host distance over length: roughly, and exactly. */
double mending_widest(mending *m);
lowdist_ratio mending_widest_exactly(mending *m);

#endif
