/* The k points nearest to a point p, itself included, take k different nodes. One of those is at
 * least r(k) from the node of p, where r(k) is the least radius of any host ball with k nodes. So
 * the stretch of some pair is at least r(k) over the distance from p to the kth point. Each round
 * does this for every p, up to a larger k. */
#include "core/host/engine.h"

#define FIRST_BALL 8
#define BALL_GROWTH 4

typedef struct {
  host_instance *instance;
  shortest_paths in_graph, in_host;
  uint32_t ball;   /* the points that this round takes in */
  uint64_t cursor; /* over the nodes, then the points */
  int64_t *radius; /* for each k - 1, the least radius of a host ball with k nodes */
  uint32_t *members;
  lowdist_ratio best; /* host distance over distance */
} density;

static void begin_round(density *d, uint64_t ball) {
  d->ball = (uint32_t)MIN(ball, d->instance->graph.n);
  d->cursor = 0;
  for (uint32_t k = 0; k < d->ball; k++) {
    d->radius[k] = UNREACHABLE;
  }
}

static void *create(host_instance *instance, arena *memory, rng random) {
  (void)random;
  density *d = ARENA_NEW(memory, density, 1);
  if (d == NULL) {
    return NULL;
  }
  *d = (density){.instance = instance, .best = {0, 1}};
  d->radius = ARENA_NEW(memory, int64_t, instance->graph.n);
  d->members = ARENA_NEW(memory, uint32_t, (size_t)instance->graph.n + 2);
  if (!shortest_paths_init(&d->in_graph, memory, &instance->graph) ||
      !shortest_paths_init(&d->in_host, memory, &instance->host) || memory->failed) {
    return NULL;
  }
  begin_round(d, FIRST_BALL);
  return d;
}

static void look_around_node(density *d, uint32_t node) {
  shortest_paths_start(&d->in_host, node);
  for (uint32_t k = 0; k < d->ball; k++) {
    uint32_t next = shortest_paths_next(&d->in_host);
    assert(next != NO_VERTEX);
    d->radius[k] = MIN(d->radius[k], d->in_host.distance[next]);
  }
}

/* A free scale is at least the one that lets the farthest pair fit, which joins the obstruction. */
static void publish(density *d, uint32_t count) {
  host_instance *instance = d->instance;
  lowdist_ratio scale = instance->scale;
  for (int end = 0; end < 2 && instance->free_scale; end++) {
    scale = (lowdist_ratio){instance->graph_extent.apart, instance->host_extent.at_most};
    bool listed = false;
    for (uint32_t i = 0; i < count; i++) {
      listed |= d->members[i] == instance->graph_extent.ends[end];
    }
    d->members[count] = instance->graph_extent.ends[end];
    count += !listed;
  }
  host_raise_by_edge(instance, host_stretch(scale, d->best),
                     (lowdist_obstruction){LOWDIST_REASON_DENSITY, count, .vertices = d->members});
}

static void look_around_point(density *d, uint32_t point) {
  shortest_paths *s = &d->in_graph;
  uint32_t count = 0;
  shortest_paths_start(s, point);
  for (uint32_t k = 0; k < d->ball && (d->members[k] = shortest_paths_next(s)) != NO_VERTEX; k++) {
    int64_t distance = s->distance[d->members[k]];
    if (d->radius[k] * d->best.den > d->best.num * distance) {
      d->best = (lowdist_ratio){d->radius[k], distance};
      count = k + 1;
    }
  }
  if (count > 0) {
    publish(d, count);
  }
}

static host_verdict run(void *self, meter *meter, uint64_t until) {
  density *d = self;
  uint32_t nodes = d->instance->host.n;
  while (meter_spend(meter, 4) && meter->ticks < until) {
    if (d->cursor < nodes) {
      look_around_node(d, (uint32_t)d->cursor++);
      meter->ticks += d->in_host.ticks;
    } else if (d->cursor < nodes + d->instance->graph.n) {
      look_around_point(d, (uint32_t)(d->cursor++ - nodes));
      meter->ticks += d->in_graph.ticks;
    } else if (d->ball < d->instance->graph.n) {
      begin_round(d, BALL_GROWTH * (uint64_t)d->ball);
    } else {
      return HOST_UNABLE;
    }
  }
  return HOST_PAUSED;
}

const host_engine host_density_bound = {create, NULL, run};
