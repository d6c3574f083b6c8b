/* Searches for a loop with a high bound (polygon.h). It starts from a long cycle, reroutes parts of
 * that while the bound hardly falls, and starts anew when it has long stood still. */
#include "core/base/long_cycle.h"
#include "core/tree/evidence.h"
#include "core/tree/loops/reroute.h"
#include "core/tree/loops/steps.h"

#include <string.h>

/* While searching, a loop is cut into so many arcs. Without a table each costs a search. */
#define ARCS_BY_TABLE 48
#define ARCS_BY_SEARCH 12
/* A fine cut for the bound itself gets about this much work. */
#define PROOF_TICKS 150000000
/* The first waits for the work of so many walks over the steps. */
#define FIRST_PROOF_WALKS 100
/* The search over shapes soon settles fewer points than this. */
#define FEW_POINTS 20
/* A rough bound varies with where the cuts fall, so a loop may lose this much and stay. */
#define LEEWAY 0.97
#define LEAST_PATIENCE 20
#define MOST_PATIENCE 200

typedef struct {
  tree_instance *instance;
  arena *memory;
  rng random;
  graph steps;
  cycle_finder finder;
  polygon polygon;
  rerouter router;
  loop current, trial, spare;
  uint32_t *named;
  bool *is_named;
  double score;  /* the current loop's rough bound */
  double peak;   /* the highest since the last start */
  double proved; /* the highest rough bound of a loop that was given a fine cut */
  unsigned idle, patience, fruitless_starts;
  uint64_t proof_ticks, search_ticks;
} loops;

static double share(const tree_instance *instance) {
  const metric *m = &instance->metric;
  if (m->n < 4) {
    return 0;
  }
  return m->n < FEW_POINTS ? 0.1 : 0.6;
}

static double urgency(const void *self) {
  const loops *l = self;
  return MAX(0.15, 1 / (1 + l->fruitless_starts / 64.0));
}

static loop loop_new(arena *memory, uint32_t n) {
  return (loop){0, ARENA_NEW(memory, uint32_t, n), ARENA_NEW(memory, uint32_t, n)};
}

static void *create(tree_instance *instance, arena *memory, rng random) {
  loops *l = ARENA_NEW(memory, loops, 1);
  if (l == NULL) {
    return NULL;
  }
  uint32_t n = instance->metric.n;
  *l = (loops){.instance = instance,
               .memory = memory,
               .random = random,
               .current = loop_new(memory, n),
               .trial = loop_new(memory, n),
               .spare = loop_new(memory, n),
               .named = ARENA_NEW(memory, uint32_t, n),
               .is_named = ARENA_NEW(memory, bool, n),
               .patience = LEAST_PATIENCE};
  return polygon_init(&l->polygon, memory, &instance->metric) ? l : NULL;
}

static bool prepare(loops *l, meter *meter) {
  const metric *m = &l->instance->metric;
  const tree_instance *instance = l->instance;
  if (!choose_steps(&l->steps, l->memory, m, meter) ||
      (instance->focus != NULL &&
       !keep_steps_among(&l->steps, l->memory, instance->focus, instance->focus_count))) {
    return false;
  }
  l->router = rerouter_new(l->memory, m, &l->steps, &l->polygon.paths);
  return cycle_finder_init(&l->finder, l->memory, &l->steps);
}

static void publish(loops *l, price bound) {
  uint32_t count = 0;
  for (const uint32_t *p = l->current.points; p < l->current.points + l->current.count; p++) {
    if (!l->is_named[*p]) {
      l->is_named[*p] = true;
      l->named[count++] = *p;
    }
  }
  for (uint32_t i = 0; i < count; i++) {
    l->is_named[l->named[i]] = false;
  }
  if (ratio_less(instance_lower(l->instance), (lowdist_ratio){bound.num, bound.den})) {
    l->fruitless_starts = 0;
  }
  if (bound.num > bound.den) {
    keep_loop(l->instance, (lowdist_ratio){bound.num, bound.den}, l->current.points,
              l->current.count, l->instance->metric.is_exact ? 0 : l->polygon.arc_count);
    instance_raise(l->instance, (lowdist_ratio){bound.num, bound.den}, LOWDIST_REASON_CYCLE,
                   l->named, count);
  }
}

/* Gives the current loop a fine cut, with exact distances. */
static void prove(loops *l, meter *meter) {
  const metric *m = &l->instance->metric;
  uint64_t began = meter->ticks;
  uint64_t ticks = MIN(PROOF_TICKS, l->search_ticks / 2);
  uint64_t arcs =
      m->is_exact ? MOST_ARCS : ticks / MAX(l->polygon.paths.ticks, pass_ticks(&m->graph));
  arcs = MIN(MAX(arcs, 2 * ARCS_BY_SEARCH), MOST_ARCS);
  l->proved = l->score;
  publish(l, polygon_bound(&l->polygon, &l->current, (uint32_t)arcs, m->is_exact, meter));
  l->proof_ticks += meter->ticks - began;
}

/* Takes the trial loop if it is as good. */
static void judge(loops *l, meter *meter) {
  const metric *m = &l->instance->metric;
  uint32_t arcs = m->table != NULL ? ARCS_BY_TABLE : ARCS_BY_SEARCH;
  price bound = polygon_bound(&l->polygon, &l->trial, arcs, m->table != NULL, meter);
  double score = price_value(bound);
  if (score < LEEWAY * l->peak) {
    return;
  }
  l->idle *= score <= l->peak;
  l->peak = MAX(l->peak, score);
  l->score = score;
  SWAP(loop, l->current, l->trial);
  if (m->is_exact || m->table == NULL) {
    publish(l, bound);
  }
}

static void start_anew(loops *l, meter *meter) {
  const uint32_t *focus = l->instance->focus;
  uint32_t root = focus != NULL ? focus[rng_below(&l->random, l->instance->focus_count)]
                                : rng_below(&l->random, l->steps.n);
  find_long_cycle(&l->finder, root, &l->random, meter);
  /* In a focus the same loop comes again, and its cuts may fall better. */
  l->proved = focus != NULL ? 0 : l->proved;
  loop *t = &l->trial;
  t->count = l->finder.length;
  memcpy(t->points, l->finder.cycle, t->count * sizeof *t->points);
  for (uint32_t i = 0; i < t->count; i++) {
    t->lengths[i] = graph_length(&l->steps, t->points[i], t->points[(i + 1) % t->count]);
  }
  l->current.count = l->idle = 0;
  l->score = l->peak = 0;
  if (t->count >= 3) {
    judge(l, meter);
  }
}

/* Without a table, judging costs more than several changes. */
static void try_change(loops *l, meter *meter) {
  l->idle++;
  if (!reroute(&l->router, &l->current, &l->trial, &l->random, meter)) {
    return;
  }
  uint32_t more = l->instance->metric.table == NULL ? rng_below(&l->random, 6) : 0;
  for (; more > 0 && reroute(&l->router, &l->trial, &l->spare, &l->random, meter); more--) {
    SWAP(loop, l->trial, l->spare);
  }
  judge(l, meter);
}

static void step(loops *l, meter *meter) {
  uint64_t began = meter->ticks;
  if (l->current.count == 0 || l->idle > l->patience) {
    l->patience = MIN(l->patience + 1 + l->patience / 4, MOST_PATIENCE);
    l->fruitless_starts++;
    start_anew(l, meter);
  } else {
    try_change(l, meter);
  }
  l->search_ticks += meter->ticks - began;
  /* A loop that is still growing waits, unless the proofs have had little time. */
  bool is_due = l->idle > l->patience ||
                3 * l->proof_ticks + FIRST_PROOF_WALKS * pass_ticks(&l->steps) <= l->search_ticks;
  bool may_gain = l->instance->metric.table == NULL ||
                  1.2 * l->score > lowdist_ratio_value(instance_lower(l->instance));
  if (l->current.count > 0 && l->score > l->proved && is_due && may_gain) {
    prove(l, meter);
  }
}

static bool run(void *self, meter *meter, uint64_t until) {
  loops *l = self;
  if (l->steps.n == 0 && !prepare(l, meter)) {
    return false;
  }
  while (meter_spend(meter, 50) && meter->ticks < until) {
    step(l, meter);
  }
  return true;
}

const tree_engine tree_loops = {TREE_ENGINE_LOOPS, share, create, run, .urgency = urgency};
