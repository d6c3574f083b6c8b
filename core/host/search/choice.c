#include "core/host/search/choice.h"

/* Chance raises a node's cost by up to this share, so that restarts differ. */
#define NOISE 0.6
/* Negligible but positive, so that the noise also breaks ties among nodes that cost nothing. */
#define LEAST_COST 0x1p-80
/* With a free scale, this many of the first placed points have a say in where a point fits best. */
#define LANDMARKS 4

bool chooser_init(chooser *c, const host_instance *instance, arena *memory, rng random) {
  *c = (chooser){.random = random};
  c->cost = ARENA_NEW(memory, double, instance->host.n);
  c->guide = ARENA_NEW(memory, uint32_t, instance->graph.n);
  return !memory->failed;
}

static uint32_t index_of(const domains *d, uint32_t point) {
  uint32_t index = 0;
  while (d->points[index] != point) {
    index++;
  }
  return index;
}

static bool spans_now(const chooser *c, const domains *d) {
  return c->spanning && d->instance->graph.n - d->open_count < 2;
}

/* Mostly the one with the least size of domain over weight (dom/wdeg). A point with one node left
 * goes first. */
uint32_t choose_point(const chooser *c, const domains *d) {
  if (spans_now(c, d)) {
    return index_of(d, d->instance->graph_extent.ends[d->instance->graph.n - d->open_count]);
  }
  uint32_t best = 0;
  for (uint32_t i = 1; i < d->open_count && d->sizes[d->points[best]] > 1; i++) {
    uint32_t point = d->points[i];
    uint32_t leader = d->points[best];
    if (d->sizes[point] == 1 || (uint64_t)d->sizes[point] * d->weight[leader] <
                                    (uint64_t)d->sizes[leader] * d->weight[point]) {
      best = i;
    }
  }
  return best;
}

/* Charges each node for its distance to a placed point: by the stretch, or with a free scale by how
 * far that is from the usual one. The term x + 1/x - 2 is 0 at x = 1, and alike for x and 1/x. */
static void charge_pair(chooser *c, domains *d, uint32_t point, uint32_t placed, int64_t distance) {
  const int64_t *row = row_from(&d->host_rows, d->place[placed], d->meter);
  double per_length = 1.0 / (double)distance;
  if (d->instance->free_scale) {
    per_length /= c->usual_ratio;
  }
  FOR_NODES(node, d, point) {
    double stretch = (double)row[node] * per_length;
    c->cost[node] += d->instance->free_scale ? stretch + 1 / stretch - 2 : stretch;
  }
  d->meter->ticks += d->sizes[point];
}

static void charge_nodes(chooser *c, domains *d, uint32_t point) {
  uint32_t n = d->instance->graph.n;
  FOR_NODES(node, d, point) {
    c->cost[node] = LEAST_COST;
  }
  FOR_ARCS(a, &d->instance->graph, point) {
    if (d->place[a->to] != NO_VERTEX && a->length <= d->watched_length[point]) {
      charge_pair(c, d, point, a->to, a->length);
    }
  }
  for (uint32_t i = 1; d->instance->free_scale && i <= MIN(LANDMARKS, n - d->open_count); i++) {
    int64_t distance = row_from(&d->graph_rows, d->points[n - i], d->meter)[point];
    if (distance != UNREACHABLE) {
      charge_pair(c, d, point, d->points[n - i], distance);
    }
  }
}

/* Data that suit the host fill it, so the farthest pair starts far apart. */
static void charge_for_spanning(chooser *c, domains *d, uint32_t point) {
  const uint32_t *ends = d->instance->host_extent.ends;
  uint32_t from = d->open_count == d->instance->graph.n ? ends[rng_below(&c->random, 2)]
                                                        : d->place[d->points[d->open_count]];
  const int64_t *row = row_from(&d->host_rows, from, d->meter);
  FOR_NODES(node, d, point) {
    c->cost[node] = (double)(d->instance->host_extent.at_most - row[node]) + 0.5;
  }
}

uint32_t choose_node(chooser *c, domains *d, uint32_t point) {
  uint32_t best = c->guided ? c->guide[point] : set_next(domain_of(d, point), d->words, 0);
  if (set_has(domain_of(d, point), best) && (c->guided || d->sizes[point] == 1)) {
    return best;
  }
  if (spans_now(c, d)) {
    charge_for_spanning(c, d, point);
  } else {
    charge_nodes(c, d, point);
  }
  best = NO_VERTEX;
  FOR_NODES(node, d, point) {
    c->cost[node] *= 1 + NOISE * rng_unit(&c->random);
    best = best == NO_VERTEX || c->cost[node] < c->cost[best] ? node : best;
  }
  d->meter->ticks += 3 * (uint64_t)d->sizes[point];
  return best;
}
