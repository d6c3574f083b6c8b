/* Two marches: one tries to meet the lower bound, and tells the scout where it gets stuck; the
 * other tries to beat the best layout. */
#include "core/line/engine.h"
#include "core/line/exact/sample.h"
#include "core/line/march/rehearsal.h"

/* Above this distortion a march seldom gets far. */
#define THIN 12
/* 7.5% of the lower bound, in parts of STRIDE_UNIT. */
#define STRIDE 77
/* A march that gets one vertex deeper in fewer ticks than this counts as gaining. */
#define BRISK_TICKS_EACH 2000

typedef struct {
  march march;
  layout guide;
  bool ready, asking;
  uint64_t deepest_at; /* the engine's ticks when the depth last grew */
} marcher;

static unsigned share_at(const engine *e, lowdist_ratio ratio, unsigned thin, unsigned thick) {
  const subproblem *sub = e->subproblem;
  bool needed = sub->graph->n > SAMPLE_MAX || !subproblem_unrolls(sub) ||
                !uses_engine(sub->tuning, ENGINE_PROVER);
  bool promising = ratio_less(ratio, (lowdist_ratio){THIN, 1}) || sub->graph->n <= SAMPLE_MAX;
  if (!needed) {
    return 0;
  }
  return promising ? thin : thick;
}

/* The upward march asks for the goal. But on a small graph with lengths each refutation would raise
 * the lower bound by only a hair, so there it asks a stride higher. */
static threshold up_threshold(const subproblem *sub, const bounds *now) {
  if (subproblem_is_unit(sub) || sub->wanted.den != 0 || sub->graph->n > SAMPLE_MAX) {
    return subproblem_at_most(sub, now->goal);
  }
  return below(ratio_min(subproblem_step_above(sub, now->lower, STRIDE).ratio, now->upper));
}

static unsigned up_share(const engine *e, const bounds *now) {
  return share_at(e, now->goal, 30, 1);
}

static unsigned down_share(const engine *e, const bounds *now) {
  const subproblem *sub = e->subproblem;
  bool same = threshold_compare(subproblem_improvement(sub, now), up_threshold(sub, now)) == 0;
  if (same && uses_engine(sub->tuning, ENGINE_MARCH_UP)) {
    return 0;
  }
  return share_at(e, now->upper, sub->graph->n > SAMPLE_MAX ? 8 : 30, 1);
}

static bool ask(marcher *m, engine *e, distance_oracle *oracle, threshold t) {
  subproblem *sub = e->subproblem;
  if (!m->ready &&
      !(layout_init(&m->guide, &e->memory, sub->graph->n) &&
        march_init(&m->march, &e->memory, sub->graph, !subproblem_unrolls(sub), sub->tuning))) {
    return false;
  }
  m->ready = true;
  subproblem_copy_best(sub, &m->guide);
  march_ask(&m->march, t, m->guide.order);
  if (has_witness(sub->tuning)) {
    march_rehearse(&m->march, oracle);
  }
  meter_spend(oracle->meter, 2 * (uint64_t)sub->graph->n);
  m->deepest_at = e->spent;
  return true;
}

static void take_bound(marcher *m, subproblem *sub) {
  lowdist_ratio bound = march_bound(&m->march);
  evidence guide = subproblem_evidence(sub, EVIDENCE_MARCH);
  guide.origin = m->march.guide[0];
  for (uint32_t i = 0; i < sub->graph->n && guide.wanted; i++) {
    evidence_add(&guide, (evidence_item){.vertex = m->march.guide[i]});
  }
  subproblem_explain(sub, &guide, bound);
  subproblem_raise(sub, bound, LOWDIST_REASON_SEARCH, NULL, sub->graph->n);
}

static turn_result march_turn(engine *e, distance_oracle *oracle, uint64_t ticks, threshold t) {
  marcher *m = e->state;
  subproblem *sub = e->subproblem;
  front *f = &m->march.front;
  /* A march that is stuck starts again along a better layout, unless it has searched so long that
   * too much would be lost. */
  bool stuck = e->spent > m->deepest_at + ticks;
  bool better_guide = stuck && ratio_less(subproblem_bounds(sub).upper, m->guide.distortion) &&
                      e->spent < 2 * m->deepest_at + 100 * (uint64_t)sub->graph->n;
  if ((!m->asking || threshold_compare(t, f->threshold) != 0 || better_guide) &&
      !ask(m, e, oracle, t)) {
    return TURN_FINISHED;
  }
  uint32_t deepest = m->march.deepest;
  uint64_t end = meter_begin_slice(oracle->meter, ticks);
  march_verdict said = march_run(&m->march, oracle);
  meter_end_slice(oracle->meter, end);
  m->asking = said == MARCH_PAUSED;
  if (m->march.deepest > deepest) {
    m->deepest_at = e->spent + ticks;
    e->gained = (uint64_t)(m->march.deepest - deepest) * BRISK_TICKS_EACH > ticks;
  }
  if (said == MARCH_FOUND) {
    /* A tree is searched on the line. At twice the length no pair is closer round the back. */
    if (sub->closed && !f->closed) {
      f->layout.around = 2 * front_position(f);
    }
    layout_rate(&f->layout, sub->graph, 0, sub->graph->n);
    assert(threshold_admits(t, f->layout.distortion));
    subproblem_offer(sub, &f->layout);
  } else if (said == MARCH_REFUTED) {
    take_bound(m, sub);
  }
  meter_spend(oracle->meter, m->asking ? 1 : pass_ticks(sub->graph));
  return said == MARCH_NO_MEMORY ? TURN_FINISHED : TURN_WORKED;
}

static turn_result up_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  marcher *m = e->state;
  uint32_t deepest = m->march.deepest;
  bounds now = subproblem_bounds(e->subproblem);
  threshold t = up_threshold(e->subproblem, &now);
  if (!threshold_admits(t, now.lower)) {
    return TURN_FINISHED;
  }
  turn_result result = march_turn(e, oracle, ticks, t);
  if (m->asking && m->march.deepest == deepest) {
    atomic_store(&e->subproblem->stuck_at, m->march.deepest_vertex + 1);
  }
  return result;
}

static turn_result down_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  bounds now = subproblem_bounds(e->subproblem);
  threshold t = subproblem_improvement(e->subproblem, &now);
  return threshold_admits(t, now.lower) ? march_turn(e, oracle, ticks, t) : TURN_FINISHED;
}

static void release(engine *e) { march_free(&((marcher *)e->state)->march); }

const engine_kind march_up_engine = {
    .id = ENGINE_MARCH_UP,
    .state_size = sizeof(marcher),
    .share = up_share,
    .turn = up_turn,
    .release = release,
};
const engine_kind march_down_engine = {
    .id = ENGINE_MARCH_DOWN,
    .state_size = sizeof(marcher),
    .share = down_share,
    .turn = down_turn,
    .release = release,
};
