#include "core/line/bounds/tolls.h"

#include "core/base/union_find.h"

#include <assert.h>

/* A spanning tree in which parents are lower than their children. */
static void choose_parents(const graph *g, uint32_t *parent) {
  for (uint32_t v = 1; v < g->n; v++) {
    const arc *a = g->arcs + g->first[v];
    while (a->to > v) {
      a++;
    }
    assert(a < g->arcs + g->first[v + 1]);
    parent[v] = a->to;
  }
}

/* Joins what no bridge parts, by the cycle that each further edge closes in the tree. A block is
 * named by its lowest vertex, so of two the higher is no ancestor of the other. Returns how many.
 */
static uint32_t join_blocks(const graph *g, const uint32_t *parent, uint32_t *block) {
  uint32_t count = g->n;
  sets_reset(block, g->n);
  for (uint32_t v = 1; v < g->n && count > 1; v++) {
    FOR_ARCS(a, g, v) {
      while (a->to < v && a->to != parent[v] && sets_find(block, a->to) != sets_find(block, v)) {
        uint32_t one = sets_find(block, a->to), other = sets_find(block, v);
        uint32_t higher = MAX(one, other);
        count -= sets_join(block, higher, parent[higher]);
      }
    }
  }
  return count;
}

static uint32_t toll_of(const graph *g, const uint32_t *parent, uint32_t *block, uint32_t v) {
  uint32_t head = sets_find(block, v), shortest = g->longest;
  if (head == v) {
    return 2 * graph_length(g, v, parent[v]);
  }
  FOR_ARCS(a, g, v) {
    shortest = sets_find(block, a->to) == head ? MIN(shortest, a->length) : shortest;
  }
  return shortest;
}

uint32_t *walk_tolls(arena *memory, const graph *g, meter *meter) {
  /* No graph with a bridge has more edges than a clique with one leaf. */
  if (graph_arc_count(g) > (uint64_t)(g->n - 1) * (g->n - 2) + 2) {
    return NULL;
  }
  arena scratch = arena_on(memory->budget);
  uint32_t *parent = ARENA_NEW(&scratch, uint32_t, g->n);
  uint32_t *block = ARENA_NEW(&scratch, uint32_t, g->n);
  uint32_t *tolls = NULL;
  if (!scratch.failed) {
    choose_parents(g, parent);
    tolls = join_blocks(g, parent, block) > 1 ? ARENA_NEW(memory, uint32_t, g->n) : NULL;
  }
  /* Vertex 0 is the one that is let off, wherever it is visited. With the highest toll it is also
   * the one that a caller takes away. */
  for (uint32_t v = 1; tolls != NULL && v < g->n; v++) {
    tolls[v] = toll_of(g, parent, block, v);
    tolls[0] = MAX(tolls[0], tolls[v]);
  }
  meter_spend(meter, 2 * pass_ticks(g));
  arena_free(&scratch);
  return tolls;
}

void set_toll_potentials(evidence *e, const graph *g) {
  arena scratch = arena_on(e->memory.budget);
  uint32_t *parent = ARENA_NEW(&scratch, uint32_t, g->n);
  uint32_t *block = ARENA_NEW(&scratch, uint32_t, g->n);
  int64_t *depth = ARENA_NEW(&scratch, int64_t, g->n);
  e->memory.failed |= scratch.failed;
  if (!scratch.failed) {
    choose_parents(g, parent);
    join_blocks(g, parent, block);
    int64_t deepest = 0;
    for (uint32_t v = 1; v < g->n; v++) {
      depth[v] = depth[parent[v]] + (sets_find(block, v) == v ? graph_length(g, v, parent[v]) : 0);
      deepest = MAX(deepest, depth[v]);
    }
    for (evidence_item *item = e->items; item < e->items + e->count; item++) {
      item->number = deepest - depth[item->vertex];
    }
  }
  arena_free(&scratch);
}
