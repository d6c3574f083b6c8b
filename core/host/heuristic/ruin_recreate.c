#include "core/host/heuristic/ruin_recreate.h"

#define MAX_LIFTED 8
/* A change may add up to this share of the strain of the worst edge. */
#define TOLERANCE 0.1
/* Covers the rounding of a quotient of doubles. */
#define ROUNDING 1e-9

typedef struct {
  uint32_t count;
  uint32_t points[MAX_LIFTED], nodes[MAX_LIFTED];
} lifting;

bool ruin_recreate_init(ruin_recreate *m, insertion *s, arena *memory) {
  uint32_t n = s->instance->graph.n;
  *m = (ruin_recreate){s, ARENA_NEW(memory, double, n), ARENA_NEW(memory, int64_t, n),
                       ARENA_NEW(memory, bool, n)};
  return !memory->failed;
}

/* Fills m->apart. Returns the largest host distance over length. */
static double follow_edges(const ruin_recreate *m, uint32_t point) {
  insertion *s = m->insertion;
  const graph *g = &s->instance->graph;
  shortest_paths *paths = &s->paths;
  bool is_tree = s->instance->tree.count > 0;
  shortest_paths_start(paths, s->place[point]);
  uint32_t reached = shortest_paths_next(paths);
  double worst = 0;
  int64_t *apart = m->apart;
  FOR_ARCS(a, g, point) {
    uint32_t node = s->place[a->to];
    while (!is_tree && paths->distance[node] > paths->distance[reached]) {
      reached = shortest_paths_next(paths);
    }
    *apart = is_tree ? host_tree_distance(&s->instance->tree, s->place[point], node)
                     : paths->distance[node];
    worst = MAX(worst, (double)*apart / a->length);
    apart++;
  }
  s->meter->ticks += paths->ticks + 8 * (uint64_t)graph_degree(g, point);
  return worst;
}

void ruin_recreate_begin(ruin_recreate *m) {
  for (uint32_t v = 0; v < m->insertion->instance->graph.n && meter_spend(m->insertion->meter, 1);
       v++) {
    m->worst[v] = follow_edges(m, v);
  }
}

static uint32_t worst_point(ruin_recreate *m) {
  insertion *s = m->insertion;
  uint32_t n = s->instance->graph.n;
  for (uint32_t start = rng_below(&s->random, n);;) {
    uint32_t best = start;
    for (uint32_t i = 0, v = start; i < n; i++, v = v + 1 < n ? v + 1 : 0) {
      best = m->worst[v] > m->worst[best] ? v : best;
    }
    double claimed = m->worst[best];
    m->worst[best] = follow_edges(m, best);
    if (!meter_spend(s->meter, n) || m->worst[best] == claimed) {
      return best;
    }
  }
}

double ruin_recreate_widest(ruin_recreate *m) { return m->worst[worst_point(m)]; }

lowdist_ratio ruin_recreate_widest_exactly(ruin_recreate *m) {
  const graph *g = &m->insertion->instance->graph;
  double close = ruin_recreate_widest(m) * (1 - ROUNDING);
  lowdist_ratio widest = {0, 1};
  for (uint32_t v = 0; v < g->n && meter_spend(m->insertion->meter, 1); v++) {
    bool matters = m->worst[v] >= close && follow_edges(m, v) >= close;
    for (uint32_t i = 0; matters && i < graph_degree(g, v); i++) {
      lowdist_ratio next = {m->apart[i], g->arcs[g->first[v] + i].length};
      widest = lowdist_ratio_compare(next, widest) > 0 ? next : widest;
    }
  }
  return budget_stopped(m->insertion->meter->budget) ? RATIO_NONE : widest;
}

/* The strain of the edges at the lifted points. With `keep`, also notes their new lengths. */
static double strain_around(ruin_recreate *m, const lifting *l, bool keep) {
  const graph *g = &m->insertion->instance->graph;
  double strain = 0;
  for (const uint32_t *v = l->points; v < l->points + l->count; v++) {
    double worst = follow_edges(m, *v);
    m->worst[*v] = keep ? worst : m->worst[*v];
    const int64_t *apart = m->apart;
    FOR_ARCS(a, g, *v) {
      double ratio = (double)*apart++ / a->length;
      strain += !m->lifted[a->to] || a->to < *v ? strain_of(ratio) : 0;
      m->worst[a->to] = keep ? MAX(m->worst[a->to], ratio) : m->worst[a->to];
    }
  }
  return strain;
}

static void include(ruin_recreate *m, lifting *l, uint32_t point) {
  if (point != NO_VERTEX && !m->lifted[point]) {
    m->lifted[point] = true;
    l->points[l->count] = point;
    l->nodes[l->count++] = m->insertion->place[point];
  }
}

static uint32_t any_neighbour(insertion *s, uint32_t point) {
  const graph *g = &s->instance->graph;
  uint32_t degree = graph_degree(g, point);
  return degree > 0 ? g->arcs[g->first[point] + rng_below(&s->random, degree)].to : point;
}

/* The point, with some that are close to it in the graph or that sit where it might rather be. */
static void choose_lifted(ruin_recreate *m, lifting *l, uint32_t point) {
  insertion *s = m->insertion;
  uint32_t wanted = 1 + rng_below(&s->random, MAX_LIFTED);
  include(m, l, point);
  for (uint32_t tries = rng_below(&s->random, wanted); tries > 0; tries--) {
    include(m, l, any_neighbour(s, l->points[rng_below(&s->random, l->count)]));
  }
  shortest_paths_start(&s->paths, s->place[any_neighbour(s, point)]);
  for (uint32_t node; l->count < wanted && (node = shortest_paths_next(&s->paths)) != NO_VERTEX;) {
    include(m, l, s->holder[node]);
  }
  s->meter->ticks += s->paths.ticks;
}

static void lift_all(insertion *s, const lifting *l, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    insertion_remove(s, l->points[i]);
  }
}

void ruin_recreate_try(ruin_recreate *m) {
  insertion *s = m->insertion;
  uint32_t point = worst_point(m);
  double widest = m->worst[point];
  for (uint32_t rivals = rng_below(&s->random, 8), i = 0; i < rivals; i++) {
    uint32_t other = rng_below(&s->random, s->instance->graph.n);
    point = i == 0 || m->worst[other] > m->worst[point] ? other : point;
  }
  lifting l = {0};
  choose_lifted(m, &l, point);
  double allowed =
      strain_around(m, &l, false) + TOLERANCE * rng_unit(&s->random) * strain_of(widest);
  lift_all(s, &l, l.count);
  uint32_t inserted = 0;
  for (; inserted < l.count && meter_spend(s->meter, 1); inserted++) {
    uint32_t node =
        insertion_choose(s, l.points[inserted], l.nodes[inserted], widest * (1 + ROUNDING));
    if (node == NO_VERTEX) {
      break;
    }
    insertion_put(s, l.points[inserted], node);
  }
  if (inserted == l.count && strain_around(m, &l, false) <= allowed) {
    strain_around(m, &l, true);
  } else {
    lift_all(s, &l, inserted);
    for (uint32_t i = 0; i < l.count; i++) {
      insertion_put(s, l.points[i], l.nodes[i]);
    }
  }
  for (uint32_t i = 0; i < l.count; i++) {
    m->lifted[l.points[i]] = false;
  }
}
