#include "core/line/polish/polish.h"

#include "core/base/ratio.h"
#include "core/line/polish/sweep.h"

/* The work grows with the cube of the size up to CUBED_VERTICES, so that a small graph takes
 * moments, and then in proportion: steeply up to AMPLE_TICKS, and slowly beyond. */
#define TICKS_PER_CUBE 160
#define CUBED_VERTICES 64
/* These have at most twelve layouts. */
#define FEW_VERTICES 4
#define AMPLE_TICKS 250000000
#define TICKS_PER_ITEM 20
/* With work for fewer passes over the graph, little would come of it but delay. */
#define LEAST_PASSES 8
/* Likewise with less than the searches for a vertex's steps take. That is from about half a
 * million. */
#define LEAST_TICKS_EACH 600

/* Each round starts from the best layout, and cooler than the one before. */
#define MOST_ROUNDS 6
#define LEAST_ROUND_TICKS_EACH 3000
#define FIRST_HEAT 0.3
#define COOLING 0.65
/* With less work than this for each vertex, there is no time to cool from so high. */
#define HOT_TICKS_EACH 200000

uint64_t polishing_ticks(uint32_t vertices, uint64_t arcs) {
  uint64_t n = vertices, cubed = MIN(n, CUBED_VERTICES);
  if (n <= FEW_VERTICES) {
    return TICKS_PER_CUBE / 4 * n * n * n;
  }
  return MIN(TICKS_PER_CUBE * cubed * cubed * n, AMPLE_TICKS + TICKS_PER_ITEM * (n + arcs));
}

static void tabulate(distance_table *table, arena *memory, distance_oracle *oracle,
                     uint64_t ticks) {
  const graph *g = oracle->graph;
  uint64_t n = g->n, search = pass_ticks(g) * (g->longest > 1 ? 4 : 1);
  uint64_t each = graph_is_dense(g) ? n * n / 32 : search;
  if (n <= WHOLE_SECTION / 4 || each <= ticks / 3 / n) {
    distance_table_init(table, memory, oracle);
  }
  if (table->cells != NULL) {
    distance_table_fill(table, oracle);
  }
}

static void run_rounds(sweeper *w, layout *best, layout *trial, lowdist_ratio most, uint64_t end) {
  meter *meter = w->oracle->meter;
  uint32_t n = w->oracle->graph->n;
  double cost = sweeper_cost(w, best);
  uint64_t each = (end - MIN(meter->ticks, end)) / n;
  double heat = FIRST_HEAT * (n <= WHOLE_SECTION ? 1 : MIN(1, (double)each / HOT_TICKS_EACH));
  for (uint64_t left = MIN(1 + each / LEAST_ROUND_TICKS_EACH, MOST_ROUNDS);
       left > 0 && meter->ticks < end && meter_spend(meter, n); left--) {
    layout_copy(trial, best, n);
    sweep(w, trial, heat, (end - MIN(meter->ticks, end)) / left / n);
    double now = sweeper_cost(w, trial);
    if (now < cost && !ratio_less(most, trial->distortion)) {
      layout_copy(best, trial, n);
      cost = now;
    }
    heat *= COOLING;
  }
}

void polish_layout(layout *l, const graph *g, const uint32_t *multiplicity, lowdist_ratio most,
                   meter *meter, uint64_t ticks) {
  uint64_t end = meter->ticks + ticks;
  arena memory = arena_on(meter->budget);
  distance_table table = {0};
  distance_oracle oracle;
  layout trial;
  sweeper w = {&oracle, multiplicity, lowdist_ratio_value(most), &memory,
               .random = rng_seeded(meter->budget->settings.seed, g->n)};
  bool searches = g->n > WHOLE_SECTION;
  if (ticks > LEAST_PASSES * pass_ticks(g) && (!searches || ticks / g->n >= LEAST_TICKS_EACH) &&
      distance_oracle_init(&oracle, &memory, g, &table, meter) &&
      layout_init(&trial, &memory, g->n) && sweeper_init(&w)) {
    tabulate(&table, &memory, &oracle, ticks);
    run_rounds(&w, l, &trial, most, end);
  }
  arena_free(&memory);
}
