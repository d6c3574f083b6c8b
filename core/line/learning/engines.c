/* The learner on a whole subproblem. One climbs from the lower bound, and one attacks the best
 * layout, with other guesses. */
#include "core/line/engine.h"
#include "core/line/learning/learner.h"
#include "core/line/rungs.h"

/* Above this a layout is too far from the bound to be attacked, and gains more from time. */
#define LARGE_GRAPH 300
/* A learner that is behind after this much work mostly stays so. */
#define TRIAL_TICKS 60000000

typedef struct {
  learner learner;
  lemma_log log;
  rungs rungs;
  layout guide;
  uint32_t *vertices;
} student;

static bool applies(const subproblem *sub) {
  return sub->graph->n <= CHAINS_MAX && subproblem_unrolls(sub) && subproblem_has_table(sub);
}

static unsigned up_share(const engine *e, const bounds *now) {
  const subproblem *sub = e->subproblem;
  if (!applies(sub)) {
    return 0;
  }
  if (sub->wanted.den != 0 && !subproblem_is_close(sub, now)) {
    return 5;
  }
  if (subproblem_leader(sub) == LEADER_LEARNING) {
    return sub->graph->n > LARGE_GRAPH ? 35 : 80;
  }
  return subproblem_is_sparse(sub) && e->spent < TRIAL_TICKS ? 40 : 8;
}

static unsigned down_share(const engine *e, const bounds *now) {
  const subproblem *sub = e->subproblem;
  bool decides = sub->wanted.den != 0 || subproblem_is_close(sub, now);
  if (!applies(sub) || (sub->graph->n > LARGE_GRAPH && !decides)) {
    return 0;
  }
  if (subproblem_leader(sub) == LEADER_LEARNING) {
    return decides ? 50 : 15;
  }
  return sub->wanted.den != 0 && subproblem_is_sparse(sub) ? 25 : 2;
}

static bool enrol(student *s, engine *e, distance_oracle *oracle) {
  uint32_t n = e->subproblem->graph->n;
  s->rungs = rungs_begin();
  s->vertices = ARENA_NEW(&e->memory, uint32_t, n + 2);
  return layout_init(&s->guide, &e->memory, n) &&
         learner_init(&s->learner, &e->memory, oracle, e->subproblem->tuning, e->random);
}

static void take_layout(student *s, engine *e, distance_oracle *oracle) {
  layout *found = &s->learner.found;
  s->rungs.ceiling = found->distortion;
  e->gained =
      layout_push(found, oracle, e->subproblem->closed) && subproblem_offer(e->subproblem, found);
}

static void explain(student *s, subproblem *sub, lowdist_ratio bound) {
  evidence lemmas = subproblem_evidence(sub, EVIDENCE_LEMMAS);
  lemmas.mirror[0] = left_of(s->learner.facts.mirror);
  lemmas.mirror[1] = right_of(s->learner.facts.mirror);
  SWAP(step_log, lemmas.log, s->log.steps);
  subproblem_explain(sub, &lemmas, subproblem_carried(sub, bound, UNREACHABLE));
}

static void take_bound(student *s, engine *e, const distance_oracle *oracle) {
  subproblem *sub = e->subproblem;
  uint32_t count = 0;
  lowdist_ratio bound = learner_conclude(&s->learner, oracle, s->vertices, &count);
  rungs_note_refutation(&s->rungs);
  e->gained = subproblem_raise_line(sub, bound, LOWDIST_REASON_SEARCH, s->vertices, count,
                                    s->learner.trail.chains.diameter);
  if (s->learner.log != NULL) {
    explain(s, sub, bound);
  }
  if (e->gained) {
    subproblem_note_win(sub, LEADER_LEARNING, s->rungs.ticks);
  }
}

static turn_result take_turn(engine *e, distance_oracle *oracle, uint64_t ticks, bool climbs) {
  student *s = e->state;
  subproblem *sub = e->subproblem;
  meter *meter = oracle->meter;
  if (s->vertices == NULL && !enrol(s, e, oracle)) {
    return TURN_FINISHED;
  }
  bounds now = subproblem_bounds(sub);
  threshold t = climbs ? rungs_next(&s->rungs, sub, &now) : rungs_top(&s->rungs, sub, &now);
  if (!threshold_admits(t, now.lower)) {
    return TURN_FINISHED;
  }
  uint64_t before = meter->ticks;
  if (rungs_ask(&s->rungs, t)) {
    if (!learner_ask(&s->learner, oracle, t)) {
      return TURN_FINISHED;
    }
    /* The checker sorts twins, which only a test can make the learner leave. */
    if (sub->dossier != NULL && uses_rule(sub->tuning, RULE_TWINS)) {
      lemma_log_restart(&s->log, sub->dossier_budget, sub->graph);
      s->learner.log = &s->log;
    }
    if (!climbs) {
      subproblem_copy_best(sub, &s->guide);
      learner_prefer(&s->learner, s->guide.place);
    }
  }
  uint64_t end = meter_begin_slice(meter, ticks);
  verdict said = learner_run(&s->learner, oracle);
  meter_end_slice(meter, end);
  s->rungs.ticks += meter->ticks - before;
  s->rungs.asking = said == SEARCH_PAUSED;
  if (said == SEARCH_FOUND) {
    take_layout(s, e, oracle);
  } else if (said == SEARCH_REFUTED) {
    take_bound(s, e, oracle);
  }
  return said == SEARCH_NO_MEMORY ? TURN_FINISHED : TURN_WORKED;
}

static turn_result up_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  return take_turn(e, oracle, ticks, true);
}

static turn_result down_turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  return take_turn(e, oracle, ticks, false);
}

static void release(engine *e) { step_log_free(&((student *)e->state)->log.steps); }

const engine_kind learn_up_engine = {
    .id = ENGINE_LEARN_UP,
    .state_size = sizeof(student),
    .share = up_share,
    .turn = up_turn,
    .release = release,
    .starts_late = true,
};
const engine_kind learn_down_engine = {
    .id = ENGINE_LEARN_DOWN,
    .state_size = sizeof(student),
    .share = down_share,
    .turn = down_turn,
    .release = release,
    .starts_late = true,
};
