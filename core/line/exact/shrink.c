#include "core/line/exact/shrink.h"

#include "core/base/random.h"
#include "core/line/exact/race.h"

#define FIRST_TRY_TICKS 12000
#define SMALLEST_BALL 6

typedef struct {
  distance_oracle *oracle;
  solver_tuning tuning;
  lowdist_ratio bound;
  uint32_t *vertices, count;
  uint64_t try_ticks; /* for one sample; it grows from round to round */
  rng random;
} shrinker;

/* If the sample is refuted in time, its core becomes the obstruction. */
static verdict try_sample(shrinker *s, arena *memory, const sample *subset, bits *core) {
  meter *meter = s->oracle->meter;
  race search = {0};
  verdict said = SEARCH_PAUSED;
  if (race_init(&search, memory, subset, s->tuning, 0)) {
    race_ask(&search, below(s->bound), meter);
    uint64_t end = meter_begin_slice(meter, s->try_ticks + 8 * subset->n * subset->n);
    said = race_run(&search, meter);
    meter_end_slice(meter, end);
  }
  if (said == SEARCH_REFUTED) {
    race_conclude(&search);
    *core = search.core;
    s->count = sample_name(subset, *core, s->vertices);
  }
  meter_spend(meter, 2000);
  race_free(&search);
  return said;
}

static verdict try_ball(shrinker *s, uint32_t centre, unsigned size) {
  uint32_t ball[SAMPLE_MAX];
  unsigned count = 0;
  shortest_paths *out = &s->oracle->sides[0];
  shortest_paths_start(out, centre);
  for (uint32_t v = shortest_paths_next(out); v != NO_VERTEX && count < size;
       v = shortest_paths_next(out)) {
    ball[count++] = v;
  }
  arena memory = arena_on(s->oracle->meter->budget);
  sample subset;
  bits core = 0;
  verdict said = sample_init(&subset, &memory, s->oracle, ball, count)
                     ? try_sample(s, &memory, &subset, &core)
                     : SEARCH_PAUSED;
  arena_free(&memory);
  return said;
}

/* A bound from a long search or a long path often has a local cause as well. */
static void try_balls(shrinker *s, bool at_hub) {
  const graph *g = s->oracle->graph;
  uint32_t centre = s->vertices[rng_below(&s->random, s->count)];
  for (uint32_t i = 0; i < s->count && at_hub; i++) {
    if (graph_degree(g, s->vertices[i]) > graph_degree(g, centre)) {
      centre = s->vertices[i];
    }
  }
  verdict said = SEARCH_FOUND;
  for (unsigned size = SMALLEST_BALL; size <= MIN(s->count * 2 / 3, SAMPLE_MAX) &&
                                      said == SEARCH_FOUND && meter_spend(s->oracle->meter, 1);
       size += size * 2 / 3) {
    said = try_ball(s, centre, size);
  }
}

/* Bit i of `chosen` stands for the i-th of `members`. Returns the members that are chosen. */
static bits widen(bits members, bits chosen) {
  bits wide = 0;
  FOR_BITS(member, members) {
    wide |= (chosen & 1) << member;
    chosen >>= 1;
  }
  return wide;
}

static verdict try_without(shrinker *s, const sample *whole, bits *kept, bits dropped) {
  arena memory = arena_on(s->oracle->meter->budget);
  sample subset;
  bits core = 0;
  verdict said = sample_select(&subset, &memory, whole, *kept & ~dropped)
                     ? try_sample(s, &memory, &subset, &core)
                     : SEARCH_PAUSED;
  if (said == SEARCH_REFUTED) {
    *kept = widen(*kept & ~dropped, core);
  }
  arena_free(&memory);
  return said;
}

/* Drops the loneliest first, in batches that double while the rest is still refuted and halve when
 * it is not. True if each member that is left has been shown to be needed. */
static bool drop_members(shrinker *s, const sample *whole) {
  uint8_t crowded[SAMPLE_MAX];
  sample_rank_by_crowding(whole, crowded);
  bits kept = first_bits(whole->n);
  bits needed = 0;
  unsigned batch = 1 + whole->n / 8;
  for (unsigned end = whole->n; end > 0 && meter_spend(s->oracle->meter, 1);) {
    bits dropped = 0;
    unsigned size = 0;
    unsigned next = end;
    while (next > 0 && size < batch) {
      bits member = bit(crowded[--next]) & kept;
      dropped |= member;
      size += member != 0;
    }
    verdict said =
        size > 0 && dropped != kept ? try_without(s, whole, &kept, dropped) : SEARCH_FOUND;
    if (said == SEARCH_REFUTED) {
      end = next;
      batch = 2 * size;
    } else if (size > 1) {
      batch = size / 2;
    } else {
      needed |= said == SEARCH_FOUND ? dropped : 0;
      end = next;
      batch = 1;
    }
  }
  return (kept & ~needed) == 0;
}

uint32_t shrink_obstruction(distance_oracle *oracle, solver_tuning tuning, lowdist_ratio bound,
                            uint32_t *vertices, uint32_t count, uint64_t ticks) {
  shrinker s = {oracle, tuning, bound, vertices, count, FIRST_TRY_TICKS, rng_seeded(0, 0)};
  uint64_t end = meter_begin_slice(oracle->meter, ticks);
  bool minimal = false;
  for (unsigned round = 0; !minimal && meter_spend(oracle->meter, 1); round++) {
    try_balls(&s, round % 4 == 0);
    arena memory = arena_on(oracle->meter->budget);
    sample whole;
    if (s.count <= SAMPLE_MAX && sample_init(&whole, &memory, oracle, s.vertices, s.count)) {
      minimal = drop_members(&s, &whole);
    }
    arena_free(&memory);
    s.try_ticks += s.count <= SAMPLE_MAX ? 3 * s.try_ticks : s.try_ticks / 2;
    s.try_ticks = MIN(s.try_ticks, ticks);
  }
  meter_end_slice(oracle->meter, end);
  return s.count;
}
