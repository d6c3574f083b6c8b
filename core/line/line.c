/* The distortion of a graph is that of its worst component, so components share one lower bound,
 * and each is worked on only until it is that good. */
#include "core/line/line.h"

#include "core/base/allowance.h"
#include "core/base/multiplicity.h"
#include "core/base/sort.h"
#include "core/line/components.h"
#include "core/line/exact/shrink.h"
#include "core/line/polish/polish.h"
#include "core/line/proof/prove.h"
#include "core/line/schedule.h"
#include "core/line/start.h"
#include "core/line/witness.h"

/* With several open components, each gets this much work in the first round, and four times as much
 * in each further one. A component is open while its layout misses the goal. */
#define FIRST_ROUND_TICKS 200000
/* Shrinking gets a fixed amount of work, some for each vertex of the obstruction up to a limit, and
 * one part in SHRINK_SHARE of what the proof took. */
#define SHRINK_TICKS 60000
#define SHRINK_TICKS_EACH 4000
#define SHRINK_SHARE 5
#define SHRINK_MOST_COUNTED 1000
/* Publishing passes over all vertices, so between two components it waits for this much work a
 * vertex. */
#define PUBLICATION_TICKS_EACH 20
/* With slack the mean stretch is what the caller asks for, so it gets this much more work. */
#define SLACK_EFFORT 4
/* Of the limits, for packing an earlier layout again. */
#define EARLIER_SHARE 0.25

typedef struct {
  components all;
  meter meter;
  component *current;
  int64_t unit;    /* the current subproblem's lengths are the components' divided by this */
  bool alone;      /* no other component is open */
  uint32_t *named; /* scratch, one item a point */
  uint64_t next_publication, round;
  solver_tuning tuning;
  lowdist_ratio bound;          /* the highest that was proved here */
  lowdist_obstruction cause;    /* its obstruction, as points */
  const uint32_t *multiplicity; /* by arc, while polishing; NULL if no two vertices are one point */
  dossier evidence;
} solver;

static void store_layout(solver *s, const layout *own) {
  layout *best = &s->all.best;
  uint32_t begin = s->current->begin;
  for (uint32_t v = 0; begin + v < s->current->end; v++) {
    best->order[begin + v] = begin + own->order[v];
    best->place[begin + v] = own->place[v] * s->unit;
  }
  best->around = own->around * s->unit;
  s->current->apart = (int64_t)own->distortion.num;
  s->current->length = (int64_t)own->distortion.den;
}

static void keep_layout(void *context, const subproblem *sub) {
  solver *s = context;
  store_layout(s, &sub->best);
  if (s->alone) {
    components_publish(&s->all);
  }
}

static void publish_bound(solver *s) {
  lowdist_obstruction named = s->cause;
  named.vertices = s->named;
  for (uint32_t i = 0; i < named.vertex_count; i++) {
    s->named[i] = s->all.vertex_of[s->cause.vertices[i]];
  }
  board_raise(s->all.board, s->bound, &named);
}

static void keep_bound(void *context, const subproblem *sub) {
  solver *s = context;
  s->bound = sub->lower;
  s->cause.reason = sub->obstruction.reason;
  s->cause.vertex_count = sub->obstruction.vertex_count;
  for (uint32_t i = 0; i < s->cause.vertex_count; i++) {
    s->cause.vertices[i] = s->current->begin + sub->obstruction.vertices[i];
  }
  publish_bound(s);
}

/* False without memory. */
static bool isolate(solver *s, graph *g, arena *memory) {
  s->unit = components_isolate(&s->all, s->current, g, memory, s->named);
  return s->unit != 0;
}

static void load_layout(const solver *s, const graph *g, layout *own) {
  components_load_layout(&s->all, s->current, g, s->unit, own);
}

/* False if memory ran out. */
static bool work_on(solver *s, component *current, uint64_t ticks) {
  board *b = s->all.board;
  arena memory = arena_on(b->budget);
  graph g;
  subproblem sub = {.graph = &g,
                    .closed = s->all.closed,
                    .wanted = b->problem->max_distortion,
                    .budget = b->budget,
                    .tuning = s->tuning,
                    .round = s->round,
                    .listener = {s, keep_layout, keep_bound},
                    .dossier = board_wants_proof(b) ? &s->evidence : NULL,
                    .dossier_budget = b->budget,
                    .component = (uint32_t)(current - s->all.list)};
  lowdist_embedding witness;
  if (has_witness(s->tuning)) {
    witness = *s->tuning.witness;
    witness.places += current->begin;
    sub.tuning.witness = &witness;
  }
  s->current = current;
  bool enough = isolate(s, &g, &memory) && subproblem_init(&sub, &memory, board_lower(b));
  if (enough) {
    load_layout(s, &g, &sub.best);
    enough = schedule_run(&sub, &s->meter, ticks);
    subproblem_free(&sub);
  }
  arena_free(&memory);
  if (!s->alone && s->meter.ticks >= s->next_publication) {
    components_publish(&s->all);
    s->next_publication =
        s->meter.ticks + PUBLICATION_TICKS_EACH * (uint64_t)b->problem->graph.vertex_count;
  }
  return enough;
}

static bool is_open(const solver *s, const component *c) {
  lowdist_ratio wanted = s->all.board->problem->max_distortion;
  lowdist_ratio goal = wanted.den != 0 ? wanted : board_lower(s->all.board);
  return lowdist_ratio_compare(component_distortion(c), goal) > 0;
}

/* Lists the open components, worst first by the whole part of their distortion. */
static uint32_t list_open(const solver *s, keyed *open) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < s->all.count; i++) {
    const component *c = &s->all.list[i];
    if (is_open(s, c)) {
      open[count++] = (keyed){-(c->apart / c->length), i};
    }
  }
  sort_keyed(open, open + count, count);
  return count;
}

static void run_rounds(solver *s, keyed *open) {
  budget *budget = s->meter.budget;
  for (uint64_t ticks = FIRST_ROUND_TICKS; meter_poll(&s->meter); ticks *= 4, s->round++) {
    uint32_t count = list_open(s, open);
    s->alone = count == 1;
    for (uint32_t i = 0; i < count && !budget_stopped(budget); i++) {
      component *c = &s->all.list[open[i].item];
      uint64_t share = s->alone ? UINT64_MAX : ticks * (1 + (c->end - c->begin) / 100);
      if (is_open(s, c) && !work_on(s, c, share)) {
        budget_stop(budget, LOWDIST_STOP_MEMORY_LIMIT);
      }
    }
    components_publish(&s->all);
  }
}

/* The solve has ended, so this has a budget of its own: a fraction of what the proof took. */
static void shrink(solver *s) {
  board *b = s->all.board;
  lowdist_settings settings = b->budget->settings;
  settings.work_limit = 0;
  budget extra;
  budget_init(&extra, &settings);
  extra.started = b->budget->started;
  meter meter = meter_on(&extra);
  arena memory = arena_on(&extra);
  distance_oracle oracle;
  if (distance_oracle_init(&oracle, &memory, &s->all.graph, NULL, &meter)) {
    uint64_t ticks = SHRINK_TICKS +
                     SHRINK_TICKS_EACH * MIN(s->cause.vertex_count, SHRINK_MOST_COUNTED) +
                     atomic_load(&b->budget->ticks) / SHRINK_SHARE;
    s->cause.vertex_count = shrink_obstruction(&oracle, s->tuning, s->bound, s->cause.vertices,
                                               s->cause.vertex_count, ticks);
    publish_bound(s);
  }
  arena_free(&memory);
}

static uint64_t component_ticks(const solver *s, const component *c) {
  const uint32_t *first = s->all.graph.first;
  return c->apart > c->length ? polishing_ticks(c->end - c->begin, first[c->end] - first[c->begin])
                              : 0;
}

static void polish_component(solver *s, component *c, lowdist_ratio most, meter *meter,
                             uint64_t ticks) {
  arena memory = arena_on(meter->budget);
  graph g;
  layout own;
  s->current = c;
  if (isolate(s, &g, &memory) && layout_init(&own, &memory, g.n)) {
    load_layout(s, &g, &own);
    uint32_t first = s->all.graph.first[c->begin];
    polish_layout(&own, &g, s->multiplicity != NULL ? s->multiplicity + first : NULL, most, meter,
                  ticks);
    store_layout(s, &own);
  }
  arena_free(&memory);
}

/* Every component may use the room up to the worst one's distortion. */
static void polish(solver *s) {
  board *b = s->all.board;
  lowdist_ratio most = board_polishing_room(b);
  if (most.den == 0 || ratio_less(most, components_distortion(&s->all))) {
    return;
  }
  budget sequel;
  budget_begin_sequel(&sequel, b->budget, SEQUEL_POLISH);
  meter meter = meter_on(&sequel);
  arena memory = arena_on(&sequel);
  if (s->all.graph.n < b->problem->graph.vertex_count) {
    s->multiplicity =
        arc_multiplicities(&memory, &s->all.graph, &b->problem->graph, s->all.point_of);
  }
  double wanted = 1;
  for (const component *c = s->all.list; c < s->all.list + s->all.count; c++) {
    wanted += (double)component_ticks(s, c);
  }
  double allowed = (double)polishing_ticks(s->all.graph.n, graph_arc_count(&s->all.graph));
  double factor = MIN(1, allowed / wanted) * (ratio_less(board_upper(b), most) ? SLACK_EFFORT : 1);
  factor = MIN(factor, budget_ticks_left(&sequel) / wanted);
  for (component *c = s->all.list; c < s->all.list + s->all.count && meter_spend(&meter, 1); c++) {
    if (component_ticks(s, c) > 0) {
      polish_component(s, c, most, &meter, (uint64_t)(factor * (double)component_ticks(s, c)));
    }
  }
  arena_free(&memory);
  lowdist_embedding embedding = components_join(&s->all);
  board_take_polished(b, &embedding, components_distortion(&s->all));
  budget_end_sequel(&meter, b->budget);
}

static bool can_shrink(const solver *s) {
  const board *b = s->all.board;
  bool shortens_proof = board_wants_proof(b) && s->cause.vertex_count > LONG_EVIDENCE;
  return board_settled(b) && (board_wants_polish(b) || shortens_proof) && !s->all.closed &&
         s->cause.vertex_count > 3 && uses_engine(s->tuning, ENGINE_SHRINK);
}

/* False without memory. The board has the earlier layout anyway, so that one may be passed over. */
static bool take_starts(components *all, const lowdist_settings *settings) {
  if (settings->start != NULL && !components_take_start(all, settings->start, SHARE_UNLIMITED)) {
    return false;
  }
  if (settings->earlier != NULL && settings->earlier->embedding.places != NULL) {
    components_take_start(all, settings->earlier->embedding.places, EARLIER_SHARE);
  }
  return true;
}

lowdist_status line_solve(board *b, solver_tuning tuning) {
  arena memory = arena_on(b->budget);
  solver s = {.meter = meter_on(b->budget), .tuning = tuning};
  lowdist_embedding witness;
  s.tuning.witness = has_witness(tuning) ? &witness : NULL;
  if (!components_init(&s.all, &memory, b) || !take_starts(&s.all, &b->budget->settings) ||
      (has_witness(tuning) && !witness_of_components(&witness, &memory, &s.all, tuning.witness))) {
    arena_free(&memory);
    return LOWDIST_NO_MEMORY;
  }
  budget_keep(b->budget, SEQUEL_POLISH,
              polishing_ticks(s.all.graph.n, graph_arc_count(&s.all.graph)));
  line_prepare_proof(&s.all);
  components_publish(&s.all);
  s.named = ARENA_NEW(&memory, uint32_t, s.all.graph.n);
  s.cause.vertices = ARENA_NEW(&memory, uint32_t, s.all.graph.n);
  keyed *open = ARENA_NEW(&memory, keyed, 2 * (size_t)s.all.count);
  if (memory.failed) {
    budget_stop(b->budget, LOWDIST_STOP_MEMORY_LIMIT);
  } else {
    run_rounds(&s, open);
  }
  meter_poll(&s.meter);
  if (can_shrink(&s)) {
    shrink(&s);
  }
  if (s.named != NULL) {
    polish(&s);
  }
  line_prove(&s.all, &s.evidence);
  dossier_free(&s.evidence);
  arena_free(&memory);
  return LOWDIST_OK;
}
