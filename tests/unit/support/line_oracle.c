#include "tests/unit/support/line_oracle.h"

#include "tests/unit/support/all_distances.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
  all_distances distance;
  bool round; /* a connected graph on the cycle */
  uint32_t order[LINE_ORACLE_MAX], count;
  int64_t place[LINE_ORACLE_MAX];
  lowdist_ratio best;
} oracle;

static bool less(lowdist_ratio a, lowdist_ratio b) { return a.num * b.den < b.num * a.den; }

static void load(oracle *o, const lowdist_problem *problem) {
  const lowdist_graph *g = &problem->graph;
  uint32_t n = g->vertex_count;
  assert(n <= LINE_ORACLE_MAX);
  all_distances_fill(o->distance, g);
  o->round = problem->host_kind == LOWDIST_CYCLE;
  for (uint32_t v = 0; v < n; v++) {
    o->round &= o->distance[0][v] < APART;
  }
}

/* The worst stretch between the vertex at `at` and those before it. */
static lowdist_ratio worst_before(const oracle *o, uint32_t at, int64_t around,
                                  lowdist_ratio worst) {
  for (uint32_t i = 0; i < at; i++) {
    int64_t gap = o->place[at] - o->place[i];
    lowdist_ratio stretch = {around - gap < gap ? around - gap : gap,
                             o->distance[o->order[i]][o->order[at]]};
    worst = less(worst, stretch) ? stretch : worst;
  }
  return worst;
}

// NOLINTNEXTLINE(misc-no-recursion): at most LINE_ORACLE_MAX deep
static void try_orders(oracle *o, uint32_t at, lowdist_ratio worst) {
  if (at == o->count) {
    int64_t around = o->place[at - 1] + o->distance[o->order[at - 1]][o->order[0]];
    for (uint32_t i = 0; i < at && o->round; i++) {
      worst = worst_before(o, i, around, worst);
    }
    o->best = less(worst, o->best) ? worst : o->best;
    return;
  }
  for (uint32_t i = at; i < (o->round && at == 0 ? 1 : o->count); i++) {
    uint32_t v = o->order[i];
    o->order[i] = o->order[at];
    o->order[at] = v;
    o->place[at] = at > 0 ? o->place[at - 1] + o->distance[o->order[at - 1]][v] : 0;
    lowdist_ratio next = o->round ? worst : worst_before(o, at, APART, worst);
    if (less(next, o->best)) {
      try_orders(o, at + 1, next);
    }
    o->order[at] = o->order[i];
    o->order[i] = v;
  }
}

lowdist_ratio line_oracle_optimum(const lowdist_problem *problem, const uint32_t *vertices,
                                  uint32_t count) {
  oracle o = {0};
  load(&o, problem);
  count = vertices != NULL ? count : problem->graph.vertex_count;
  lowdist_ratio optimum = {1, 1};
  bool done[LINE_ORACLE_MAX] = {0};
  for (uint32_t first = 0; first < count; first++) {
    o.count = 0;
    for (uint32_t i = first; i < count; i++) {
      uint32_t v = vertices != NULL ? vertices[i] : i;
      bool joins = !done[i] && o.distance[vertices != NULL ? vertices[first] : first][v] < APART;
      done[i] |= joins;
      for (uint32_t j = 0; j < o.count; j++) {
        joins &= o.distance[o.order[j]][v] > 0;
      }
      o.order[o.count] = v;
      o.count += joins;
    }
    o.best = (lowdist_ratio){1, 0};
    if (o.count > 0) {
      try_orders(&o, 0, (lowdist_ratio){1, 1});
      optimum = less(optimum, o.best) ? o.best : optimum;
    }
  }
  return optimum;
}

lowdist_ratio line_oracle_measure(const lowdist_problem *problem,
                                  const lowdist_embedding *embedding) {
  oracle o = {0};
  load(&o, problem);
  lowdist_ratio worst = {1, 1};
  for (uint32_t v = 0; v < problem->graph.vertex_count; v++) {
    for (uint32_t u = 0; u < v; u++) {
      int64_t gap = llabs(embedding->places[u] - embedding->places[v]);
      gap = o.round && embedding->circumference - gap < gap ? embedding->circumference - gap : gap;
      int64_t distance = o.distance[u][v];
      if (distance == APART ? gap == 0 : gap < distance || (distance == 0 && gap > 0)) {
        return (lowdist_ratio){1, 0};
      }
      lowdist_ratio stretch = {gap, distance};
      worst = less(worst, stretch) ? stretch : worst;
    }
  }
  return worst;
}
