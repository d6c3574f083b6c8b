#include "core/line/bounds/weights.h"

#include <assert.h>

bool weights_init(weights *w, arena *memory, uint32_t n) {
  *w = (weights){.first = ARENA_NEW(memory, int64_t, n),
                 .further = ARENA_NEW(memory, int64_t, n),
                 .potential = ARENA_NEW(memory, int64_t, n)};
  return !memory->failed;
}

/* Each step is at least the mean of two radii, which start from the nearest distances and are
 * raised in turn as far as they go. So twice a walk counts the radius of each vertex twice, and
 * those of its ends once. */
void weigh_by_nearest(weights *w, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  int64_t *radius = w->first;
  int64_t largest = 0;
  for (uint32_t v = 0; v < g->n; v++) {
    radius[v] = graph_nearest(g, v);
  }
  for (uint32_t v = 0; v < g->n; v++) {
    const uint32_t *row = distance_row(oracle, v);
    int64_t room = 2 * radius[v];
    for (uint32_t u = 0; u < g->n; u++) {
      room = u != v ? MIN(room, 2 * (int64_t)row[u] - radius[u]) : room;
    }
    assert(room >= radius[v]);
    radius[v] = room;
    largest = MAX(largest, room);
  }
  for (uint32_t v = 0; v < g->n; v++) {
    w->further[v] = 2 * radius[v];
    w->potential[v] = largest - radius[v];
    w->first[v] = radius[v] - largest;
  }
  meter_spend(oracle->meter, (uint64_t)g->n * g->n / 4);
  w->scale = 2;
  w->is_round = false;
}

/* A round pays all tolls but one, and vertex 0 has the highest. */
void weigh_by_tolls(weights *w, const uint32_t *tolls, uint32_t n) {
  for (uint32_t v = 0; v < n; v++) {
    assert(tolls[v] <= tolls[0]);
    w->further[v] = tolls[v];
    w->first[v] = (int64_t)tolls[v] - tolls[0];
  }
  w->scale = 1;
  w->is_round = true;
}

/* The steps of a walk cost at least the joining costs of its vertices, less the highest. They count
 * each potential twice, but those of the ends once. */
void weigh_by_ascent(weights *w, const ascent *a) {
  for (uint32_t v = 0; v < a->n; v++) {
    assert(a->potential[v] >= 0 && a->joining[v] <= a->joining[0]);
    w->potential[v] = a->potential[v];
    w->further[v] = a->joining[v] - 2 * a->potential[v];
    w->first[v] = w->further[v] + a->potential[v] - a->joining[0];
  }
  w->scale = ASCENT_SCALE;
  w->is_round = false;
}
