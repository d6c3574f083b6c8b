/* Anneals the best layout in runs of growing length. Where the worst edges are short beside the
 * whole, a run takes only a window around one of them, so a knot in a long graph costs its own
 * size. */
#include "core/line/engine.h"
#include "core/line/heuristic/draft.h"

#include <math.h>

/* A run cools in this many stages. It must be a power of 2, for the root in heat_up. */
#define STAGES 128
#define FIRST_EFFORT 40
#define SMALL_GRAPH 128
#define LONG_CHAIN 400
/* A longer chain starts cooler in proportion: it would not recover in time. */
#define LONGEST_HOT_CHAIN 3000
/* A run that is to forget its start begins this many times hotter. */
#define MELTING 64
/* A run is given up when another engine is this far ahead. */
#define OVERTAKEN 0.8
/* Rating a layout takes a pass over all edges, so it waits for the work of this many. */
#define REPORT_PASSES 6

typedef struct {
  double growth;      /* of the effort, from run to run */
  double full_effort; /* shorter runs than this start cooler: they could not undo the melting */
  unsigned halvings;  /* a run starts at the hottest, halved fewer times than this */
  float coldest;      /* as a share of the hottest */
  unsigned sharpen;   /* the cost is squared once more after each so many stages */
} cooling_plan;

/* Many short, hot runs escape a poor basin best; a long chain needs the time for one long run. */
static const cooling_plan short_plan = {1.3, 100, 3, 1.0F / 16, STAGES * 3 / 8};
static const cooling_plan long_plan = {2.5, 8000, 2, 1.0F / 64, STAGES * 3 / 4};

typedef struct {
  draft draft;
  double effort;      /* moves for each vertex in a run */
  unsigned fruitless; /* batches of runs since the last gain */
  bool whole;         /* this batch is one run on everything */

  arena run_memory;
  chain chain;
  unsigned sharpen;
  bool running;   /* a run is under way */
  float reported; /* the chain's best, as far as the draft knows */
  float temperature, cooling;
  unsigned stage;
  uint64_t stage_moves, moves_left, next_report;
  double used_at_start;
} annealer;

static unsigned share(const engine *e, const bounds *now) {
  const annealer *a = e->state;
  const subproblem *sub = e->subproblem;
  double upper = lowdist_ratio_value(now->upper);
  /* Without the table each move costs a search, and a long one where the layout jumps far. */
  if (sub->table.cells == NULL) {
    return upper > 300 && sub->graph->n > LARGEST_WINDOW ? 6 : 40;
  }
  if (!subproblem_has_table(sub)) {
    return 1;
  }
  if (sub->graph->n > SMALL_GRAPH || upper > 1.15 * lowdist_ratio_value(now->lower)) {
    return 60;
  }
  return a == NULL || a->fruitless < 6 ? 30 : 14;
}

static void offer(annealer *a, engine *e, meter *meter) {
  if (draft_offer(&a->draft, meter)) {
    e->gained = true;
    a->fruitless = 0;
  }
}

static bool wants_whole(const draft *d) {
  uint32_t n = d->subproblem->graph->n;
  uint32_t span = draft_worst_span(d);
  bool wide = span > 40 || n < span * 24 || lowdist_ratio_value(d->base.distortion) > 100;
  return n <= SMALL_GRAPH || d->edges.marks != NULL || (n <= LARGEST_WINDOW && wide);
}

static double growth(const annealer *a) {
  return a->whole && a->draft.subproblem->graph->n >= LONG_CHAIN ? long_plan.growth
                                                                 : short_plan.growth;
}

static void begin_batch(annealer *a, engine *e, meter *meter) {
  draft *d = &a->draft;
  if (d->changed && !a->whole) {
    offer(a, e, meter);
  }
  draft_load(d, &e->random, meter);
  a->whole = wants_whole(d);
  if (a->fruitless > 0 || a->whole) {
    a->effort *= growth(a);
  }
  a->fruitless++;
  d->next_rank = a->whole ? e->subproblem->graph->n : 0;
}

static bool load_chain(annealer *a, distance_oracle *oracle, window w) {
  arena_free(&a->run_memory);
  bool loaded = draft_to_chain(&a->draft, &a->chain, &a->run_memory, oracle, w);
  a->reported = a->chain.best;
  return loaded;
}

static void heat_up(annealer *a, engine *e) {
  uint32_t movable = a->chain.end - a->chain.begin;
  const cooling_plan *how = a->chain.size < LONG_CHAIN ? &short_plan : &long_plan;
  /* In units of the cost of the worst edge. */
  float hottest =
      (float)((1.4 + 300.0 / (movable + 8)) * a->effort / (a->effort + how->full_effort));
  hottest *= MIN(1, (float)LONGEST_HOT_CHAIN / (float)(movable + 1));
  a->temperature = hottest / (float)(1U << rng_below(&e->random, how->halvings));
  /* A basin that has given all it has is left for good by melting the layout. */
  if (how == &short_plan && a->whole && a->fruitless > 2 && a->fruitless % 2 != 0) {
    a->temperature = MELTING * hottest;
  }
  /* The factor for the whole run, and then its STAGES-th root. Unlike powf, square roots round
   * alike on every machine. */
  a->cooling = hottest * how->coldest / a->temperature;
  for (unsigned stages = 1; stages < STAGES; stages *= 2) {
    a->cooling = sqrtf(a->cooling);
  }
  /* With lengths the best layouts differ by a hair, so the power rises further. */
  bool fine = how == &short_plan && !subproblem_is_unit(e->subproblem);
  a->sharpen = fine ? STAGES / 5 + 1 : how->sharpen;
  a->stage = 0;
  a->moves_left = a->stage_moves = 1 + (uint64_t)MIN(a->effort * movable / STAGES, 1e15);
  a->used_at_start = budget_used(e->subproblem->budget);
  a->running = true;
}

/* False without memory. */
static bool start_run(annealer *a, engine *e, distance_oracle *oracle) {
  if (a->draft.next_rank >= oracle->graph->n) {
    begin_batch(a, e, oracle->meter);
  }
  window w = draft_whole(&a->draft);
  if (!a->whole && !draft_next_window(&a->draft, &e->random, oracle->meter, &w)) {
    return true;
  }
  if (!load_chain(a, oracle, w)) {
    return false;
  }
  heat_up(a, e);
  return true;
}

static void next_stage(annealer *a) {
  a->stage++;
  a->temperature *= a->cooling;
  a->moves_left = a->stage_moves;
  unsigned squarings = FIRST_SQUARINGS + a->stage / a->sharpen;
  if (squarings != a->chain.squarings || a->chain.stale > 0) {
    a->chain.squarings = squarings;
    chain_refresh(&a->chain);
  }
}

/* A run on the whole graph cools faster if it would otherwise outlast the solve. */
static bool behind_time(const annealer *a, const engine *e) {
  double left = 0.99 - a->used_at_start;
  return a->whole && left > 0.005 &&
         (budget_used(e->subproblem->budget) - a->used_at_start) * STAGES > (a->stage + 1) * left;
}

/* Rates the present order on all edges, and from now on watches those that are nearly as stretched
 * as the worst watched one, or more. False without memory. */
static bool watch_neglected_edges(annealer *a, engine *e, distance_oracle *oracle) {
  chain *c = &a->chain;
  draft_from_chain(&a->draft, c, c->at);
  offer(a, e, oracle->meter);
  meter_spend(oracle->meter, pass_ticks(oracle->graph) / 2);
  if (!watched_extend(&a->draft.edges, &a->draft.base, 0.9 * c->worst)) {
    return true;
  }
  float reference = c->reference;
  bool loaded = load_chain(a, oracle, draft_whole(&a->draft));
  c->reference = MIN(reference, c->reference);
  return loaded;
}

/* Passes on what the run has found so far. False without memory. */
static bool report(annealer *a, engine *e, distance_oracle *oracle) {
  a->next_report = e->spent + REPORT_PASSES * pass_ticks(oracle->graph);
  if (a->chain.best < a->reported) {
    a->reported = a->chain.best;
    draft_from_chain(&a->draft, &a->chain, a->chain.best_at);
    if (a->whole) {
      offer(a, e, oracle->meter);
    }
  }
  return a->draft.edges.marks == NULL || watch_neglected_edges(a, e, oracle);
}

static void give_up_if_overtaken(annealer *a, engine *e) {
  double own = lowdist_ratio_value(a->draft.base.distortion);
  if (a->whole) {
    own = MIN(own, a->chain.best);
  }
  if (lowdist_ratio_value(subproblem_bounds(e->subproblem).upper) < OVERTAKEN * own) {
    a->running = false;
    a->draft.next_rank = e->subproblem->graph->n;
    a->effort /= growth(a);
  }
}

static bool prepare(annealer *a, engine *e, meter *meter) {
  a->run_memory = arena_on(e->subproblem->budget);
  a->effort = FIRST_EFFORT;
  meter_spend(meter, pass_ticks(e->subproblem->graph));
  return e->subproblem->graph->n >= 4 && draft_init(&a->draft, &e->memory, e->subproblem);
}

static turn_result turn(engine *e, distance_oracle *oracle, uint64_t ticks) {
  annealer *a = e->state;
  if (a->running) {
    give_up_if_overtaken(a, e);
  }
  if ((e->spent == 0 && !prepare(a, e, oracle->meter)) ||
      (!a->running && !start_run(a, e, oracle))) {
    return TURN_FINISHED;
  }
  if (!a->running) {
    return TURN_WORKED;
  }
  a->chain.oracle = oracle;
  uint64_t end = meter_begin_slice(oracle->meter, ticks);
  while (a->stage < STAGES && meter_spend(oracle->meter, 1)) {
    a->moves_left = chain_shake(&a->chain, &e->random, a->temperature, a->moves_left);
    if (a->moves_left == 0 || behind_time(a, e)) {
      next_stage(a);
    }
  }
  meter_end_slice(oracle->meter, end);
  a->running = a->stage < STAGES;
  bool reports = !a->running || (a->whole && e->spent >= a->next_report);
  return !reports || report(a, e, oracle) ? TURN_WORKED : TURN_FINISHED;
}

static void release(engine *e) { arena_free(&((annealer *)e->state)->run_memory); }

const engine_kind anneal_engine = {
    .id = ENGINE_ANNEAL,
    .state_size = sizeof(annealer),
    .share = share,
    .turn = turn,
    .release = release,
};
