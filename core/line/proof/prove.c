/* The best evidence is written first. A search that does not end within its part of the limits, or
 * outgrows them, is asked for less, which is mostly far easier. Then comes the next best. */
#include "core/line/proof/prove.h"

#include "core/line/exact/sample.h"
#include "core/line/proof/steps.h"
#include "core/line/schedule.h"

/* Of the limits. The bounds of a large graph need little search. */
#define PROOF_SHARE 0.3
#define LARGE_PROOF_SHARE 0.12
#define LARGE_GRAPH 2500
/* Of what is left of them. */
#define GUESS_SHARE 0.1
#define FINDING_SHARE 0.6
#define FIRST_SHARE 0.85
#define RETREAT_SHARE 0.5
/* The first weaker bound is lower by one part in this many, and each further one by twice that. */
#define FIRST_RETREAT 8
#define WEAKER_UNIT 1024
/* For an obstruction that the race may not suit. */
#define GUESS_TICKS 50000000

#define EXPLAINING_ENGINES                                                                         \
  (ENGINE_DENSITY | ENGINE_PEEL | ENGINE_TRIPOD | ENGINE_SIDES | ENGINE_FOLD | ENGINE_PROVER |     \
   ENGINE_LADDER | ENGINE_SCOUT | ENGINE_MARCH_UP | ENGINE_LEARN_DOWN | ENGINE_TABLE)

typedef struct {
  components *all;
  dossier *found;
  proof_writer writer;
  lowdist_ratio goal;
} prover;

/* A part of what is left of the limits, with one component as a graph of its own. */
typedef struct {
  budget budget;
  meter meter;
  arena memory;
  graph graph;
  int64_t unit;
} attempt;

void line_prepare_proof(const components *all) {
  if (board_wants_proof(all->board)) {
    budget_keep_share(all->board->budget, SEQUEL_PROOF,
                      all->graph.n < LARGE_GRAPH ? PROOF_SHARE : LARGE_PROOF_SHARE);
  }
}

/* False without memory. End it in any case. */
static bool begin_attempt(attempt *a, prover *p, uint32_t component, double share) {
  budget *whole = &p->writer.budget;
  meter_poll(&p->writer.meter);
  budget_begin_sequel(&a->budget, whole, SEQUEL_PROOF);
  budget_keep_share(&a->budget, SEQUEL_PROOF, (1 - share) * MAX(1 - budget_used(whole), 0));
  a->meter = meter_on(&a->budget);
  a->memory = arena_on(&a->budget);
  uint32_t *scratch = ARENA_NEW(&a->memory, uint32_t, p->all->count > 1 ? p->all->graph.n : 1);
  a->unit = 0;
  if (scratch != NULL) {
    a->unit = components_isolate(p->all, &p->all->list[component], &a->graph, &a->memory, scratch);
  }
  return a->unit != 0;
}

static void end_attempt(attempt *a, prover *p) {
  arena_free(&a->memory);
  budget_end_sequel(&a->meter, &p->writer.budget);
  if (atomic_load(&a->budget.stop) == LOWDIST_STOP_CANCEL) {
    budget_stop(&p->writer.budget, LOWDIST_STOP_CANCEL);
  }
}

/* The most that an edge of a pushed layout can be stretched below the bound. */
static threshold checkers_question(const graph *g, lowdist_ratio bound) {
  lowdist_ratio most = {1, 1};
  for (uint32_t i = 0, length = 0; i < graph_arc_count(g); i++) {
    if (g->arcs[i].length != length) {
      length = g->arcs[i].length;
      lowdist_ratio stretch = {threshold_cap(below(bound), length), length};
      most = stretch.num * most.den > most.num * stretch.den ? stretch : most;
    }
  }
  return at_most(most);
}

static bool write_proof(prover *p, evidence *e, double share, uint64_t most_ticks) {
  static void (*const writers[EVIDENCE_KINDS])(const proof_draft *) = {
      [EVIDENCE_BALL] = write_crowd,  [EVIDENCE_SIDES] = write_sides,
      [EVIDENCE_PEEL] = write_crowd,  [EVIDENCE_LEMMAS] = write_lemmas,
      [EVIDENCE_SAMPLE] = write_race, [EVIDENCE_MARCH] = write_march};
  proof_writer *w = &p->writer;
  lowdist_ratio bound = ratio_min(e->bound, p->goal);
  attempt a;
  proof_begin(w, bound);
  if (begin_attempt(&a, p, e->component, share)) {
    const graph *g = &a.graph;
    proof_draft draft = {.writer = w,
                         .evidence = e,
                         .graph = g,
                         .vertex_of = p->all->vertex_of + p->all->list[e->component].begin,
                         .closed = p->all->closed && graph_arc_count(g) >= 2 * g->n,
                         .question = checkers_question(g, bound),
                         .memory = &a.memory,
                         .meter = &a.meter};
    proof_step(w, "origin");
    proof_vertex(w, draft.vertex_of[e->origin]);
    meter_begin_slice(&a.meter, most_ticks);
    writers[e->kind](&draft);
  } else {
    proof_fail(w, LOWDIST_PROOF_NO_MEMORY);
  }
  end_attempt(&a, p);
  return proof_end(w);
}

static uint32_t component_of(const components *all, uint32_t point) {
  uint32_t i = 0;
  while (all->list[i].end <= point) {
    i++;
  }
  return i;
}

/* The board's obstruction may have been shrunk since, or come from an earlier result. */
static void file_obstruction(prover *p) {
  const lowdist_obstruction *cause = &p->all->board->best.obstruction;
  const evidence *best = dossier_best(p->found);
  bool was_shrunk = best != NULL && best->count > LONG_EVIDENCE;
  if ((cause->reason != LOWDIST_REASON_SEARCH && !was_shrunk) || p->all->closed ||
      cause->vertex_count < 3 || cause->vertex_count > SAMPLE_MAX) {
    return;
  }
  evidence e = {EVIDENCE_SAMPLE, true, arena_on(p->all->board->budget), .favourite = -1,
                .bound = p->goal};
  e.component = component_of(p->all, p->all->point_of[cause->vertices[0]]);
  const component *c = &p->all->list[e.component];
  for (uint32_t i = 0; i < cause->vertex_count; i++) {
    /* An earlier result is the caller's, and may name a point twice or several components. */
    uint32_t point = p->all->point_of[cause->vertices[i]];
    bool is_new = point >= c->begin && point < c->end;
    for (size_t j = 0; j < e.count; j++) {
      is_new &= e.items[j].vertex != point - c->begin;
    }
    if (is_new) {
      evidence_add(&e, (evidence_item){.vertex = point - c->begin});
    }
  }
  dossier_file(p->found, &e);
}

static void ignore(void *context, const subproblem *sub) {
  (void)context;
  (void)sub;
}

static uint32_t hardest_component(const components *all) {
  const lowdist_obstruction *cause = &all->board->best.obstruction;
  if (cause->vertex_count > 0) {
    return component_of(all, all->point_of[cause->vertices[0]]);
  }
  const component *worst = all->list;
  for (const component *c = all->list; c < all->list + all->count; c++) {
    worst = ratio_less(component_distortion(worst), component_distortion(c)) ? c : worst;
  }
  return (uint32_t)(worst - all->list);
}

/* For a bound without evidence, such as an earlier result's: the engines that give some decide a
 * distortion just below it. */
static void find_again(prover *p) {
  lowdist_wide finer = MAX((INT64_C(1) << 62) / p->goal.num, 1);
  const evidence *known = dossier_best(p->found);
  attempt a;
  subproblem sub = {.graph = &a.graph,
                    .closed = p->all->closed,
                    .wanted = {p->goal.num * finer - 1, p->goal.den * finer},
                    .budget = &a.budget,
                    .tuning = {.engines_off = ~(unsigned)EXPLAINING_ENGINES},
                    .listener = {NULL, ignore, ignore},
                    .dossier = p->found,
                    .dossier_budget = p->all->board->budget,
                    .component = hardest_component(p->all)};
  if (begin_attempt(&a, p, sub.component, FINDING_SHARE) && a.graph.n > 2 &&
      subproblem_init(&sub, &a.memory, known != NULL ? known->bound : (lowdist_ratio){1, 1})) {
    components_load_layout(p->all, &p->all->list[sub.component], &a.graph, a.unit, &sub.best);
    if (!schedule_run(&sub, &a.meter, UINT64_MAX) && !budget_stopped(&a.budget)) {
      proof_fail(&p->writer, LOWDIST_PROOF_NO_MEMORY);
    }
    subproblem_free(&sub);
  } else if (a.memory.failed) {
    proof_fail(&p->writer, LOWDIST_PROOF_NO_MEMORY);
  }
  end_attempt(&a, p);
}

static bool has_goal(prover *p) {
  const evidence *best = dossier_best(p->found);
  return best != NULL && !ratio_less(best->bound, p->goal);
}

/* Without lengths only whole bounds differ. */
static lowdist_ratio weaker(const prover *p, lowdist_ratio bound, unsigned parts) {
  lowdist_wide unit = p->all->graph.longest == 1 ? 1 : WEAKER_UNIT;
  return (lowdist_ratio){bound.num * unit / bound.den * (parts - 1) / parts, unit};
}

/* True if that has already written the proof. */
static bool complete_dossier(prover *p) {
  bool had_goal = has_goal(p);
  file_obstruction(p);
  if (!had_goal && has_goal(p)) {
    if (write_proof(p, dossier_best(p->found), GUESS_SHARE, GUESS_TICKS)) {
      return true;
    }
    evidence_discard(dossier_best(p->found));
  }
  if (!had_goal) {
    find_again(p);
  }
  return false;
}

static void write_best(prover *p) {
  unsigned parts = FIRST_RETREAT;
  for (evidence *e = dossier_best(p->found); e != NULL; e = dossier_best(p->found)) {
    double share = parts == FIRST_RETREAT ? FIRST_SHARE : RETREAT_SHARE;
    bool searches = e->kind >= EVIDENCE_SAMPLE;
    if ((!searches || meter_poll(&p->writer.meter)) && write_proof(p, e, share, UINT64_MAX)) {
      return;
    }
    if (searches && parts > 1) {
      e->bound = weaker(p, e->bound, parts);
      parts /= 2;
    } else {
      evidence_discard(e);
    }
  }
}

void line_prove(components *all, dossier *found) {
  prover p = {all, found, .goal = board_lower(all->board)};
  if (!proof_open(&p.writer, all->board)) {
    return;
  }
  /* An earlier result's bound is taken on trust, and may be anything. */
  bool is_sane =
      p.goal.den != 0 && p.goal.num < INT64_MAX && !ratio_less(components_distortion(all), p.goal);
  if (!is_sane || !complete_dossier(&p)) {
    write_best(&p);
  }
  proof_close(&p.writer);
}
