/* Raises the lower bound from samples of a larger graph: balls around the places that look hard,
 * thinned out evenly where they are too large. */
#include "core/line/exact/probe.h"

#define SMALLEST_SAMPLE 12
#define FIRST_ALLOWANCE 60000
#define LARGEST_BALL 6000
/* After this much work without a gain, and with a lower bound above THICK, the scout steps back. */
#define FRUITLESS_TICKS 30000000
#define THICK 13
/* Up to this size the prover and the ladder need no help. */
#define SMALL_GRAPH 32

typedef struct {
  probe probe;
  uint64_t ticks_left; /* for this sample */
  uint32_t stuck_at;   /* the march's last report that was seen */
  unsigned stuck_size; /* of the next sample there, doubling each time; 0 for none */
  uint32_t ball[LARGEST_BALL];
  uint32_t gap[LARGEST_BALL];       /* by index in `ball`: the distance to the nearest one taken */
  uint32_t centre, ball_size, size; /* of this sample */
  uint32_t best_centre, best_ball_size, best_size; /* of the last one that raised the bound */
} scout;

static unsigned share(const engine *e, const bounds *now) {
  const scout *s = e->state;
  /* No sample is as hard as a large, thick graph. */
  if (s != NULL && s->best_size == 0 && e->spent > FRUITLESS_TICKS &&
      ratio_less((lowdist_ratio){THICK, 1}, now->lower)) {
    return 3;
  }
  bool alone =
      !uses_engine(e->subproblem->tuning, ENGINE_PROVER) || !subproblem_unrolls(e->subproblem);
  uint32_t n = e->subproblem->graph->n;
  if (n > SAMPLE_MAX || alone) {
    return 20;
  }
  return n > SMALL_GRAPH ? 4 : 0;
}

static uint32_t gather_ball(scout *s, distance_oracle *oracle) {
  shortest_paths *out = &oracle->sides[0];
  uint32_t count = 0;
  shortest_paths_start(out, s->centre);
  for (uint32_t v = shortest_paths_next(out); v != NO_VERTEX && count < s->ball_size;
       v = shortest_paths_next(out)) {
    s->ball[count++] = v;
  }
  meter_spend(oracle->meter, out->ticks);
  return count;
}

/* Moves to the front `size` vertices, each as far as can be from those before. Without the table
 * they are drawn at random. */
static void thin_out(scout *s, engine *e, distance_oracle *oracle, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    s->gap[i] = UINT32_MAX;
  }
  for (uint32_t taken = 1; taken < s->size; taken++) {
    const uint32_t *row = distance_row(oracle, s->ball[taken - 1]);
    uint32_t next = taken + rng_below(&e->random, count - taken);
    for (uint32_t i = taken; i < count && row != NULL; i++) {
      s->gap[i] = MIN(s->gap[i], row[s->ball[i]]);
    }
    for (uint32_t i = taken; i < count && row != NULL; i++) {
      next = s->gap[i] > s->gap[next] ? i : next;
    }
    SWAP(uint32_t, s->ball[taken], s->ball[next]);
    SWAP(uint32_t, s->gap[taken], s->gap[next]);
  }
  meter_spend(oracle->meter, (uint64_t)count * s->size / 2);
}

/* A size from `least` to `most`, with a chance that falls as 1 / size. So each doubling is about as
 * likely as any other. */
static uint32_t draw_size(rng *random, uint32_t least, uint32_t most) {
  for (;;) {
    uint32_t size = least + rng_below(random, MAX(least, most) - least + 1);
    if (rng_below(random, size) < least) {
      return size;
    }
  }
}

/* From three quarters of the size to one and a half times it. */
static uint32_t vary(rng *random, uint32_t size) {
  return size * (6 + rng_below(random, 7)) / 8 + 1;
}

/* Where the march is stuck comes first. Otherwise it varies the last sample that gained, or draws a
 * new one. */
static void plan_sample(scout *s, engine *e) {
  const graph *g = e->subproblem->graph;
  uint32_t spots[4];
  subproblem_hot_spots(e->subproblem, rng_next(&e->random), spots);
  spots[3] = rng_below(&e->random, g->n);
  if (s->stuck_size != 0) {
    s->centre = s->stuck_at - 1;
    s->ball_size = s->size = s->stuck_size;
    uint32_t doubled = MIN(2 * s->size, SAMPLE_MAX);
    s->stuck_size = s->size < SAMPLE_MAX ? doubled : 0;
  } else if (s->best_size != 0 && rng_below(&e->random, 2) == 0) {
    s->centre = rng_below(&e->random, 2) == 0 ? s->best_centre : spots[2];
    s->ball_size = vary(&e->random, s->best_ball_size);
    s->size = vary(&e->random, s->best_size);
  } else {
    s->centre = spots[rng_below(&e->random, 4)];
    s->ball_size = draw_size(&e->random, 2 * SMALLEST_SAMPLE, MIN(2 * g->n, LARGEST_BALL));
    s->size = draw_size(&e->random, 2 * SMALLEST_SAMPLE, 2 * SAMPLE_MAX);
  }
  if (e->subproblem->tuning.small_tables) {
    s->size = 3 + rng_below(&e->random, SMALLEST_SAMPLE);
    s->ball_size = s->size + rng_below(&e->random, 3);
  }
  s->ball_size = MIN(s->ball_size, MIN(g->n, LARGEST_BALL));
  s->size = MIN(s->size, MIN(s->ball_size, SAMPLE_MAX));
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  scout *s = e->state;
  uint64_t before = oracle->meter->ticks;
  uint32_t stuck_at = atomic_load(&e->subproblem->stuck_at);
  if (stuck_at != s->stuck_at && stuck_at != 0 && e->copy == 0) {
    s->stuck_size = 2 * SMALLEST_SAMPLE;
    s->ticks_left = 0;
  }
  if (stuck_at != 0) {
    s->stuck_at = stuck_at;
  }
  uint64_t allowance = FIRST_ALLOWANCE + e->spent / 16;
  if (s->ticks_left == 0) {
    plan_sample(s, e);
    uint32_t count = gather_ball(s, oracle);
    if (count > s->size) {
      thin_out(s, e, oracle, count);
    }
    if (!probe_load(&s->probe, e, oracle, s->ball, s->size)) {
      return s->probe.memory.failed ? TURN_FINISHED : TURN_WORKED;
    }
    s->ticks_left = allowance + 20 * (uint64_t)s->size * s->size;
    before = oracle->meter->ticks;
  }
  bounds now = subproblem_bounds(e->subproblem);
  threshold rung = rungs_next(&s->probe.rungs, e->subproblem, &now);
  turn_result result = probe_turn(&s->probe, e, oracle, rung, MIN(ticks, s->ticks_left));
  if (result == TURN_FINISHED) {
    s->ticks_left = 0;
  } else {
    s->ticks_left -= MIN(s->ticks_left, oracle->meter->ticks - before);
  }
  if (e->gained) {
    s->ticks_left = 3 * (allowance + s->probe.rungs.last_ticks);
    s->best_centre = s->centre;
    s->best_ball_size = s->ball_size;
    s->best_size = s->size;
  }
  return TURN_WORKED;
}

static void release(engine *e) { probe_free(&((scout *)e->state)->probe); }

const engine_kind scout_engine = {
    .id = ENGINE_SCOUT,
    .state_size = sizeof(scout),
    .share = share,
    .turn = turn,
    .release = release,
};
