/* The annealer's own copy of a layout, and the windows of it that are worth changing. */
#ifndef CORE_LINE_HEURISTIC_DRAFT_H
#define CORE_LINE_HEURISTIC_DRAFT_H

#include "core/line/heuristic/chain.h"
#include "core/line/heuristic/watched.h"
#include "core/line/subproblem.h"

#define LARGEST_WINDOW 12000

/* Ranks `from` to `to` - 1, of which those from `begin` to `end` - 1 may move. */
typedef struct {
  uint32_t from, begin, end, to;
  bool whole;
} window;

typedef struct {
  subproblem *subproblem;
  watched edges;
  layout base;    /* its places are right only after draft_load and draft_offer */
  int64_t *steps; /* by rank: the distance to the next */
  uint32_t *rank;
  uint32_t next_rank; /* where the look for a further window goes on */
  uint32_t origin;    /* the rank that stands for the loaded chain's rank 0 */
  bool changed;
} draft;

bool draft_init(draft *d, arena *memory, subproblem *sub);
/* Starts from the subproblem's best layout. A cycle is opened at a random place. */
void draft_load(draft *d, rng *random, meter *meter);
/* Rates the draft, and returns whether the subproblem has kept it. */
bool draft_offer(draft *d, meter *meter);

static inline window draft_whole(const draft *d) {
  return (window){0, 0, d->subproblem->graph->n, d->subproblem->graph->n, true};
}

/* How many ranks the worst edge passes over. */
uint32_t draft_worst_span(const draft *d);
/* A window around the next edge that is nearly as stretched as the worst, if there is one. */
bool draft_next_window(draft *d, rng *random, meter *meter, window *w);

/* False without memory. */
bool draft_to_chain(draft *d, chain *c, arena *memory, distance_oracle *oracle, window w);
/* Takes over an order of the chain that was loaded last. */
void draft_from_chain(draft *d, const chain *c, const uint32_t *at);

#endif
