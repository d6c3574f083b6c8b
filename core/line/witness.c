#include "core/line/witness.h"

/* Each vertex but the first has a neighbour with a lower number, and follows it the shorter way. */
static void unroll(lowdist_embedding *witness, const graph *tree) {
  int64_t around = witness->circumference;
  for (uint32_t v = 1; v < tree->n; v++) {
    FOR_ARCS(a, tree, v) {
      if (a->to < v) {
        int64_t ahead = ((witness->places[v] - witness->places[a->to]) % around + around) % around;
        witness->places[v] = witness->places[a->to] + (2 * ahead > around ? ahead - around : ahead);
      }
    }
  }
  witness->circumference = 0;
}

bool witness_of_components(lowdist_embedding *restated, arena *memory, const components *all,
                           const lowdist_embedding *witness) {
  const graph *g = &all->graph;
  *restated = (lowdist_embedding){ARENA_NEW(memory, int64_t, g->n),
                                  .circumference = all->closed ? witness->circumference : 0};
  if (restated->places == NULL) {
    return false;
  }
  for (uint32_t point = 0; point < g->n; point++) {
    restated->places[point] = witness->places[all->vertex_of[point]];
  }
  if (restated->circumference > 0 && graph_arc_count(g) == 2 * (g->n - 1)) {
    unroll(restated, g);
  }
  return true;
}

void witness_order(const lowdist_embedding *witness, const uint32_t *vertices, uint32_t count,
                   keyed *scratch, uint32_t *order) {
  for (uint32_t i = 0; i < count; i++) {
    scratch[i] = (keyed){witness->places[vertices != NULL ? vertices[i] : i], i};
  }
  sort_keyed(scratch, scratch + count, count);
  uint32_t first = 0;
  int64_t widest = witness->circumference - (scratch[count - 1].key - scratch[0].key);
  for (uint32_t i = 1; i < count && witness->circumference > 0; i++) {
    if (scratch[i].key - scratch[i - 1].key > widest) {
      widest = scratch[i].key - scratch[i - 1].key;
      first = i;
    }
  }
  for (uint32_t i = 0; i < count; i++) {
    order[i] = scratch[(first + i) % count].item;
  }
}
