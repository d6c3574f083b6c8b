#include "core/host/heuristic/insertion.h"

#include <string.h>

/* Of a point's placed neighbours, this many have a say. */
#define MAX_PULLS 12
#define NOISE 1e-9
#define LURE 1e-3

bool insertion_init(insertion *s, host_instance *instance, arena *memory, rng random) {
  uint32_t nodes = instance->host.n;
  *s = (insertion){.instance = instance, .random = random};
  s->place = ARENA_NEW(memory, uint32_t, instance->graph.n);
  s->needs = ARENA_NEW(memory, keyed, 2 * (size_t)instance->graph.n);
  s->holder = ARENA_NEW(memory, uint32_t, nodes);
  s->shortfall = ARENA_NEW(memory, int64_t, nodes);
  s->shaded = ARENA_NEW(memory, uint32_t, nodes);
  s->queue = ARENA_NEW(memory, uint32_t, nodes);
  s->queued = ARENA_NEW(memory, bool, nodes);
  s->candidates = ARENA_NEW(memory, uint32_t, nodes);
  s->cost = ARENA_NEW(memory, double, nodes);
  return row_reader_init(&s->graph_rows, memory, &instance->graph_rows) &&
         shortest_paths_init(&s->paths, memory, &instance->host) && !memory->failed;
}

void insertion_clear(insertion *s) {
  memset(s->place, 0xff, s->instance->graph.n * sizeof *s->place);
  memset(s->holder, 0xff, s->instance->host.n * sizeof *s->holder);
  s->reach = (double)MAX(s->instance->host.shortest, 1) / s->instance->graph.longest;
  s->meter->ticks += s->instance->host.n / 4;
}

void insertion_put(insertion *s, uint32_t point, uint32_t node) {
  s->place[point] = node;
  s->holder[node] = point;
}

void insertion_remove(insertion *s, uint32_t point) {
  s->holder[s->place[point]] = NO_VERTEX;
  s->place[point] = NO_VERTEX;
}

/* Lists the placed points of the same component by the host distance that they need. */
static uint32_t list_needs(insertion *s, uint32_t point) {
  const graph *g = &s->instance->graph;
  shortest_paths *paths = &s->graph_rows.paths;
  bool kept = rows_repay(g);
  if (kept) {
    s->distance = row_from(&s->graph_rows, point, s->meter);
  } else {
    shortest_paths_start(paths, point);
    shortest_paths_finish(paths);
    s->distance = paths->distance;
    s->meter->ticks += paths->ticks;
  }
  uint32_t count = 0;
  for (uint32_t i = 0; i < (kept ? g->n : paths->seen_count); i++) {
    uint32_t other = kept ? i : paths->seen[i];
    if (s->place[other] != NO_VERTEX && s->distance[other] != UNREACHABLE) {
      s->needs[count++] = (keyed){window_least(&s->window, s->distance[other]), s->place[other]};
    }
  }
  sort_keyed(s->needs, s->needs + count, count);
  s->meter->ticks += 4 * (uint64_t)count + (kept ? g->n / 2 : 0);
  return count;
}

static inline bool deepen(insertion *s, uint32_t node, int64_t shortfall) {
  if (shortfall <= s->shortfall[node]) {
    return false;
  }
  if (s->shortfall[node] == 0) {
    s->shaded[s->shaded_count++] = node;
  }
  s->shortfall[node] = shortfall;
  return true;
}

/* Spreads the needs over the host, the largest first, so that few nodes are visited twice. */
static void cast_shade(insertion *s, uint32_t needs) {
  const graph *host = &s->instance->host;
  while (s->shaded_count > 0) {
    s->shortfall[s->shaded[--s->shaded_count]] = 0;
  }
  uint64_t ticks = 0;
  for (uint32_t head = 0, tail = 0, waiting = 0; waiting > 0 || needs > 0;) {
    uint32_t node = s->queue[head];
    if (waiting > 0 && (needs == 0 || s->shortfall[node] >= s->needs[needs - 1].key)) {
      s->queued[node] = false;
      head = head + 1 < host->n ? head + 1 : 0;
      waiting--;
    } else {
      node = s->needs[--needs].item;
      if (!deepen(s, node, s->needs[needs].key)) {
        continue;
      }
    }
    FOR_ARCS(a, host, node) {
      if (deepen(s, a->to, s->shortfall[node] - a->length) && !s->queued[a->to]) {
        s->queued[a->to] = true;
        s->queue[tail] = a->to;
        tail = tail + 1 < host->n ? tail + 1 : 0;
        waiting++;
      }
    }
    ticks += 2 + graph_degree(host, node);
  }
  s->meter->ticks += ticks;
}

static bool is_open(const insertion *s, uint32_t node) {
  return s->shortfall[node] == 0 && s->holder[node] == NO_VERTEX;
}

static uint32_t nearest_open(insertion *s, uint32_t from) {
  shortest_paths_start(&s->paths, from);
  uint32_t node = shortest_paths_next(&s->paths);
  while (node != NO_VERTEX && !is_open(s, node)) {
    node = shortest_paths_next(&s->paths);
  }
  s->meter->ticks += s->paths.ticks;
  return node;
}

/* Keeps the candidates within reach of one neighbour, and charges them for that edge. The first
 * neighbour lists them. */
static uint32_t pull(insertion *s, const arc *edge, bool first, uint32_t count) {
  shortest_paths *paths = &s->paths;
  double radius = s->reach * edge->length;
  shortest_paths_start(paths, s->place[edge->to]);
  for (uint32_t node; (node = shortest_paths_next(paths)) != NO_VERTEX &&
                      (double)paths->distance[node] <= radius;) {
    if (first && is_open(s, node)) {
      s->candidates[count++] = node;
      s->cost[node] = 0;
    }
  }
  uint32_t kept = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t node = s->candidates[i];
    if (paths->distance[node] != UNREACHABLE && (double)paths->distance[node] <= radius) {
      s->cost[node] += strain_of((double)paths->distance[node] / edge->length);
      s->candidates[kept++] = node;
    }
  }
  s->meter->ticks += paths->ticks + 2 * (uint64_t)count;
  return kept;
}

/* Keeps the shortest edges to placed points. */
static uint32_t list_pulls(const insertion *s, uint32_t point, const arc **pulls) {
  uint32_t count = 0;
  FOR_ARCS(a, &s->instance->graph, point) {
    if (s->place[a->to] != NO_VERTEX) {
      uint32_t at = count;
      for (; at > 0 && pulls[at - 1]->length > a->length; at--) {
        pulls[at] = pulls[at - 1];
      }
      pulls[at] = a;
      count = MIN(count + 1, MAX_PULLS);
    }
  }
  return count;
}

static uint32_t cheapest(insertion *s, uint32_t count) {
  double per_distance = LURE / (double)s->instance->host_extent.at_most;
  uint32_t best = NO_VERTEX;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t node = s->candidates[i];
    double lure = s->lure != NULL ? per_distance * (double)s->lure[node] : 0;
    s->cost[node] *= 1 + lure + NOISE * rng_unit(&s->random);
    best = best == NO_VERTEX || s->cost[node] < s->cost[best] ? node : best;
  }
  return best;
}

uint32_t insertion_choose(insertion *s, uint32_t point, uint32_t fallback, double limit) {
  cast_shade(s, list_needs(s, point));
  const arc *pulls[MAX_PULLS + 1];
  uint32_t pull_count = list_pulls(s, point, pulls);
  if (pull_count == 0) {
    return nearest_open(s, fallback);
  }
  limit = MIN(limit, 1.01 * (double)s->instance->host_extent.at_most / pulls[0]->length);
  for (s->reach /= 2;; s->reach *= 2) {
    s->reach = MIN(s->reach, limit);
    uint32_t count = pull(s, pulls[0], true, 0);
    for (uint32_t i = 1; i < pull_count && count > 0; i++) {
      count = pull(s, pulls[i], false, count);
    }
    if (count > 0 || s->reach == limit) {
      return cheapest(s, count);
    }
  }
}

uint32_t insertion_least_shaded(insertion *s) {
  uint32_t nodes = s->instance->host.n;
  uint32_t best = NO_VERTEX;
  for (uint32_t node = 0, ties = 0; node < nodes; node++) {
    if (s->holder[node] != NO_VERTEX) {
      continue;
    }
    ties = best == NO_VERTEX || s->shortfall[node] < s->shortfall[best] ? 0 : ties;
    if (ties == 0 || s->shortfall[node] == s->shortfall[best]) {
      best = rng_below(&s->random, ++ties) == 0 ? node : best;
    }
  }
  s->meter->ticks += nodes;
  return best;
}

uint32_t insertion_crowded_by(insertion *s, uint32_t node, uint32_t *points) {
  uint32_t count = 0;
  shortest_paths_start(&s->paths, node);
  for (uint32_t other; (other = shortest_paths_next(&s->paths)) != NO_VERTEX;) {
    uint32_t point = s->holder[other];
    if (point != NO_VERTEX && s->distance[point] != UNREACHABLE &&
        s->paths.distance[other] < window_least(&s->window, s->distance[point])) {
      points[count++] = point;
    }
  }
  s->meter->ticks += s->paths.ticks;
  return count;
}
