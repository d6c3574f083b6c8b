/* Local density, for the line and the cycle. At distortion d a ball of radius r lies within d * r
 * to either side of its centre. Each of its vertices but the leftmost lies at least its shortest
 * edge beyond the one before. So 2 * d * r is at least the sum of those edges less the largest. */
#include "core/line/engine.h"

#define CENTRES 12

typedef struct {
  uint32_t *ball;
  uint32_t *nearest; /* by vertex: its shortest edge */
  uint32_t hub;      /* a vertex of the highest degree */
  unsigned tried;    /* centres */
} density;

static unsigned share(const engine *e, const bounds *now) {
  (void)now;
  /* Where peeling can run, it finds more. */
  bool peeled = e->subproblem->table.cells != NULL && subproblem_unrolls(e->subproblem) &&
                uses_engine(e->subproblem->tuning, ENGINE_PEEL);
  return peeled && subproblem_has_table(e->subproblem) ? 0 : 8;
}

static bool prepare(density *d, engine *e) {
  const graph *g = e->subproblem->graph;
  d->ball = ARENA_NEW(&e->memory, uint32_t, g->n);
  d->nearest = ARENA_NEW(&e->memory, uint32_t, g->n);
  for (uint32_t v = 0; v < g->n && !e->memory.failed; v++) {
    d->nearest[v] = graph_nearest(g, v);
    if (graph_degree(g, v) > graph_degree(g, d->hub)) {
      d->hub = v;
    }
  }
  return !e->memory.failed;
}

static void rate_balls(density *d, engine *e, distance_oracle *oracle, uint32_t centre) {
  shortest_paths *out = &oracle->sides[0];
  shortest_paths_start(out, centre);
  lowdist_ratio best = {0, 1};
  uint32_t best_count = 0;
  uint32_t count = 0;
  int64_t steps = 0;
  int64_t largest = 0;
  for (uint32_t v = shortest_paths_next(out); v != NO_VERTEX; v = shortest_paths_next(out)) {
    d->ball[count++] = v;
    steps += d->nearest[v];
    largest = MAX(largest, d->nearest[v]);
    lowdist_ratio bound = {steps - largest, 2 * out->distance[v]};
    if (bound.num * best.den > best.num * bound.den) {
      best = bound;
      best_count = count;
    }
  }
  meter_spend(oracle->meter, out->ticks + count);
  /* Without lengths it may be rounded up. The ball holds a shortest path from the centre to each of
   * its vertices, and below a whole distortion k no edge of those spans more than k - 1. */
  if (subproblem_is_unit(e->subproblem)) {
    best = ratio_ceiling(best);
  }
  e->gained = subproblem_raise(e->subproblem, best, LOWDIST_REASON_DENSITY, d->ball, best_count);
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  (void)ticks;
  density *d = e->state;
  if (d->tried == 0 && !prepare(d, e)) {
    return TURN_FINISHED;
  }
  uint32_t spots[4];
  subproblem_hot_spots(e->subproblem, rng_next(&e->random), spots);
  spots[3] = rng_below(&e->random, e->subproblem->graph->n);
  rate_balls(d, e, oracle, d->tried == 0 ? d->hub : spots[d->tried % 4]);
  return ++d->tried < CENTRES ? TURN_WORKED : TURN_FINISHED;
}

const engine_kind density_engine = {
    .id = ENGINE_DENSITY,
    .state_size = sizeof(density),
    .share = share,
    .turn = turn,
    .runs_before_table = true,
};
