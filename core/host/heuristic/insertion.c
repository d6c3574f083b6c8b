#include "core/host/heuristic/insertion.h"

#include <string.h>

/* Of a point's placed neighbours, this many have a say. */
#define MAX_PLACED_EDGES 12
/* The shares by which chance and the tie-break may raise a cost: too small to do more than decide
 * between equals. */
#define NOISE 1e-9
#define TIE_BREAK_WEIGHT 1e-3

bool insertion_init(insertion *ins, host_instance *instance, arena *memory, rng random) {
  uint32_t nodes = instance->host.n;
  *ins = (insertion){.instance = instance, .random = random};
  ins->place = ARENA_NEW(memory, uint32_t, instance->graph.n);
  ins->needs = ARENA_NEW(memory, keyed, 2 * (size_t)instance->graph.n);
  ins->occupant = ARENA_NEW(memory, uint32_t, nodes);
  ins->shortfall = ARENA_NEW(memory, int64_t, nodes);
  ins->too_close = ARENA_NEW(memory, uint32_t, nodes);
  ins->queue = ARENA_NEW(memory, uint32_t, nodes);
  ins->queued = ARENA_NEW(memory, bool, nodes);
  ins->candidates = ARENA_NEW(memory, uint32_t, nodes);
  ins->cost = ARENA_NEW(memory, double, nodes);
  return row_reader_init(&ins->graph_rows, memory, &instance->graph_rows) &&
         shortest_paths_init(&ins->paths, memory, &instance->host) && !memory->failed;
}

void insertion_clear(insertion *ins) {
  memset(ins->place, 0xff, ins->instance->graph.n * sizeof *ins->place);
  memset(ins->occupant, 0xff, ins->instance->host.n * sizeof *ins->occupant);
  ins->reach = (double)MAX(ins->instance->host.shortest, 1) / ins->instance->graph.longest;
  ins->meter->ticks += ins->instance->host.n / 4;
}

void insertion_put(insertion *ins, uint32_t point, uint32_t node) {
  ins->place[point] = node;
  ins->occupant[node] = point;
}

void insertion_remove(insertion *ins, uint32_t point) {
  ins->occupant[ins->place[point]] = NO_VERTEX;
  ins->place[point] = NO_VERTEX;
}

/* Lists the placed points of the same component by the host distance that they need. */
static uint32_t list_needs(insertion *ins, uint32_t point) {
  const graph *g = &ins->instance->graph;
  shortest_paths *paths = &ins->graph_rows.paths;
  bool kept = rows_repay(g);
  if (kept) {
    ins->distance = row_from(&ins->graph_rows, point, ins->meter);
  } else {
    shortest_paths_start(paths, point);
    shortest_paths_finish(paths);
    ins->distance = paths->distance;
    ins->meter->ticks += paths->ticks;
  }
  uint32_t count = 0;
  for (uint32_t i = 0; i < (kept ? g->n : paths->seen_count); i++) {
    uint32_t other = kept ? i : paths->seen[i];
    if (ins->place[other] != NO_VERTEX && ins->distance[other] != UNREACHABLE) {
      ins->needs[count++] =
          (keyed){window_least(&ins->window, ins->distance[other]), ins->place[other]};
    }
  }
  sort_keyed(ins->needs, ins->needs + count, count);
  ins->meter->ticks += 4 * (uint64_t)count + (kept ? g->n / 2 : 0);
  return count;
}

static inline bool raise_shortfall(insertion *ins, uint32_t node, int64_t shortfall) {
  if (shortfall <= ins->shortfall[node]) {
    return false;
  }
  if (ins->shortfall[node] == 0) {
    ins->too_close[ins->too_close_count++] = node;
  }
  ins->shortfall[node] = shortfall;
  return true;
}

/* A node's shortfall is the most, over the placed points, of the distance needed less the host
 * distance. This is one search from all of them, which starts the largest needs first so that few
 * nodes are visited twice. */
static void find_shortfalls(insertion *ins, uint32_t needs) {
  const graph *host = &ins->instance->host;
  while (ins->too_close_count > 0) {
    ins->shortfall[ins->too_close[--ins->too_close_count]] = 0;
  }
  uint64_t ticks = 0;
  for (uint32_t head = 0, tail = 0, waiting = 0; waiting > 0 || needs > 0;) {
    uint32_t node = ins->queue[head];
    if (waiting > 0 && (needs == 0 || ins->shortfall[node] >= ins->needs[needs - 1].key)) {
      ins->queued[node] = false;
      head = head + 1 < host->n ? head + 1 : 0;
      waiting--;
    } else {
      node = ins->needs[--needs].item;
      if (!raise_shortfall(ins, node, ins->needs[needs].key)) {
        continue;
      }
    }
    FOR_ARCS(a, host, node) {
      if (raise_shortfall(ins, a->to, ins->shortfall[node] - a->length) && !ins->queued[a->to]) {
        ins->queued[a->to] = true;
        ins->queue[tail] = a->to;
        tail = tail + 1 < host->n ? tail + 1 : 0;
        waiting++;
      }
    }
    ticks += 2 + graph_degree(host, node);
  }
  ins->meter->ticks += ticks;
}

static bool is_open(const insertion *ins, uint32_t node) {
  return ins->shortfall[node] == 0 && ins->occupant[node] == NO_VERTEX;
}

static uint32_t nearest_open(insertion *ins, uint32_t from) {
  shortest_paths_start(&ins->paths, from);
  uint32_t node = shortest_paths_next(&ins->paths);
  while (node != NO_VERTEX && !is_open(ins, node)) {
    node = shortest_paths_next(&ins->paths);
  }
  ins->meter->ticks += ins->paths.ticks;
  return node;
}

/* Keeps the candidates within reach of one neighbour, and charges them for that edge. The first
 * neighbour lists them. */
static uint32_t filter_by_edge(insertion *ins, const arc *edge, bool first, uint32_t count) {
  shortest_paths *paths = &ins->paths;
  double radius = ins->reach * edge->length;
  shortest_paths_start(paths, ins->place[edge->to]);
  for (uint32_t node; (node = shortest_paths_next(paths)) != NO_VERTEX &&
                      (double)paths->distance[node] <= radius;) {
    if (first && is_open(ins, node)) {
      ins->candidates[count++] = node;
      ins->cost[node] = 0;
    }
  }
  uint32_t kept = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t node = ins->candidates[i];
    if (paths->distance[node] != UNREACHABLE && (double)paths->distance[node] <= radius) {
      ins->cost[node] += penalty_of((double)paths->distance[node] / edge->length);
      ins->candidates[kept++] = node;
    }
  }
  ins->meter->ticks += paths->ticks + 2 * (uint64_t)count;
  return kept;
}

/* Keeps the shortest edges to placed points. */
static uint32_t list_placed_edges(const insertion *ins, uint32_t point, const arc **edges) {
  uint32_t count = 0;
  FOR_ARCS(a, &ins->instance->graph, point) {
    if (ins->place[a->to] != NO_VERTEX) {
      uint32_t at = count;
      for (; at > 0 && edges[at - 1]->length > a->length; at--) {
        edges[at] = edges[at - 1];
      }
      edges[at] = a;
      count = MIN(count + 1, MAX_PLACED_EDGES);
    }
  }
  return count;
}

static uint32_t cheapest(insertion *ins, uint32_t count) {
  double per_distance = TIE_BREAK_WEIGHT / (double)ins->instance->host_extent.at_most;
  uint32_t best = NO_VERTEX;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t node = ins->candidates[i];
    double tie_break = ins->tie_break != NULL ? per_distance * (double)ins->tie_break[node] : 0;
    ins->cost[node] *= 1 + tie_break + NOISE * rng_unit(&ins->random);
    best = best == NO_VERTEX || ins->cost[node] < ins->cost[best] ? node : best;
  }
  return best;
}

uint32_t insertion_choose(insertion *ins, uint32_t point, uint32_t fallback, double limit) {
  find_shortfalls(ins, list_needs(ins, point));
  const arc *edges[MAX_PLACED_EDGES + 1];
  uint32_t edge_count = list_placed_edges(ins, point, edges);
  if (edge_count == 0) {
    return nearest_open(ins, fallback);
  }
  /* At this limit the shortest edge reaches every node, with a margin for rounding. */
  limit = MIN(limit, 1.01 * (double)ins->instance->host_extent.at_most / edges[0]->length);
  for (ins->reach /= 2;; ins->reach *= 2) {
    ins->reach = MIN(ins->reach, limit);
    uint32_t count = filter_by_edge(ins, edges[0], true, 0);
    for (uint32_t i = 1; i < edge_count && count > 0; i++) {
      count = filter_by_edge(ins, edges[i], false, count);
    }
    if (count > 0 || ins->reach == limit) {
      return cheapest(ins, count);
    }
  }
}

uint32_t insertion_least_shortfall(insertion *ins) {
  uint32_t nodes = ins->instance->host.n;
  uint32_t best = NO_VERTEX;
  for (uint32_t node = 0, ties = 0; node < nodes; node++) {
    if (ins->occupant[node] != NO_VERTEX) {
      continue;
    }
    if (best == NO_VERTEX || ins->shortfall[node] < ins->shortfall[best]) {
      ties = 0;
    }
    bool among_least = ties == 0 || ins->shortfall[node] == ins->shortfall[best];
    if (among_least && rng_below(&ins->random, ++ties) == 0) {
      best = node;
    }
  }
  ins->meter->ticks += nodes;
  return best;
}

uint32_t insertion_conflicts(insertion *ins, uint32_t node, uint32_t *points) {
  uint32_t count = 0;
  shortest_paths_start(&ins->paths, node);
  for (uint32_t other; (other = shortest_paths_next(&ins->paths)) != NO_VERTEX;) {
    uint32_t point = ins->occupant[other];
    if (point != NO_VERTEX && ins->distance[point] != UNREACHABLE &&
        ins->paths.distance[other] < window_least(&ins->window, ins->distance[point])) {
      points[count++] = point;
    }
  }
  ins->meter->ticks += ins->paths.ticks;
  return count;
}
