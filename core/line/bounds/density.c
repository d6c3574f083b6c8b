/* Local density, for the line and the cycle. At distortion d a ball of radius r lies within d * r
 * to either side of its centre. Each of its vertices but the leftmost lies at least its shortest
 * edge beyond the one before. So 2 * d * r is at least the sum of those edges less the largest.
 * With the way back from the last to the first, at most 2 * r, the layout is also a closed walk. */
#include "core/line/bounds/tolls.h"
#include "core/line/engine.h"

#define CENTRES 12

typedef struct {
  uint32_t *ball;
  uint32_t *nearest;  /* by vertex: its shortest edge */
  uint32_t *tolls;    /* by vertex, or NULL */
  uint32_t *behind;   /* scratch, with tolls */
  uint32_t next;      /* a promising centre: at first one of the highest degree */
  lowdist_ratio best; /* by tolls */
  unsigned tried;     /* centres */
} density;

static unsigned share(const engine *e, const bounds *now) {
  (void)now;
  /* Where peeling can run, it finds more. */
  bool peeled = e->subproblem->table.cells != NULL && subproblem_unrolls(e->subproblem) &&
                uses_engine(e->subproblem->tuning, ENGINE_PEEL);
  return peeled && subproblem_has_table(e->subproblem) ? 0 : 8;
}

static bool prepare(density *d, engine *e, meter *meter) {
  const graph *g = e->subproblem->graph;
  d->ball = ARENA_NEW(&e->memory, uint32_t, g->n);
  d->nearest = ARENA_NEW(&e->memory, uint32_t, g->n);
  d->tolls = walk_tolls(&e->memory, g, meter);
  d->behind = d->tolls != NULL ? ARENA_NEW(&e->memory, uint32_t, g->n) : NULL;
  d->best = (lowdist_ratio){0, 1};
  for (uint32_t v = 0; v < g->n && !e->memory.failed; v++) {
    d->nearest[v] = graph_nearest(g, v);
    if (graph_degree(g, v) > graph_degree(g, d->next)) {
      d->next = v;
    }
  }
  return !e->memory.failed;
}

/* A sum less its largest term. */
typedef struct {
  int64_t rest, largest;
} trimmed_sum;

static void add_term(trimmed_sum *sum, int64_t term) {
  sum->rest += MIN(term, sum->largest);
  sum->largest = MAX(term, sum->largest);
}

/* The neighbour of the centre behind which most of the ball lies. */
static uint32_t towards_mass(density *d, const shortest_paths *out, uint32_t count) {
  uint32_t heaviest = d->ball[count - 1];
  for (uint32_t i = 0; i < count; i++) {
    d->behind[d->ball[i]] = 1;
  }
  for (uint32_t i = count, most = 0; i-- > 1;) {
    uint32_t v = d->ball[i];
    const arc *back = out->graph->arcs + out->graph->first[v];
    while (out->distance[back->to] + back->length != out->distance[v]) {
      back++;
    }
    d->behind[back->to] += d->behind[v];
    if (back->to == d->ball[0] && d->behind[v] > most) {
      most = d->behind[v];
      heaviest = v;
    }
  }
  return heaviest;
}

static void explain(const density *d, subproblem *sub, uint32_t count, bool by_tolls,
                    lowdist_ratio bound) {
  evidence ball = subproblem_evidence(sub, EVIDENCE_BALL);
  for (uint32_t i = 0; i < count && ball.wanted; i++) {
    evidence_add(&ball, (evidence_item){.vertex = d->ball[i]});
  }
  if (ball.count > 0 && by_tolls) {
    set_toll_potentials(&ball, sub->graph);
  }
  subproblem_explain(sub, &ball, bound);
}

static void rate_balls(density *d, engine *e, distance_oracle *oracle, uint32_t centre) {
  shortest_paths *out = &oracle->sides[0];
  shortest_paths_start(out, centre);
  lowdist_ratio best = {0, 1};
  uint32_t best_count = 0;
  uint32_t count = 0;
  trimmed_sum steps = {0}, tolls = {0};
  bool by_tolls = false;
  for (uint32_t v = shortest_paths_next(out); v != NO_VERTEX; v = shortest_paths_next(out)) {
    d->ball[count++] = v;
    add_term(&steps, d->nearest[v]);
    add_term(&tolls, d->tolls != NULL ? d->tolls[v] : 0);
    int64_t across = 2 * out->distance[v];
    lowdist_ratio bound = {MAX(steps.rest, tolls.rest - across), across};
    if (bound.num * best.den > best.num * bound.den) {
      best = bound;
      best_count = count;
      by_tolls = bound.num > steps.rest;
    }
  }
  meter_spend(oracle->meter, out->ticks + count);
  d->next = NO_VERTEX;
  if (by_tolls && ratio_less(d->best, best)) {
    d->best = best;
    d->next = towards_mass(d, out, best_count);
    meter_spend(oracle->meter, 3 * (uint64_t)best_count);
  }
  /* Without lengths it may be rounded up. The ball holds a shortest path from the centre to each of
   * its vertices, and below a whole distortion k no edge of those spans more than k - 1. */
  if (subproblem_is_unit(e->subproblem)) {
    best = ratio_ceiling(best);
  }
  e->gained = subproblem_raise(e->subproblem, best, LOWDIST_REASON_DENSITY, d->ball, best_count);
  if (e->gained) {
    explain(d, e->subproblem, best_count, by_tolls, best);
  }
  note_firing(e->subproblem->tuning, FIRED_TOLLS, e->gained && by_tolls);
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  (void)ticks;
  density *d = e->state;
  if (d->tried == 0 && !prepare(d, e, oracle->meter)) {
    return TURN_FINISHED;
  }
  uint32_t spots[4];
  subproblem_hot_spots(e->subproblem, rng_next(&e->random), spots);
  spots[3] = rng_below(&e->random, e->subproblem->graph->n);
  rate_balls(d, e, oracle, d->next != NO_VERTEX ? d->next : spots[d->tried % 4]);
  return ++d->tried < CENTRES ? TURN_WORKED : TURN_FINISHED;
}

const engine_kind density_engine = {
    .id = ENGINE_DENSITY,
    .state_size = sizeof(density),
    .share = share,
    .turn = turn,
    .runs_before_table = true,
};
