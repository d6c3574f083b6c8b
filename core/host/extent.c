#include "core/host/extent.h"

#include "core/base/shortest_paths.h"

typedef struct {
  extent *extent;
  meter *meter;
  shortest_paths paths;
  int64_t *least, *most; /* bounds on each vertex's eccentricity; `most` is 0 before the first */
} gauge;

/* Returns a farthest vertex. */
static uint32_t probe(gauge *g, uint32_t source) {
  shortest_paths *s = &g->paths;
  shortest_paths_start(s, source);
  uint32_t far = shortest_paths_finish(s);
  int64_t reach = s->distance[far];
  if (reach > g->extent->apart) {
    *g->extent = (extent){{source, far}, reach, g->extent->at_most};
  }
  for (uint32_t i = 0; i < s->seen_count; i++) {
    uint32_t v = s->seen[i];
    int64_t distance = s->distance[v];
    g->least[v] = MAX(g->least[v], MAX(distance, reach - distance));
    g->most[v] = g->most[v] == 0 ? reach + distance : MIN(g->most[v], reach + distance);
  }
  meter_spend(g->meter, s->ticks + 2 * (uint64_t)s->seen_count);
  return far;
}

/* Searches in turn from the vertex that may reach farthest and from the most central one in doubt.
 */
static void close_gap(gauge *g, uint32_t n, uint64_t until) {
  for (bool outer = false;; outer = !outer) {
    uint32_t farthest = 0;
    uint32_t central = NO_VERTEX;
    for (uint32_t v = 0; v < n; v++) {
      farthest = g->most[v] > g->most[farthest] ? v : farthest;
      if (g->least[v] < g->most[v] && (central == NO_VERTEX || g->least[v] < g->least[central])) {
        central = v;
      }
    }
    g->extent->at_most = MAX(g->extent->apart, g->most[farthest]);
    if (g->extent->at_most == g->extent->apart || !meter_spend(g->meter, n) ||
        g->meter->ticks >= until) {
      return;
    }
    probe(g, outer || central == NO_VERTEX ? farthest : central);
  }
}

bool extent_find(extent *e, const graph *g, meter *meter, uint64_t ticks) {
  arena memory = arena_on(meter->budget);
  gauge state = {.extent = e, .meter = meter};
  state.least = ARENA_NEW(&memory, int64_t, g->n);
  state.most = ARENA_NEW(&memory, int64_t, g->n);
  bool enough = shortest_paths_init(&state.paths, &memory, g) && !memory.failed;
  *e = (extent){0};
  uint64_t until = meter->ticks + ticks;
  uint32_t components = 0;
  for (uint32_t v = 0; enough && v < g->n && state.paths.seen_count < g->n; v++) {
    if (state.most[v] == 0) {
      probe(&state, probe(&state, v));
      components++;
    }
  }
  e->at_most = e->apart;
  if (enough && graph_arc_count(g) / 2 + components != g->n) {
    close_gap(&state, g->n, until);
  }
  arena_free(&memory);
  return enough;
}
