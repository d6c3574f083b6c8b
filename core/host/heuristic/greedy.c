/* The heuristic. A round seats the points one by one, each on its best free node, and a point that
 * finds none pushes others out. Then it mends the result for as long as that helps. Every third
 * round mends the best embedding so far instead. */
#include "core/host/engine.h"
#include "core/host/heuristic/ruin_recreate.h"

#include <string.h>

/* A round is given up after this many seatings a point. */
#define SEATINGS_PER_POINT 2
/* Mending ends after this many tries a point, times the round's number, with no gain. */
#define PATIENCE_PER_POINT 2
#define FRUITLESS_ROUNDS 48
#define CENTRE_SWEEPS 3
#define SCALE_STEPS 1024
#define IN_ORDER_TICKS 100000000
#define IN_ORDER_TICKS_PER_ARC 200

typedef struct {
  host_job *job;
  seating seating;
  mending mending;
  int64_t *to_far_end; /* in the host */
  uint32_t graph_centre, host_centre;
  uint32_t *waiting; /* a ring of the points to seat */
  uint32_t first_waiting, waiting_count;
  uint32_t *scratch;
  uint32_t last_node;
  lowdist_ratio scale;
  double widest; /* the least of this round */
  uint64_t rounds, fruitless_rounds;
  uint64_t steps_left; /* of seating, or of mending once no point waits */
} greedy;

/* A vertex near the centre of the component of `start`. `reach` is zeroed. */
static uint32_t find_centre(sweep *s, uint32_t start, int64_t *reach) {
  uint32_t centre = start;
  for (int round = 0; round < CENTRE_SWEEPS; round++) {
    sweep_start(s, centre);
    sweep_start(s, round == 0 ? start : sweep_finish(s));
    sweep_finish(s);
    for (uint32_t i = 0; i < s->seen_count; i++) {
      reach[s->seen[i]] = MAX(reach[s->seen[i]], s->distance[s->seen[i]]);
    }
    for (uint32_t i = 0; i < s->seen_count; i++) {
      centre = reach[s->seen[i]] < reach[centre] ? s->seen[i] : centre;
    }
  }
  return centre;
}

static void *create(host_job *job, arena *memory, rng random) {
  greedy *g = ARENA_NEW(memory, greedy, 1);
  if (g == NULL) {
    return NULL;
  }
  g->job = job;
  g->graph_centre = NO_VERTEX;
  g->to_far_end = ARENA_NEW(memory, int64_t, job->host.n);
  g->waiting = ARENA_NEW(memory, uint32_t, job->graph.n);
  g->scratch = ARENA_NEW(memory, uint32_t, job->graph.n);
  if (!seating_init(&g->seating, job, memory, random) ||
      !mending_init(&g->mending, &g->seating, memory)) {
    return NULL;
  }
  return g;
}

/* Uses to_far_end as scratch before it fills it. */
static void find_landmarks(greedy *g) {
  const host_job *job = g->job;
  seating *s = &g->seating;
  g->graph_centre = find_centre(&s->graph_rows.sweep, job->graph_extent.ends[0], g->to_far_end);
  memset(g->to_far_end, 0, job->host.n * sizeof *g->to_far_end);
  g->host_centre = find_centre(&s->sweep, job->host_extent.ends[0], g->to_far_end);
  sweep_start(&s->sweep, job->host_extent.ends[1]);
  sweep_finish(&s->sweep);
  memcpy(g->to_far_end, s->sweep.distance, job->host.n * sizeof *g->to_far_end);
  s->meter->ticks += (s->sweep.ticks + s->graph_rows.sweep.ticks) * 2 * CENTRE_SWEEPS;
}

/* Both graphs are numbered depth first, so this is a fair start, if it is quick to measure. */
static void offer_in_order(greedy *g) {
  for (uint32_t v = 0; v < g->job->graph.n; v++) {
    g->scratch[v] = v;
  }
  meter *meter = g->seating.meter;
  uint64_t size = (uint64_t)graph_arc_count(&g->job->graph) + graph_arc_count(&g->job->host);
  uint64_t old_end = meter_begin_slice(meter, IN_ORDER_TICKS + IN_ORDER_TICKS_PER_ARC * size);
  host_offer_rescaled(g->job, g->scratch, meter);
  meter_end_slice(meter, old_end);
}

static void ask(void *self, lowdist_ratio goal) {
  (void)goal;
  ((greedy *)self)->fruitless_rounds = 0;
}

static void push_waiting(greedy *g, uint32_t point) {
  g->waiting[(g->first_waiting + g->waiting_count++) % g->job->graph.n] = point;
}

/* Each component nearest first, from `start` or else from its far end. */
static void line_up(greedy *g, uint32_t start) {
  const host_job *job = g->job;
  sweep *s = &g->seating.graph_rows.sweep;
  memset(g->scratch, 0, job->component_count * sizeof *g->scratch);
  for (uint32_t i = 0; i <= job->graph.n; i++) {
    uint32_t source = i == 0 ? start : i - 1;
    if (g->scratch[job->component_of[source]]++ == 0) {
      sweep_start(s, source);
      sweep_start(s, i == 0 ? source : sweep_finish(s));
      for (uint32_t v; (v = sweep_next(s)) != NO_VERTEX;) {
        push_waiting(g, v);
      }
      g->seating.meter->ticks += 2 * s->ticks;
    }
  }
}

/* A free scale lies between the one that just lets the diameter fit and some times that. */
static lowdist_ratio draw_scale(greedy *g) {
  const host_job *job = g->job;
  if (!job->free_scale || g->rounds == 1) {
    return job->scale;
  }
  double snug = (double)job->graph_extent.apart / (double)job->host_extent.apart;
  double loose = 2 * MAX(snug, lowdist_ratio_value(job->scale));
  double draw = rng_unit(&g->seating.random);
  double scale = snug + (loose - snug) * draw * draw;
  return scale >= 1 ? (lowdist_ratio){(int64_t)(MIN(scale, 1e15) * SCALE_STEPS), SCALE_STEPS}
                    : (lowdist_ratio){SCALE_STEPS, (int64_t)(SCALE_STEPS / MAX(scale, 1e-15))};
}

static void post_if_better(greedy *g) {
  host_job *job = g->job;
  double widest = mending_widest(&g->mending);
  if (widest >= g->widest) {
    return;
  }
  bool first = g->widest > (double)UNREACHABLE;
  g->widest = widest;
  g->steps_left = PATIENCE_PER_POINT * g->rounds * job->graph.n;
  lowdist_ratio upper = board_upper(job->board);
  bool better =
      upper.den == 0 || widest * lowdist_ratio_value(g->scale) < lowdist_ratio_value(upper);
  if (job->free_scale && (better || first)) {
    host_offer_rescaled(job, g->seating.place, g->seating.meter);
  } else if (better) {
    host_offer(job, g->seating.place, g->scale,
               host_stretch(g->scale, mending_widest_exactly(&g->mending)));
  }
}

static void begin_mending(greedy *g) {
  g->seating.lure = NULL;
  g->widest = 2 * (double)UNREACHABLE;
  mending_begin(&g->mending);
  post_if_better(g);
}

static void begin_round(greedy *g) {
  const host_job *job = g->job;
  seating *s = &g->seating;
  uint64_t kind = g->rounds++ % 3;
  g->fruitless_rounds++;
  g->waiting_count = 0;
  seating_clear(s);
  bool resumes = kind == 2 && host_copy_best(g->job, g->scratch, &g->scale);
  g->scale = resumes ? g->scale : draw_scale(g);
  s->window = window_at_scale(g->scale, RATIO_NONE);
  if (resumes) {
    for (uint32_t v = 0; v < job->graph.n; v++) {
      seating_put(s, v, g->scratch[v]);
    }
    begin_mending(g);
    return;
  }
  /* End to end, centre to centre, and now and then from anywhere. */
  uint32_t start = kind == 0 ? job->graph_extent.ends[g->rounds % 2] : g->graph_centre;
  bool anywhere = g->rounds > 6 && rng_below(&s->random, 2) == 0;
  line_up(g, anywhere ? rng_below(&s->random, job->graph.n) : start);
  g->last_node = kind == 0 ? job->host_extent.ends[0] : g->host_centre;
  s->lure = kind == 0 ? g->to_far_end : NULL;
  g->steps_left = SEATINGS_PER_POINT * (uint64_t)job->graph.n + g->rounds;
}

static void seat_next(greedy *g) {
  seating *s = &g->seating;
  uint32_t point = g->waiting[g->first_waiting];
  g->first_waiting = (g->first_waiting + 1) % g->job->graph.n;
  g->waiting_count--;
  uint32_t node = seating_choose(s, point, g->last_node, (double)UNREACHABLE);
  if (node == NO_VERTEX) {
    node = seating_least_shaded(s);
    /* A free scale makes up for any contraction. */
    uint32_t crowded = g->job->free_scale ? 0 : seating_crowded_by(s, node, g->scratch);
    for (uint32_t i = 0; i < crowded; i++) {
      seating_lift(s, g->scratch[i]);
      push_waiting(g, g->scratch[i]);
    }
  }
  seating_put(s, point, node);
  g->last_node = node;
  if (g->waiting_count == 0) {
    begin_mending(g);
  }
}

static host_verdict run(void *self, meter *meter, uint64_t until) {
  greedy *g = self;
  g->seating.meter = meter;
  if (g->graph_centre == NO_VERTEX) {
    if (g->job->free_scale) {
      offer_in_order(g);
    }
    find_landmarks(g);
  }
  while (meter_spend(meter, 20) && meter->ticks < until) {
    if (g->steps_left == 0) {
      if (g->fruitless_rounds >= FRUITLESS_ROUNDS) {
        return HOST_UNABLE;
      }
      begin_round(g);
      continue;
    }
    g->steps_left--;
    if (g->waiting_count > 0) {
      seat_next(g);
    } else {
      mending_try(&g->mending);
      post_if_better(g);
    }
  }
  return HOST_PAUSED;
}

const host_engine host_greedy = {create, ask, run};
