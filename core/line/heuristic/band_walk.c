#include "core/line/heuristic/band_walk.h"

/* The search for the nearest vertex in the band gives up after this many. */
#define MOST_LOOKED_AT 800
/* Sorting keys resolve the shortest length this finely. */
#define KEY_SCALE 1024

bool band_walk_init(band_walk *w, arena *memory, uint32_t n, bool closed) {
  *w = (band_walk){.sorted = ARENA_NEW(memory, keyed, 2 * (size_t)n),
                   .rank = ARENA_NEW(memory, uint32_t, n),
                   .follower = ARENA_NEW(memory, uint32_t, n),
                   .closed = closed};
  return layout_init(&w->result, memory, n) && !memory->failed;
}

/* Between equals the walk keeps its direction, so that it turns at the very end of a level. */
static bool breaks_tie(const band_walk *w, uint32_t v, uint32_t other) {
  int64_t ahead = w->sorted[w->rank[v]].key - w->sorted[w->rank[other]].key;
  return ahead != 0 ? ahead < 0 : (v > other) == w->rising;
}

/* The band is the unplaced vertices with ranks from `begin` to `end` - 1. */
static keyed nearest_in_band(const band_walk *w, distance_oracle *oracle, uint32_t last,
                             uint32_t begin, uint32_t end) {
  uint32_t oldest = w->sorted[begin].item;
  const uint32_t *row = distance_row(oracle, last);
  if (row != NULL) {
    uint32_t best = oldest;
    end = MIN(end, begin + MOST_LOOKED_AT);
    for (uint32_t i = begin; i < end; i++) {
      uint32_t v = w->sorted[i].item;
      if (w->rank[v] != NO_VERTEX && row[v] <= row[best] &&
          (row[v] < row[best] || breaks_tie(w, v, best))) {
        best = v;
      }
    }
    oracle->meter->ticks += (end - begin) / 2;
    return (keyed){row[best], best};
  }
  shortest_paths *out = &oracle->sides[0];
  keyed found = {UNREACHABLE, oldest};
  shortest_paths_start(out, last);
  for (uint32_t v = shortest_paths_next(out);
       v != NO_VERTEX && out->distance[v] <= found.key && out->ticks < 4 * MOST_LOOKED_AT;
       v = shortest_paths_next(out)) {
    if (w->rank[v] < end && (found.key == UNREACHABLE || breaks_tie(w, v, found.item))) {
      found = (keyed){out->distance[v], v};
    }
  }
  oracle->meter->ticks += out->ticks;
  return found.key < UNREACHABLE ? found : (keyed){distance_between(oracle, last, oldest), oldest};
}

static int64_t step_to(const band_walk *w, distance_oracle *oracle, uint32_t last, uint32_t v) {
  if (w->known != NULL && w->follower[last] == v && distance_row(oracle, last) == NULL) {
    return w->known->place[v] - w->known->place[last];
  }
  return distance_between(oracle, last, v);
}

static void sort_by(band_walk *w, const graph *g, const double *x) {
  double scale = (double)KEY_SCALE / g->shortest;
  for (uint32_t v = 0; v < g->n; v++) {
    w->sorted[v] = (keyed){(int64_t)MAX(-1e18, MIN(x[v] * scale, 1e18)), v};
  }
  sort_keyed(w->sorted, w->sorted + g->n, g->n);
  for (uint32_t i = 0; i < g->n; i++) {
    w->rank[w->sorted[i].item] = i;
  }
  for (uint32_t i = 0; i < g->n && w->known != NULL; i++) {
    w->follower[w->known->order[i]] = i + 1 < g->n ? w->known->order[i + 1] : NO_VERTEX;
  }
}

bool band_walk_run(band_walk *w, distance_oracle *oracle, const double *x, double band) {
  const graph *g = oracle->graph;
  sort_by(w, g, x);
  double width = band * KEY_SCALE / g->shortest;
  uint64_t pace = w->allowance / g->n;
  uint64_t deadline = oracle->meter->ticks + w->allowance / 16;
  layout *l = &w->result;
  int64_t position = 0;
  for (uint32_t i = 0, begin = 0, end = 0; i < g->n; i++, deadline += pace) {
    while (w->rank[w->sorted[begin].item] == NO_VERTEX) {
      begin++;
    }
    while (end < g->n && (double)(w->sorted[end].key - w->sorted[begin].key) <= width) {
      end++;
    }
    keyed next = {0, w->sorted[begin].item};
    if (i > 0 && end > begin + 1) {
      next = nearest_in_band(w, oracle, l->order[i - 1], begin, end);
    } else if (i > 0) {
      next.key = step_to(w, oracle, l->order[i - 1], next.item);
    }
    position += next.key;
    w->rising = i > 0 && next.item > l->order[i - 1];
    l->order[i] = next.item;
    l->place[next.item] = position;
    w->rank[next.item] = NO_VERTEX;
    if (!meter_spend(oracle->meter, 12) || position >= UNREACHABLE / 4 ||
        oracle->meter->ticks > deadline) {
      return false;
    }
  }
  l->around = w->closed ? position + distance_between(oracle, l->order[g->n - 1], l->order[0]) : 0;
  layout_rate(l, g, 0, g->n);
  meter_spend(oracle->meter, pass_ticks(g));
  return true;
}
