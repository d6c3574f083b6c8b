#include "core/line/exact/race.h"

#define SLICE_TICKS_PER_MEMBER 300
/* A shorter race says little about which side is the easier. */
#define TELLING_RACE 100000
/* The favourite gets this many times the work of the other side. */
#define FAVOUR 6

bool race_init(race *r, arena *memory, const sample *s, solver_tuning tuning, unsigned variant) {
  *r = (race){.memory = memory, .tuning = tuning, .favourite = NO_FAVOURITE};
  return caps_init(&r->caps, memory, s) &&
         symmetry_init(&r->symmetry, memory, &r->caps, uses_rule(r->tuning, RULE_TWINS), variant);
}

void race_free(race *r) {
  closure_free(&r->searches[0]);
  closure_free(&r->searches[1]);
}

void race_ask(race *r, threshold t, meter *meter) {
  assert(threshold_admits(t, (lowdist_ratio){1, 1}));
  pair earlier = r->symmetry.mirror;
  bool no_cap_rose = threshold_compare(t, r->caps.threshold) <= 0;
  r->core = 0;
  r->refuted_by_caps =
      !caps_set(&r->caps, t, r->symmetry.twins, meter) ||
      (uses_rule(r->tuning, RULE_MIRROR) &&
       !symmetry_break_mirror(&r->symmetry, (r->spent[0] + r->spent[1]) / 16, meter));
  if (has_witness(r->tuning)) {
    sample_witness_find(&r->witness, &r->symmetry, r->tuning.witness);
    assert(!r->witness.meets_threshold || (r->witness.count > 0 && !r->refuted_by_caps));
  }
  note_firing(r->tuning, FIRED_TWINS, r->symmetry.has_twins);
  note_firing(r->tuning, FIRED_MIRROR, r->symmetry.mirror.left != r->symmetry.mirror.right);
  /* Nogoods stay true if no cap has risen. None has if the threshold is no higher, and the mirror
   * pair that was assumed before still stands in its order. */
  no_cap_rose &=
      earlier.left == earlier.right || caps_at(&r->caps, earlier.right, earlier.left) < 0;
  for (int side = 0; side < 2; side++) {
    r->spent[side] = 0;
    r->begun[side] = false;
    r->remembers[side] &= no_cap_rose;
  }
}

static verdict run_slice(race *r, int side, meter *meter) {
  closure *search = &r->searches[side];
  const sample *s = r->caps.sample;
  if (search->sample == NULL &&
      !closure_init(search, r->memory, s, r->symmetry.crowded, r->tuning)) {
    search->sample = NULL;
    return SEARCH_NO_MEMORY;
  }
  if (!r->begun[side]) {
    search->witness = &r->witness;
    if (r->logs != NULL) {
      search->log = &r->logs[side];
      walk_bound_coarsen(&search->walks);
    }
    closure_begin(search, &r->caps, side == 1, r->remembers[side], meter);
    r->begun[side] = r->remembers[side] = true;
  }
  uint64_t before = meter->ticks;
  uint64_t end =
      meter_begin_slice(meter, SLICE_TICKS_PER_MEMBER * (uint64_t)s->n + r->spent[side] / 4);
  verdict said = closure_run(search, meter);
  meter_end_slice(meter, end);
  r->spent[side] += meter->ticks - before;
  return said;
}

verdict race_run(race *r, meter *meter) {
  verdict said = r->refuted_by_caps ? SEARCH_REFUTED : SEARCH_PAUSED;
  while (said == SEARCH_PAUSED && meter_spend(meter, 1)) {
    uint64_t left_weight = r->favourite == 0 ? FAVOUR : 1;
    uint64_t right_weight = r->favourite == 1 ? FAVOUR : 1;
    int side = r->spent[1] * left_weight < r->spent[0] * right_weight;
    said = run_slice(r, side, meter);
    r->winner = &r->searches[side];
    if (said == SEARCH_REFUTED) {
      assert_costly(!r->witness.meets_threshold);
      r->core = r->winner->core;
      if (r->spent[0] + r->spent[1] > TELLING_RACE) {
        r->favourite = side;
      }
    }
  }
  return said;
}

lowdist_ratio race_conclude(race *r) {
  lowdist_ratio bound = caps_conclude(&r->caps, &r->core);
  assert(bound.den > 0 && !threshold_admits(r->caps.threshold, bound));
  return bound;
}
