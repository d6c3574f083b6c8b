#include "core/tree/loops/steps.h"

#include "core/tree/sparse/common.h"

#include <string.h>

#define NEAREST_STEPS 4
#define MOST_STEPS 9

/* A point lies behind a chosen one if it is nearer to that than to u. */
static uint32_t steps_from(const metric *m, uint32_t u, int64_t *open, lowdist_edge *edges) {
  const int64_t *row = metric_row(m, u);
  memcpy(open, row, m->n * sizeof *open);
  open[u] = UNREACHABLE;
  uint32_t count = 0;
  for (uint32_t shading = 0; count < MOST_STEPS; count++) {
    for (; count >= NEAREST_STEPS && shading < count; shading++) {
      const int64_t *from_chosen = metric_row(m, edges[shading].v);
      for (uint32_t v = 0; v < m->n; v++) {
        open[v] = from_chosen[v] < row[v] ? UNREACHABLE : open[v];
      }
    }
    edges[count] = (lowdist_edge){u, u, LOWDIST_MAX_LENGTH + 1};
    for (uint32_t v = 0; v < m->n; v++) {
      if (open[v] < edges[count].length) {
        edges[count] = (lowdist_edge){u, v, open[v]};
      }
    }
    if (edges[count].v == u) {
      break;
    }
    open[edges[count].v] = UNREACHABLE;
  }
  return count;
}

bool choose_steps(graph *steps, arena *memory, const metric *m, meter *meter) {
  *steps = m->graph;
  if (m->table == NULL || has_few_edges(&m->graph)) {
    return true;
  }
  arena scratch = arena_on(memory->budget);
  lowdist_edge *edges = ARENA_NEW(&scratch, lowdist_edge, (size_t)m->n * MOST_STEPS);
  int64_t *open = ARENA_NEW(&scratch, int64_t, m->n);
  uint32_t *same = ARENA_NEW(&scratch, uint32_t, m->n);
  lowdist_graph chosen = {m->n, 0, edges};
  bool ok = !scratch.failed;
  for (uint32_t u = 0; ok && u < m->n; u++) {
    chosen.edge_count += steps_from(m, u, open, edges + chosen.edge_count);
    ok = meter_spend(meter, 3 * (uint64_t)m->n);
  }
  ok = ok && graph_of_points(steps, memory, &chosen, same);
  arena_free(&scratch);
  return ok;
}

bool keep_steps_among(graph *steps, arena *memory, const uint32_t *points, uint32_t count) {
  arena scratch = arena_on(memory->budget);
  lowdist_edge *edges = ARENA_NEW(&scratch, lowdist_edge, graph_arc_count(steps) / 2);
  bool *is_among = ARENA_NEW(&scratch, bool, steps->n);
  uint32_t *same = ARENA_NEW(&scratch, uint32_t, steps->n);
  lowdist_graph kept = {steps->n, 0, edges};
  for (uint32_t i = 0; !scratch.failed && i < count; i++) {
    FOR_ARCS(a, steps, points[i]) {
      if (is_among[a->to] && !is_among[points[i]]) {
        edges[kept.edge_count++] = (lowdist_edge){points[i], a->to, a->length};
      }
    }
    is_among[points[i]] = true;
  }
  bool ok = !scratch.failed && graph_of_points(steps, memory, &kept, same);
  arena_free(&scratch);
  return ok;
}
