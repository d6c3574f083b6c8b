#include "tests/unit/support/host_oracle.h"

#include "tests/unit/support/fractions.h"

typedef struct {
  lowdist_ratio expansion, contraction;
} extremes;

typedef struct {
  all_distances graph, host;
  uint32_t vertices[HOST_ORACLE_MAX];
  int64_t places[HOST_ORACLE_MAX];
} layout;

static bool above(lowdist_ratio a, lowdist_ratio b) { return fraction_less(b, a); }

static void keep_larger(lowdist_ratio *largest, int64_t over, int64_t under) {
  lowdist_ratio next = {over, under};
  *largest = above(next, *largest) ? next : *largest;
}

/* Adds the pairs of vertex number `last` with those before it. */
static extremes with_pairs(const layout *l, uint32_t last, extremes e) {
  for (uint32_t i = 0; i < last; i++) {
    int64_t distance = l->graph[l->vertices[i]][l->vertices[last]];
    int64_t apart = l->host[l->places[i]][l->places[last]];
    if (distance < APART) {
      keep_larger(&e.expansion, apart, distance);
      keep_larger(&e.contraction, distance, apart);
    } else if (l->places[i] == l->places[last]) {
      keep_larger(&e.contraction, 1, 0);
    }
  }
  return e;
}

static lowdist_ratio distortion_of(const host_case *c, extremes e) {
  lowdist_ratio scale = c->scale.den != 0 ? c->scale : (lowdist_ratio){1, 1};
  scale = c->free_scale ? e.contraction : scale;
  if (e.expansion.den == 0 || e.contraction.den == 0 || above(e.contraction, scale)) {
    return (lowdist_ratio){1, 0};
  }
  return e.expansion.num == 0
             ? (lowdist_ratio){1, 1}
             : (lowdist_ratio){e.expansion.num * scale.num, e.expansion.den * scale.den};
}

static void prepare(layout *l, const host_case *c, const uint32_t *vertices, uint32_t count) {
  lowdist_problem problem = host_case_problem(c);
  all_distances_fill(l->graph, &problem.graph);
  all_distances_fill(l->host, &problem.host);
  for (uint32_t i = 0; i < count; i++) {
    l->vertices[i] = vertices != NULL ? vertices[i] : i;
  }
}

/* Goes through every map like an odometer. More vertices never lower the distortion. */
static lowdist_ratio best_below(lowdist_ratio best, const host_case *c, const uint32_t *vertices,
                                uint32_t count) {
  layout l = {.places = {-1}};
  prepare(&l, c, vertices, count);
  extremes before[HOST_ORACLE_MAX] = {{{0, 1}, {0, 1}}};
  for (uint32_t at = 0; at != UINT32_MAX;) {
    if (++l.places[at] == c->host.n) {
      at--;
      continue;
    }
    extremes now = with_pairs(&l, at, before[at]);
    lowdist_ratio distortion = distortion_of(c, now);
    if (above(best, distortion) && at + 1 == count) {
      best = distortion;
    } else if (above(best, distortion)) {
      before[++at] = now;
      l.places[at] = -1;
    }
  }
  return best;
}

lowdist_ratio host_oracle_optimum(const host_case *c, const uint32_t *vertices, uint32_t count) {
  return best_below((lowdist_ratio){1, 0}, c, vertices, vertices != NULL ? count : c->graph.n);
}

bool host_oracle_fits(const host_case *c, int64_t distortion) {
  lowdist_ratio limit = {distortion + 1, 1};
  return above(limit, best_below(limit, c, NULL, c->graph.n));
}

void host_oracle_measure(const host_case *c, const int64_t *places, lowdist_ratio *expansion,
                         lowdist_ratio *contraction) {
  layout l = {0};
  prepare(&l, c, NULL, c->graph.n);
  extremes e = {{0, 1}, {0, 1}};
  for (uint32_t v = 0; v < c->graph.n; v++) {
    l.places[v] = places[v];
    e = with_pairs(&l, v, e);
  }
  *expansion = e.expansion;
  *contraction = e.contraction;
}
