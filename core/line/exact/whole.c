/* The exact search on a subproblem that fits one sample. The prover attacks the best layout, which
 * ends the solve if it succeeds. The ladder climbs from below, for a good bound if it does not.
 * Once the two ask the same question, each favours one end, so that two cores run the race side by
 * side. */
#include "core/line/exact/probe.h"

static bool fits_sample(const subproblem *sub) {
  return sub->graph->n <= SAMPLE_MAX && subproblem_unrolls(sub);
}

/* The part of a share that is left while the learner does better. */
static unsigned if_behind(const subproblem *sub, unsigned share) {
  return subproblem_leader(sub) == LEADER_CLOSURE ? share : share / 3;
}

static unsigned prover_share(const engine *e, const bounds *now) {
  if (!fits_sample(e->subproblem)) {
    /* A layout on the line serves on the cycle too. */
    return e->subproblem->graph->n <= SAMPLE_MAX ? 10 : 0;
  }
  bool decides = subproblem_is_close(e->subproblem, now) || e->subproblem->wanted.den != 0;
  return if_behind(e->subproblem, decides ? 50 : 20);
}

static unsigned ladder_share(const engine *e, const bounds *now) {
  if (!fits_sample(e->subproblem)) {
    return 0;
  }
  bool aside = e->subproblem->wanted.den != 0 && !subproblem_is_close(e->subproblem, now);
  return if_behind(e->subproblem, aside ? 10 : 80);
}

static bool load(engine *e, distance_oracle *oracle) {
  probe *p = e->state;
  return p->loaded || probe_load(p, e, oracle, NULL, e->subproblem->graph->n);
}

static turn_result prover_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  probe *p = e->state;
  if (!load(e, oracle)) {
    return TURN_FINISHED;
  }
  bounds now = subproblem_bounds(e->subproblem);
  bool shares_race = subproblem_is_close(e->subproblem, &now) && e->copy == 0;
  p->search.favourite = shares_race ? !atomic_load(&e->subproblem->easy_end) : NO_FAVOURITE;
  return probe_turn(p, e, oracle, rungs_top(&p->rungs, e->subproblem, &now), ticks);
}

static turn_result ladder_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  probe *p = e->state;
  if (!load(e, oracle)) {
    return TURN_FINISHED;
  }
  bounds now = subproblem_bounds(e->subproblem);
  atomic_store(&e->subproblem->easy_end, p->search.favourite == 1);
  if (subproblem_is_close(e->subproblem, &now)) {
    p->search.favourite = p->search.favourite == 1;
    return probe_turn(p, e, oracle, rungs_top(&p->rungs, e->subproblem, &now), ticks);
  }
  return probe_turn(p, e, oracle, rungs_next(&p->rungs, e->subproblem, &now), ticks);
}

static void release(engine *e) { probe_free(e->state); }

const engine_kind prover_engine = {
    .id = ENGINE_PROVER,
    .state_size = sizeof(probe),
    .share = prover_share,
    .turn = prover_turn,
    .release = release,
};
const engine_kind ladder_engine = {
    .id = ENGINE_LADDER,
    .state_size = sizeof(probe),
    .share = ladder_share,
    .turn = ladder_turn,
    .release = release,
};
