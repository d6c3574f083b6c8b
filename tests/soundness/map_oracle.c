/* Tries each node for each vertex. Every open vertex keeps the nodes on which it would leave the
 * placed ones better than the best, with the extreme ratios that it would bring there. */
#include "tests/soundness/oracle.h"

/* Of the host distance over the distance, among some pairs. */
typedef struct {
  int64_t apart, distance;
} quotient;

typedef struct {
  quotient least, most;
} extremes;

typedef struct {
  uint32_t node;
  extremes with_placed;
} option;

typedef struct {
  uint32_t vertex, option_count;
  option options[ALL_DISTANCES_MAX];
} open_vertex;

typedef struct {
  all_distances graph, host;
  const lowdist_problem *problem;
  uint64_t steps;
  int64_t places[ORACLE_MAX];
  lowdist_ratio best;
  oracle_answer answer;
} oracle;

static const extremes no_pairs = {{1, 0}, {0, 1}};

static bool quotient_less(quotient a, quotient b) {
  return (lowdist_wide)a.apart * b.distance < (lowdist_wide)b.apart * a.distance;
}

static extremes combined(extremes a, extremes b) {
  return (extremes){quotient_less(b.least, a.least) ? b.least : a.least,
                    quotient_less(a.most, b.most) ? b.most : a.most};
}

/* None if a pair is contracted. */
static lowdist_ratio distortion_of(const oracle *o, extremes e) {
  if (e.least.distance == 0) {
    return (lowdist_ratio){1, 1};
  }
  lowdist_ratio needed = {e.least.distance, e.least.apart};
  lowdist_ratio given = o->problem->host_scale;
  lowdist_ratio scale = given.den != 0 ? given : (lowdist_ratio){1, 1};
  scale = o->problem->free_scale ? needed : scale;
  if (needed.den == 0 || fraction_less(scale, needed)) {
    return NO_LIMIT;
  }
  return (lowdist_ratio){scale.num * e.most.apart, scale.den * e.most.distance};
}

static bool beats_best(const oracle *o, extremes e) {
  return fraction_less(distortion_of(o, e), o->best);
}

/* The options that `before` has left once `placed` is on its node. */
static void narrow(const oracle *o, const open_vertex *before, uint32_t placed, extremes so_far,
                   open_vertex *after) {
  int64_t distance = o->graph[placed][before->vertex];
  after->vertex = before->vertex;
  after->option_count = 0;
  for (uint32_t i = 0; i < before->option_count; i++) {
    option next = before->options[i];
    if ((next.node == o->places[placed]) != (distance == 0)) {
      continue;
    }
    if (distance != 0 && distance != APART) {
      quotient pair = {o->host[o->places[placed]][next.node], distance};
      next.with_placed = combined(next.with_placed, (extremes){pair, pair});
    }
    if (beats_best(o, combined(so_far, next.with_placed))) {
      after->options[after->option_count++] = next;
    }
  }
}

/* Goes on with the vertex that has the fewest options. */
// NOLINTNEXTLINE(misc-no-recursion): at most ORACLE_MAX deep
static void place_rest(oracle *o, const open_vertex *open, uint32_t count, extremes so_far) {
  if (count == 0) {
    o->best = o->answer.optimum = distortion_of(o, so_far);
    for (uint32_t v = 0; v < ORACLE_MAX; v++) {
      o->answer.places[v] = o->places[v];
    }
    return;
  }
  const open_vertex *chosen = open;
  for (const open_vertex *v = open; v < open + count; v++) {
    chosen = v->option_count < chosen->option_count ? v : chosen;
  }
  for (uint32_t i = 0; i < chosen->option_count && o->steps > 0; i++) {
    extremes now = combined(so_far, chosen->options[i].with_placed);
    bool alive = beats_best(o, now);
    o->steps -= alive;
    o->places[chosen->vertex] = chosen->options[i].node;
    open_vertex rest[ORACLE_MAX];
    uint32_t kept = 0;
    for (const open_vertex *v = open; v < open + count && alive; v++) {
      if (v != chosen) {
        narrow(o, v, chosen->vertex, now, &rest[kept]);
        alive = rest[kept++].option_count > 0;
      }
    }
    if (alive) {
      place_rest(o, rest, kept, now);
    }
  }
}

oracle_answer oracle_for_maps(const oracle_question *q) {
  oracle o = {.problem = q->problem, .steps = q->steps, .best = q->limit};
  o.answer.optimum = NO_LIMIT;
  all_distances_fill(o.graph, &q->problem->graph);
  all_distances_fill(o.host, &q->problem->host);
  open_vertex open[ORACLE_MAX];
  for (uint32_t i = 0; i < oracle_count(q); i++) {
    open[i].vertex = oracle_vertex(q, i);
    open[i].option_count = q->problem->host.vertex_count;
    for (uint32_t node = 0; node < open[i].option_count; node++) {
      open[i].options[node] = (option){node, no_pairs};
    }
  }
  place_rest(&o, open, oracle_count(q), no_pairs);
  o.answer.decided = o.steps > 0;
  return o.answer;
}
