#include "core/tree/tree.h"

#include "core/tree/earlier_bound.h"
#include "core/tree/evidence.h"
#include "core/tree/exact/fewer_points.h"
#include "core/tree/first_tree.h"
#include "core/tree/fixed/fixed.h"
#include "core/tree/heuristic/polish.h"
#include "core/tree/schedule.h"
#include "core/tree/topology.h"

#define FIRST_ROUND_TICKS 200000
#define ROUND_GROWTH 4

/* What each of the two finishing steps may take: so many ticks, and so many more for each pair. */
#define FINISHING_TICKS 3000000
#define FINISHING_TICKS_PER_PAIR 4000
#define MOST_FINISHING_TICKS 100000000
/* Of the limits, what the proof of an earlier result's bound may take before the search. */
#define EARLIER_BOUND_SHARE 0.5

static void finish(tree_instance *instance) {
  budget *spent = instance->forest->board->budget, rest;
  uint64_t ticks = atomic_load(&spent->ticks), n = instance->metric.n;
  budget_begin_sequel(&rest, spent, SEQUEL_POLISH);
  meter meter = meter_on(&rest);
  uint64_t allowed =
      MIN(FINISHING_TICKS + FINISHING_TICKS_PER_PAIR * n * n / 2 + ticks / 4, MOST_FINISHING_TICKS);
  polish_tree(instance, &meter, allowed);
  find_fewer_points(instance, &meter, meter.ticks + allowed);
  budget_end_sequel(&meter, spent);
}

/* False if more time would not help. */
static bool improve(forest *f, forest_component *component, meter *meter, uint64_t ticks,
                    uint64_t round) {
  arena memory = arena_on(f->memory.budget);
  tree_instance instance = {.forest = f, .component = component};
  instance.heat = ARENA_NEW(&memory, float, component->n);
  bool has_more = !memory.failed && forest_metric(f, component, &memory, &instance.metric);
  if (has_more) {
    metric_tabulate(&instance.metric, &memory, meter, MOST_TABULATED_SPARSE);
    has_more = run_engines(&instance, meter, ticks, round);
    if (board_settled(f->board) && board_wants_polish(f->board) && instance.metric.table != NULL) {
      finish(&instance);
    }
  }
  arena_free(&memory);
  return has_more;
}

/* The worst component decides the distortion, and any one's bound holds for all. So they take turns
 * that grow longer, until one is left, which gets all the time. */
static void improve_components(forest *f, meter *meter) {
  uint64_t ticks = FIRST_ROUND_TICKS;
  for (uint64_t round = 0, has_more = true; has_more && meter_poll(meter); round++) {
    uint32_t open = 0;
    for (uint32_t c = 0; c < f->component_count; c++) {
      open += needs_improving(f, f->components[c].distortion);
    }
    has_more = false;
    for (forest_component *c = f->components;
         c < f->components + f->component_count && meter_spend(meter, 1); c++) {
      if (needs_improving(f, c->distortion)) {
        has_more |= improve(f, c, meter, open > 1 ? ticks * c->n / 16 + ticks : UINT64_MAX, round);
      }
    }
    forest_publish(f);
    ticks = MIN(ticks * ROUND_GROWTH, UINT64_C(1) << 36);
  }
}

static lowdist_status solve_free_shape(forest *f, meter *meter) {
  if (!plant_first_trees(f, meter)) {
    return LOWDIST_NO_MEMORY;
  }
  forest_publish(f);
  if (f->evidence != NULL) {
    double ticks = MIN(EARLIER_BOUND_SHARE * budget_ticks_left(meter->budget), 1e18);
    uint64_t end = meter_begin_slice(meter, (uint64_t)ticks);
    find_bound_again(f, meter);
    meter_end_slice(meter, end);
  }
  improve_components(f, meter);
  return LOWDIST_OK;
}

static void write_proof(forest *f) {
  proof_writer w;
  if (!proof_open(&w, f->board)) {
    return;
  }
  if (f->evidence == NULL || !find_bound_again(f, &w.meter)) {
    proof_fail(&w, LOWDIST_PROOF_NO_MEMORY);
  }
  if (f->evidence != NULL) {
    evidence_write(f->evidence, &w);
  }
  proof_close(&w);
}

lowdist_status tree_solve(board *b, solver_tuning tuning) {
  meter meter = meter_on(b->budget);
  forest f;
  lowdist_status status = forest_init(&f, b, tuning, &meter, TREE_FINENESS);
  /* A proof speaks of all trees, and a topology's bound of one shape. */
  bool proves = status == LOWDIST_OK && board_wants_proof(b) && !has_topology(b->problem);
  evidence kept = {0};
  f.evidence = proves && evidence_init(&kept, &f) ? &kept : NULL;
  if (status == LOWDIST_OK) {
    status =
        has_topology(b->problem) ? solve_fixed_shape(&f, &meter) : solve_free_shape(&f, &meter);
  }
  if (status == LOWDIST_OK) {
    /* Engines give up for want of memory, or if max_distortion lies between bounds that meet. */
    bool have_met = board_bounds_meet(b, board_lower(b), board_upper(b));
    budget_stop(b->budget, have_met ? LOWDIST_STOP_PROOF : LOWDIST_STOP_MEMORY_LIMIT);
  }
  if (status == LOWDIST_OK && proves) {
    write_proof(&f);
  }
  arena_free(&kept.memory);
  forest_free(&f);
  return status;
}
