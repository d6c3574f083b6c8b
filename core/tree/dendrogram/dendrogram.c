/* First proves the optimum on single linkage or the given shape, and then lowers the mean stretch.
 * The board ends a solve once it is settled, so it hears of both only at the end, unless the proof
 * takes long. */
#include "core/tree/dendrogram/dendrogram.h"

#include "core/tree/arrange.h"
#include "core/tree/dendrogram/chain.h"
#include "core/tree/dendrogram/chain_proof.h"
#include "core/tree/dendrogram/given_shape.h"
#include "core/tree/dendrogram/reshape.h"
#include "core/tree/dendrogram/single_linkage.h"

/* Some steps get the work of so many passes over the graph, and on a small one at least this. */
#define PROOF_PASSES 48
#define HEIGHT_PASSES 12
#define CHAIN_PASSES 4
#define AMPLE_TICKS 20000000
#define ROUND_GROWTH 4
#define LEAST_SLOW_TO_MEASURE 10000
#define LEAST_UNPRINTABLE INT64_C(1000000000000000)

typedef struct {
  forest forest;
  arena memory, metric_memory;
  meter meter;
  bool is_shaped;
  given_shape shape;
  hierarchy *hierarchies; /* by component */
  metric *metrics;        /* the same */
  far_pair worst;
  chain chain;
  uint32_t polished_count; /* of the components, whose trees the forest has */
  rooted_tree tree;        /* scratch */
  uint32_t *scratch;
} dendrogram;

/* No two points are farther apart than twice the farthest from any one. */
static bool cap_heights(dendrogram *d) {
  const forest *f = &d->forest;
  arena scratch = arena_on(d->memory.budget);
  shortest_paths paths;
  bool ok = shortest_paths_init(&paths, &scratch, &f->graph);
  for (uint32_t c = 0; ok && c < f->component_count; c++) {
    hierarchy *h = &d->hierarchies[c];
    shortest_paths_start(&paths, f->components[c].members[0]);
    int64_t span = 2 * paths.distance[shortest_paths_finish(&paths)];
    for (uint32_t x = h->n; x <= h->root; x++) {
      h->clusters[x].height = MIN(h->clusters[x].height, span);
    }
    d->meter.ticks += paths.ticks;
  }
  arena_free(&scratch);
  return ok;
}

static bool prepare(dendrogram *d) {
  forest *f = &d->forest;
  f->unit = 2 * HALF_UNIT;
  d->metrics = ARENA_NEW(&d->memory, metric, f->component_count);
  if (!d->is_shaped) {
    d->chain = chain_new(&d->memory, f);
    d->tree = rooted_tree_new(&d->memory, f->graph.n);
    d->scratch = ARENA_NEW(&d->memory, uint32_t, 4 * (size_t)f->graph.n);
    d->hierarchies = single_linkage(f, &d->memory, &d->meter);
  } else if (shape_init(&d->shape, f, &d->memory, &d->meter)) {
    d->hierarchies = shape_hierarchies(&d->shape, &d->memory);
  }
  return !d->memory.failed && d->hierarchies != NULL && cap_heights(d);
}

/* Single linkage gives two points their distance at once. */
static bool needs_metric(const dendrogram *d, uint32_t c) {
  return d->hierarchies[c].n > (d->is_shaped ? 1 : 2);
}

/* Dense graphs get their tables, if those fit. False if time or memory ran out. */
static bool make_metrics(dendrogram *d) {
  for (uint32_t c = 0; c < d->forest.component_count; c++) {
    if (needs_metric(d, c)) {
      if (!meter_spend(&d->meter, 256) ||
          !forest_metric(&d->forest, &d->forest.components[c], &d->metric_memory, &d->metrics[c])) {
        return false;
      }
      metric_tabulate(&d->metrics[c], &d->metric_memory, &d->meter, 0);
    }
  }
  return true;
}

static bool prove(dendrogram *d) {
  for (uint32_t c = 0; c < d->forest.component_count; c++) {
    if (ratio_less(d->worst.ratio, hierarchy_distortion(&d->hierarchies[c], 1)) &&
        !prove_heights(&d->hierarchies[c], &d->metrics[c], &d->worst, &d->meter)) {
      return false;
    }
  }
  return true;
}

static uint32_t worst_component(const dendrogram *d) {
  return (uint32_t)(d->worst.hierarchy - d->hierarchies);
}

static void trace_chain(dendrogram *d) {
  if (!d->is_shaped && d->worst.hierarchy != NULL) {
    chain_trace(&d->chain, &d->forest.components[worst_component(d)], &d->worst, &d->meter);
  }
}

static uint64_t begin_passes(dendrogram *d, const graph *g, uint64_t passes) {
  uint64_t on_small = MIN(pass_ticks(g) * g->n * 8, AMPLE_TICKS);
  return meter_begin_slice(&d->meter, passes * pass_ticks(g) + on_small);
}

/* Heights are multiples of this, so that every length has at most 15 significant digits. It is 1
 * unless a path has some 100,000 edges of the greatest length. */
static int64_t choose_grain(const dendrogram *d) {
  int64_t highest = 0, grain = 1;
  for (const hierarchy *h = d->hierarchies; h < d->hierarchies + d->forest.component_count; h++) {
    highest = MAX(highest, h->clusters[h->root].height);
  }
  int64_t deepest = highest * HALF_UNIT * (d->forest.component_count > 1 ? 2 : 1);
  while (deepest / grain >= LEAST_UNPRINTABLE) {
    grain *= 10;
  }
  return grain;
}

static void keep_tree(dendrogram *d, uint32_t c, const metric *m, int64_t grain) {
  const hierarchy *h = &d->hierarchies[c];
  rooted_tree *tree = &d->tree;
  tree->count = 2 * h->n - 1;
  for (uint32_t x = 0; x < tree->count; x++) {
    uint32_t parent = tree->parent[x] = h->clusters[x].parent;
    int64_t above = h->clusters[parent != NO_VERTEX ? parent : x].height;
    tree->length[x] = (round_up(above, grain) - round_up(h->clusters[x].height, grain)) * HALF_UNIT;
  }
  order_depth_first(tree->parent, tree->count, tree->order, d->scratch);
  arrange_leaves(tree, m, ARRANGE_WELL, d->memory.budget);
  d->meter.ticks += 64 * (uint64_t)h->n;
  /* It may be worse than the last, by using the slack. */
  d->forest.components[c].distortion = RATIO_NONE;
  forest_keep(&d->forest, &d->forest.components[c], tree, hierarchy_distortion(h, grain), true);
}

/* Every component may use the slack up to the worst one's distortion. */
static void polish(dendrogram *d, uint32_t c, const edge_lists *lists) {
  hierarchy *h = &d->hierarchies[c];
  arena memory = arena_on(d->memory.budget);
  metric own = d->metrics[c];
  if (own.table == NULL) {
    metric_tabulate(&own, &memory, &d->meter, MOST_TABULATED_SPARSE);
  }
  if (own.is_exact && !d->is_shaped) {
    uint64_t end = begin_passes(d, &own.graph, CHAIN_PASSES);
    chain_shorten(&d->chain, &d->forest.components[c], h, &own, d->worst.ratio, &d->meter);
    meter_end_slice(&d->meter, end);
  }
  if (own.table != NULL && lists != NULL) {
    clamp_table(h, &own, &d->meter);
    reshape(h, &d->forest, c, lists, &own, d->worst.ratio, &d->meter);
  }
  uint64_t end = own.is_exact ? d->meter.pause_at : begin_passes(d, &own.graph, HEIGHT_PASSES);
  lower_heights(h, &own, &d->meter);
  meter_end_slice(&d->meter, end);
  if (lists != NULL) {
    keep_tree(d, c, &own, 1);
    d->polished_count = c + 1;
  }
  arena_free(&memory);
}

static void polish_all(dendrogram *d) {
  arena memory = arena_on(d->memory.budget);
  edge_lists lists;
  /* Under rounded heights the distortion needs exact steps, which moves do not keep. */
  bool reshapes =
      !d->is_shaped && choose_grain(d) == 1 && edge_lists_init(&lists, &memory, &d->forest);
  for (uint32_t c = 0; c < d->forest.component_count && meter_spend(&d->meter, 8); c++) {
    if (needs_metric(d, c)) {
      polish(d, c, reshapes ? &lists : NULL);
    }
  }
  arena_free(&memory);
}

static void publish(dendrogram *d) {
  forest *f = &d->forest;
  int64_t grain = choose_grain(d);
  if (d->is_shaped) {
    shape_publish(&d->shape, d->hierarchies, grain);
  } else {
    for (uint32_t c = 0; c < f->component_count; c++) {
      if (c >= d->polished_count || !needs_metric(d, c)) {
        keep_tree(d, c, &(metric){.n = f->components[c].n}, grain);
      }
    }
    forest_publish(f);
  }
  if (d->worst.hierarchy != NULL && d->is_shaped) {
    shape_raise(&d->shape, worst_component(d), &d->worst);
  } else if (d->worst.hierarchy != NULL) {
    board_raise(f->board, d->worst.ratio,
                &(lowdist_obstruction){LOWDIST_REASON_CHAIN, d->chain.count,
                                       .vertices = d->chain.vertices});
  }
}

/* A proof that takes long shows its bounds after each of ever longer rounds. */
static bool prove_in_rounds(dendrogram *d) {
  for (uint64_t passes = PROOF_PASSES;; passes = MIN(passes * ROUND_GROWTH, UINT32_MAX)) {
    uint64_t end =
        meter_begin_slice(&d->meter, passes * pass_ticks(&d->forest.graph) + AMPLE_TICKS);
    bool is_proved = prove(d), has_paused = d->meter.ticks >= d->meter.pause_at;
    meter_end_slice(&d->meter, end);
    trace_chain(d);
    if (is_proved || !has_paused || !meter_poll(&d->meter)) {
      return is_proved;
    }
    publish(d);
  }
}

static void run(dendrogram *d) {
  /* The board falls back on this one if tighter heights take too long to measure. */
  if (d->forest.graph.n >= LEAST_SLOW_TO_MEASURE) {
    publish(d);
  }
  if (make_metrics(d) && prove_in_rounds(d)) {
    polish_all(d);
  }
  arena_free(&d->metric_memory); /* which leaves the board room for its copy */
  publish(d);
}

static lowdist_status solve(board *b, solver_tuning tuning) {
  if (board_settled(b)) {
    return LOWDIST_OK; /* by an earlier result, whose mean stretch there is no time to match */
  }
  dendrogram d = {.memory = arena_on(b->budget),
                  .metric_memory = arena_on(b->budget),
                  .meter = meter_on(b->budget),
                  .is_shaped = has_topology(b->problem),
                  .worst.ratio = {1, 1}};
  lowdist_status status = forest_init(&d.forest, b, tuning, &d.meter, 1);
  if (status == LOWDIST_OK && !prepare(&d)) {
    status = LOWDIST_NO_MEMORY;
  }
  if (status == LOWDIST_OK && !(d.is_shaped && shape_refute(&d.shape, d.hierarchies))) {
    run(&d);
  }
  meter_poll(&d.meter);
  /* If nothing else has ended the solve, a search lacked memory or the heights were rounded. */
  budget_stop(b->budget, LOWDIST_STOP_MEMORY_LIMIT);
  arena_free(&d.memory);
  forest_free(&d.forest);
  return status;
}

lowdist_status dendrogram_solve(board *b, solver_tuning tuning) {
  lowdist_status status = solve(b, tuning);
  /* A proof speaks of all dendrograms, and a topology's bound of one shape. */
  if (status == LOWDIST_OK && !has_topology(b->problem)) {
    write_chain_proof(b);
  }
  return status;
}
