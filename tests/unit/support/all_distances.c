#include "tests/unit/support/all_distances.h"

#include <assert.h>

void all_distances_fill(all_distances d, const lowdist_graph *g) {
  uint32_t n = g->vertex_count;
  assert(n <= ALL_DISTANCES_MAX);
  for (uint32_t i = 0; i < n * n; i++) {
    d[i / n][i % n] = i / n == i % n ? 0 : APART;
  }
  for (size_t i = 0; i < g->edge_count; i++) {
    lowdist_edge e = g->edges[i];
    d[e.u][e.v] = d[e.v][e.u] = e.length < d[e.u][e.v] ? e.length : d[e.u][e.v];
  }
  for (uint32_t via = 0; via < n; via++) {
    for (uint32_t u = 0; u < n; u++) {
      for (uint32_t v = 0; v < n; v++) {
        d[u][v] = d[u][via] + d[via][v] < d[u][v] ? d[u][via] + d[via][v] : d[u][v];
      }
    }
  }
}
