#include "core/host/extent.h"

#include "core/base/shortest_paths.h"

typedef struct {
  extent *extent;
  meter *meter;
  shortest_paths paths;
  int64_t *least, *most; /* bounds on each vertex's eccentricity; `most` is 0 before the first */
} diameter_search;

/* Returns a farthest vertex. If the source has eccentricity e, then by the triangle inequality a
 * vertex at distance d from it has one of at least d and e - d, and of at most e + d. */
static uint32_t search_from(diameter_search *search, uint32_t source) {
  shortest_paths *s = &search->paths;
  shortest_paths_start(s, source);
  uint32_t far = shortest_paths_finish(s);
  int64_t eccentricity = s->distance[far];
  if (eccentricity > search->extent->apart) {
    *search->extent = (extent){{source, far}, eccentricity, search->extent->at_most};
  }
  for (uint32_t i = 0; i < s->seen_count; i++) {
    uint32_t v = s->seen[i];
    int64_t distance = s->distance[v];
    search->least[v] = MAX(search->least[v], MAX(distance, eccentricity - distance));
    if (search->most[v] == 0 || eccentricity + distance < search->most[v]) {
      search->most[v] = eccentricity + distance;
    }
  }
  meter_spend(search->meter, s->ticks + 2 * (uint64_t)s->seen_count);
  return far;
}

/* The diameter is the largest eccentricity. To bring its bounds together, this searches in turn
 * from the most central vertex in doubt, which lowers the upper bounds, and from the one that may
 * reach farthest, which can raise the lower bound. */
static void close_gap(diameter_search *search, uint32_t n, uint64_t until) {
  for (bool outer = false;; outer = !outer) {
    uint32_t farthest = 0;
    uint32_t central = NO_VERTEX;
    for (uint32_t v = 0; v < n; v++) {
      farthest = search->most[v] > search->most[farthest] ? v : farthest;
      if (search->least[v] < search->most[v] &&
          (central == NO_VERTEX || search->least[v] < search->least[central])) {
        central = v;
      }
    }
    search->extent->at_most = MAX(search->extent->apart, search->most[farthest]);
    if (search->extent->at_most == search->extent->apart || !meter_spend(search->meter, n) ||
        search->meter->ticks >= until) {
      return;
    }
    search_from(search, outer || central == NO_VERTEX ? farthest : central);
  }
}

bool extent_find(extent *e, const graph *g, meter *meter, uint64_t ticks) {
  arena memory = arena_on(meter->budget);
  diameter_search state = {.extent = e, .meter = meter};
  state.least = ARENA_NEW(&memory, int64_t, g->n);
  state.most = ARENA_NEW(&memory, int64_t, g->n);
  bool enough = shortest_paths_init(&state.paths, &memory, g) && !memory.failed;
  *e = (extent){0};
  uint64_t until = meter->ticks + ticks;
  uint32_t components = 0;
  for (uint32_t v = 0; enough && v < g->n && state.paths.seen_count < g->n; v++) {
    if (state.most[v] == 0) {
      search_from(&state, search_from(&state, v));
      components++;
    }
  }
  e->at_most = e->apart;
  /* In a tree, the vertex farthest from any vertex is an end of a diameter. */
  bool is_forest = graph_arc_count(g) / 2 + components == g->n;
  if (enough && !is_forest) {
    close_gap(&state, g->n, until);
  }
  arena_free(&memory);
  return enough;
}
