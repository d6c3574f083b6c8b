#include "core/host/heuristic/ruin_recreate.h"

#define MAX_REMOVED 8
/* A try starts from the worst of fewer than this many random points, or with none from the worst of
 * all. */
#define RIVALS 8
/* A change may add up to this share of the penalty of the worst edge. */
#define TOLERANCE 0.1
/* Covers the rounding of a quotient of doubles. */
#define ROUNDING 1e-9

typedef struct {
  uint32_t count;
  uint32_t points[MAX_REMOVED], nodes[MAX_REMOVED];
} removed_set;

bool ruin_recreate_init(ruin_recreate *rr, insertion *ins, arena *memory) {
  uint32_t n = ins->instance->graph.n;
  *rr = (ruin_recreate){ins, ARENA_NEW(memory, double, n), ARENA_NEW(memory, int64_t, n),
                        ARENA_NEW(memory, bool, n)};
  return !memory->failed;
}

/* Fills rr->apart. Returns the largest host distance over length. */
static double follow_edges(const ruin_recreate *rr, uint32_t point) {
  insertion *ins = rr->insertion;
  const graph *g = &ins->instance->graph;
  shortest_paths *paths = &ins->paths;
  bool is_tree = ins->instance->tree.count > 0;
  shortest_paths_start(paths, ins->place[point]);
  uint32_t reached = shortest_paths_next(paths);
  double worst = 0;
  int64_t *apart = rr->apart;
  FOR_ARCS(a, g, point) {
    uint32_t node = ins->place[a->to];
    while (!is_tree && paths->distance[node] > paths->distance[reached]) {
      reached = shortest_paths_next(paths);
    }
    *apart = is_tree ? host_tree_distance(&ins->instance->tree, ins->place[point], node)
                     : paths->distance[node];
    worst = MAX(worst, (double)*apart / a->length);
    apart++;
  }
  ins->meter->ticks += paths->ticks + 8 * (uint64_t)graph_degree(g, point);
  return worst;
}

void ruin_recreate_begin(ruin_recreate *rr) {
  for (uint32_t v = 0; v < rr->insertion->instance->graph.n && meter_spend(rr->insertion->meter, 1);
       v++) {
    rr->worst[v] = follow_edges(rr, v);
  }
}

/* The entries of rr->worst are only upper bounds, so the largest is measured again until one proves
 * exact. */
static uint32_t worst_point(ruin_recreate *rr) {
  insertion *ins = rr->insertion;
  uint32_t n = ins->instance->graph.n;
  for (uint32_t start = rng_below(&ins->random, n);;) {
    uint32_t best = start;
    for (uint32_t i = 0, v = start; i < n; i++, v = v + 1 < n ? v + 1 : 0) {
      best = rr->worst[v] > rr->worst[best] ? v : best;
    }
    double claimed = rr->worst[best];
    rr->worst[best] = follow_edges(rr, best);
    if (!meter_spend(ins->meter, n) || rr->worst[best] == claimed) {
      return best;
    }
  }
}

double ruin_recreate_widest(ruin_recreate *rr) { return rr->worst[worst_point(rr)]; }

lowdist_ratio ruin_recreate_widest_exactly(ruin_recreate *rr) {
  const graph *g = &rr->insertion->instance->graph;
  double close = ruin_recreate_widest(rr) * (1 - ROUNDING);
  lowdist_ratio widest = {0, 1};
  for (uint32_t v = 0; v < g->n && meter_spend(rr->insertion->meter, 1); v++) {
    bool matters = rr->worst[v] >= close && follow_edges(rr, v) >= close;
    for (uint32_t i = 0; matters && i < graph_degree(g, v); i++) {
      lowdist_ratio next = {rr->apart[i], g->arcs[g->first[v] + i].length};
      if (ratio_less(widest, next)) {
        widest = next;
      }
    }
  }
  return budget_stopped(rr->insertion->meter->budget) ? RATIO_NONE : widest;
}

/* The penalty of the edges at the set's points. With `keep`, also updates rr->worst for them. */
static double penalty_around(ruin_recreate *rr, const removed_set *set, bool keep) {
  const graph *g = &rr->insertion->instance->graph;
  double penalty = 0;
  for (const uint32_t *v = set->points; v < set->points + set->count; v++) {
    double worst = follow_edges(rr, *v);
    if (keep) {
      rr->worst[*v] = worst;
    }
    const int64_t *apart = rr->apart;
    FOR_ARCS(a, g, *v) {
      double ratio = (double)*apart++ / a->length;
      bool counts_here = !rr->removed[a->to] || a->to < *v; /* each edge once */
      penalty += counts_here ? penalty_of(ratio) : 0;
      if (keep) {
        rr->worst[a->to] = MAX(rr->worst[a->to], ratio);
      }
    }
  }
  return penalty;
}

static void include(ruin_recreate *rr, removed_set *set, uint32_t point) {
  if (point != NO_VERTEX && !rr->removed[point]) {
    rr->removed[point] = true;
    set->points[set->count] = point;
    set->nodes[set->count++] = rr->insertion->place[point];
  }
}

static uint32_t any_neighbour(insertion *ins, uint32_t point) {
  const graph *g = &ins->instance->graph;
  uint32_t degree = graph_degree(g, point);
  return degree > 0 ? g->arcs[g->first[point] + rng_below(&ins->random, degree)].to : point;
}

/* The point, with some that are close to it in the graph or that sit where it might rather be. */
static void choose_removed(ruin_recreate *rr, removed_set *set, uint32_t point) {
  insertion *ins = rr->insertion;
  uint32_t wanted = 1 + rng_below(&ins->random, MAX_REMOVED);
  include(rr, set, point);
  for (uint32_t tries = rng_below(&ins->random, wanted); tries > 0; tries--) {
    include(rr, set, any_neighbour(ins, set->points[rng_below(&ins->random, set->count)]));
  }
  shortest_paths_start(&ins->paths, ins->place[any_neighbour(ins, point)]);
  for (uint32_t node;
       set->count < wanted && (node = shortest_paths_next(&ins->paths)) != NO_VERTEX;) {
    include(rr, set, ins->occupant[node]);
  }
  ins->meter->ticks += ins->paths.ticks;
}

static void remove_first(insertion *ins, const removed_set *set, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    insertion_remove(ins, set->points[i]);
  }
}

void ruin_recreate_try(ruin_recreate *rr) {
  insertion *ins = rr->insertion;
  uint32_t point = worst_point(rr);
  double widest = rr->worst[point];
  for (uint32_t rivals = rng_below(&ins->random, RIVALS), i = 0; i < rivals; i++) {
    uint32_t other = rng_below(&ins->random, ins->instance->graph.n);
    if (i == 0 || rr->worst[other] > rr->worst[point]) {
      point = other;
    }
  }
  removed_set set = {0};
  choose_removed(rr, &set, point);
  double allowed =
      penalty_around(rr, &set, false) + TOLERANCE * rng_unit(&ins->random) * penalty_of(widest);
  remove_first(ins, &set, set.count);
  uint32_t inserted = 0;
  for (; inserted < set.count && meter_spend(ins->meter, 1); inserted++) {
    uint32_t node =
        insertion_choose(ins, set.points[inserted], set.nodes[inserted], widest * (1 + ROUNDING));
    if (node == NO_VERTEX) {
      break;
    }
    insertion_put(ins, set.points[inserted], node);
  }
  if (inserted == set.count && penalty_around(rr, &set, false) <= allowed) {
    penalty_around(rr, &set, true);
  } else {
    remove_first(ins, &set, inserted);
    for (uint32_t i = 0; i < set.count; i++) {
      insertion_put(ins, set.points[i], set.nodes[i]);
    }
  }
  for (uint32_t i = 0; i < set.count; i++) {
    rr->removed[set.points[i]] = false;
  }
}
