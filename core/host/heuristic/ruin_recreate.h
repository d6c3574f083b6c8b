/* Improves a whole embedding: takes out a few points around a long edge, and inserts them again. */
#ifndef CORE_HOST_HEURISTIC_RUIN_RECREATE_H
#define CORE_HOST_HEURISTIC_RUIN_RECREATE_H

#include "core/host/heuristic/insertion.h"

typedef struct {
  insertion *insertion;
  double *worst;  /* for each point, at least its edges' largest host distance over length */
  int64_t *apart; /* scratch: the host distances along one point's arcs */
  bool *removed;  /* for each point, whether the current try moves it */
} ruin_recreate;

bool ruin_recreate_init(ruin_recreate *rr, insertion *ins, arena *memory);
/* Takes up the embedding as it stands. */
void ruin_recreate_begin(ruin_recreate *rr);
void ruin_recreate_try(ruin_recreate *rr);
/* The largest host distance over length: roughly, and exactly. */
double ruin_recreate_widest(ruin_recreate *rr);
lowdist_ratio ruin_recreate_widest_exactly(ruin_recreate *rr);

#endif
