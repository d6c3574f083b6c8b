#include "core/tree/earlier_bound.h"

#include "core/tree/engines.h"
#include "core/tree/evidence.h"
#include "core/tree/exact/attempts.h"

#define FIRST_SLICE 20000
/* It grows by one part in so many. Many short attempts learn best which points to start from. */
#define SLICE_GROWTH 30
/* An attempt goes on for another slice with each such share that it has done. */
#define PROGRESS_PER_SLICE 0.1
#define LONGEST_SLICE (UINT64_C(1) << 50)
/* One attempt in so many goes only halfway, so that a limit leaves a proof of something. */
#define ATTEMPTS_PER_HALFWAY 4
#define MOST_SETBACKS 8
/* The share by which the goal lies below the bound: at first, and after a setback. */
#define MARGIN 1e-10
#define FINE_MARGIN 2e-13
/* Loops get so many ticks and passes over the graph, or a part of that if the search can follow. */
#define BRIEF_SHARE 50
#define LOOP_TICKS 1000000000
#define LOOP_PASSES 3000
#define LOOP_TURN_TICKS 20000

static bool falls_short(const forest *f) {
  lowdist_ratio bound = board_lower(f->board);
  return ratio_less(evidence_bound(f->evidence), bound) &&
         ratio_less(f->evidence->lost_bound, bound);
}

static void seek_loop(tree_instance *instance, arena *memory, meter *meter, uint64_t ticks) {
  void *loops = tree_loops.create(instance, memory, rng_seeded(memory->budget->settings.seed, 0));
  uint64_t until = meter->ticks + ticks;
  while (loops != NULL && falls_short(instance->forest) && meter->ticks < until &&
         meter_spend(meter, 0) && tree_loops.run(loops, meter, meter->ticks + LOOP_TURN_TICKS)) {
  }
}

static search_outcome run_attempt(search *s, uint64_t slice, meter *meter) {
  search_outcome outcome = SEARCH_PAUSED;
  for (uint32_t slices = 0; outcome == SEARCH_PAUSED && meter_spend(meter, 0) &&
                            search_progress(s) >= PROGRESS_PER_SLICE * slices;
       slices++) {
    outcome = search_run(s, meter, meter->ticks + slice);
  }
  return outcome;
}

/* A setback is an attempt that ends short of the bound. That happens where distances of many digits
 * give several certificates nearly the same bound. */
static void search_again(attempts *a, meter *meter) {
  tree_instance *instance = a->instance;
  uint64_t slice = FIRST_SLICE;
  for (uint32_t begun = 1, setbacks = 0; setbacks < MOST_SETBACKS && falls_short(instance->forest);
       begun++) {
    attempts_set(a, instance->focus, instance->focus_count, meter);
    if (!meter_spend(meter, 100)) {
      return;
    }
    double goal =
        lowdist_ratio_value(instance_lower(instance)) * (1 - (setbacks > 0 ? FINE_MARGIN : MARGIN));
    double shown = lowdist_ratio_value(evidence_bound(instance->forest->evidence));
    if (setbacks > 0) {
      search_set_tolerance(a->search, FINE_MARGIN / 10);
    }
    bool goes_halfway = begun % ATTEMPTS_PER_HALFWAY == 0;
    attempts_start(a, goes_halfway ? (shown + goal) / 2 : goal);
    search_outcome outcome = run_attempt(a->search, slice, meter);
    if (outcome == SEARCH_REFUTED) {
      attempts_raise(a);
    }
    slice = outcome == SEARCH_PAUSED ? MIN(slice + slice / SLICE_GROWTH, LONGEST_SLICE) : slice;
    setbacks += outcome != SEARCH_PAUSED && !goes_halfway;
  }
}

/* Takes the obstruction's points, which lie in one component, as the focus. */
static void focus_on_obstruction(tree_instance *instance, uint32_t *focus) {
  forest *f = instance->forest;
  const lowdist_obstruction *cause = &f->board->best.obstruction;
  for (uint32_t i = 0; i < cause->vertex_count; i++) {
    uint32_t point = f->point_of[cause->vertices[i]], index = f->index_of[point];
    for (forest_component *c = f->components; instance->component == NULL; c++) {
      instance->component = index < c->n && c->members[index] == point ? c : NULL;
    }
    if (index < instance->component->n && instance->component->members[index] == point) {
      focus[instance->focus_count++] = index;
    }
  }
  instance->focus = focus;
}

static void work_on_focus(tree_instance *instance, arena *memory, meter *meter) {
  bool is_loop = instance->forest->board->best.obstruction.reason == LOWDIST_REASON_CYCLE;
  attempts a;
  metric_tabulate(&instance->metric, memory, meter, MOST_TABULATED_SPARSE);
  if (!attempts_init(&a, instance, memory, rng_seeded(memory->budget->settings.seed, 0))) {
    return;
  }
  bool can_search = instance->focus_count <= a.capacity;
  if (is_loop || !can_search) {
    uint64_t ticks = LOOP_TICKS + LOOP_PASSES * pass_ticks(&instance->metric.graph);
    seek_loop(instance, memory, meter, can_search ? ticks / BRIEF_SHARE : ticks);
  }
  if (can_search) {
    search_again(&a, meter);
  }
}

bool find_bound_again(forest *f, meter *meter) {
  if (!falls_short(f) || !meter_poll(meter)) {
    return true;
  }
  arena memory = arena_on(f->memory.budget);
  tree_instance instance = {.forest = f};
  uint32_t *focus = ARENA_NEW(&memory, uint32_t, f->board->best.obstruction.vertex_count);
  if (focus != NULL) {
    focus_on_obstruction(&instance, focus);
  }
  if (instance.focus_count >= 4 &&
      forest_metric(f, instance.component, &memory, &instance.metric)) {
    work_on_focus(&instance, &memory, meter);
  }
  bool had_memory = !memory.failed;
  arena_free(&memory);
  return had_memory;
}
