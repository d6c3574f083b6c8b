#include "core/line/exact/probe.h"

bool probe_load(probe *p, engine *e, distance_oracle *oracle, const uint32_t *vertices,
                unsigned count) {
  probe_free(p);
  uint32_t all[SAMPLE_MAX];
  for (uint32_t v = 0; v < count; v++) {
    all[v] = v;
  }
  *p = (probe){.memory = arena_on(e->subproblem->budget), .rungs = rungs_begin()};
  p->loaded =
      sample_init(&p->sample, &p->memory, oracle, vertices != NULL ? vertices : all, count) &&
      race_init(&p->search, &p->memory, &p->sample, e->subproblem->tuning, e->copy);
  return p->loaded;
}

void probe_free(probe *p) {
  race_free(&p->search);
  arena_free(&p->memory);
  p->loaded = false;
}

static void take_layout(probe *p, engine *e, distance_oracle *oracle) {
  subproblem *whole = e->subproblem;
  p->rungs.ceiling = closure_distortion(p->search.winner);
  assert(threshold_admits(p->rungs.asked, p->rungs.ceiling));
  /* Without lengths the questions stay at integers, so that the bounds from them are integers
   * too. */
  if (subproblem_is_unit(whole)) {
    p->rungs.ceiling = ratio_ceiling(p->rungs.ceiling);
  }
  if (p->sample.n == whole->graph->n) {
    uint32_t order[SAMPLE_MAX];
    int64_t place[SAMPLE_MAX];
    layout found = {.order = order, .place = place};
    for (unsigned i = 0; i < p->sample.n; i++) {
      order[i] = p->sample.vertices[p->search.winner->order[i]];
    }
    e->gained |= layout_push(&found, oracle, whole->closed) && subproblem_offer(whole, &found);
  }
}

static void explain(const probe *p, subproblem *sub, lowdist_ratio bound) {
  evidence core = subproblem_evidence(sub, EVIDENCE_SAMPLE);
  core.favourite = p->search.favourite;
  pair mirror = p->search.symmetry.mirror;
  FOR_BITS(member, p->search.core) {
    core.mirror[0] = member == mirror.left ? (unsigned)core.count : core.mirror[0];
    core.mirror[1] = member == mirror.right ? (unsigned)core.count : core.mirror[1];
    evidence_add(&core, (evidence_item){.vertex = p->sample.vertices[member]});
  }
  subproblem_explain(sub, &core, subproblem_carried(sub, bound, p->sample.diameter));
}

/* Passes on a refutation, and adapts the stride to what it cost. False if the bound had to be
 * carried over to the cycle and did not raise the lower bound there. */
static bool take_bound(probe *p, engine *e) {
  lowdist_ratio bound = race_conclude(&p->search);
  uint32_t vertices[SAMPLE_MAX + 2];
  unsigned count = sample_name(&p->sample, p->search.core, vertices);
  rungs_note_refutation(&p->rungs);
  bool raised = subproblem_raise_line(e->subproblem, bound, LOWDIST_REASON_SEARCH, vertices, count,
                                      p->sample.diameter);
  if (e->subproblem->dossier != NULL) {
    explain(p, e->subproblem, bound);
  }
  if (raised && p->sample.n == e->subproblem->graph->n) {
    subproblem_note_win(e->subproblem, LEADER_CLOSURE, p->rungs.ticks);
  }
  e->gained |= raised;
  return raised || subproblem_unrolls(e->subproblem);
}

turn_result probe_turn(probe *p, engine *e, distance_oracle *oracle, threshold t, uint64_t ticks) {
  meter *meter = oracle->meter;
  if (!threshold_admits(t, subproblem_bounds(e->subproblem).lower)) {
    return TURN_FINISHED;
  }
  uint64_t before = meter->ticks;
  if (rungs_ask(&p->rungs, t)) {
    race_ask(&p->search, t, meter);
  }
  uint64_t end = meter_begin_slice(meter, ticks);
  verdict said = race_run(&p->search, meter);
  meter_end_slice(meter, end);
  p->rungs.ticks += meter->ticks - before;
  p->rungs.asking = said == SEARCH_PAUSED;
  bool goes_on = p->rungs.asking;
  if (said == SEARCH_FOUND) {
    take_layout(p, e, oracle);
    goes_on = threshold_admits(t, p->rungs.ceiling);
  } else if (said == SEARCH_REFUTED) {
    goes_on = take_bound(p, e);
  }
  return goes_on ? TURN_WORKED : TURN_FINISHED;
}
