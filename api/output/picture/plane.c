/* Stress majorisation (Gansner, Koren and North) on the numbers of hops between nodes. */
#include "api/output/picture/plane.h"

#include <math.h>
#include <stdlib.h>

#define MOST_ROUNDS 300
#define MOST_PAIR_VISITS 30000000
#define GOLDEN_ANGLE 2.39996
#define NUDGE 0.1

typedef struct {
  uint32_t count;
  uint16_t *hops; /* a row for each node */
  point *points;
} layout;

static const uint16_t *row(const layout *plane, uint32_t node) {
  return plane->hops + (size_t)node * plane->count;
}

/* The node that is farthest from the nearest of some others. */
static uint32_t remotest(const layout *plane, const uint32_t *others, size_t count) {
  uint32_t best = 0;
  double best_gap = -1;
  for (uint32_t node = 0; node < plane->count; node++) {
    double gap = INFINITY;
    for (size_t i = 0; i < count; i++) {
      gap = fmin(gap, row(plane, others[i])[node]);
    }
    if (gap > best_gap) {
      best = node;
      best_gap = gap;
    }
  }
  return best;
}

/* A first layout. Two pairs of far-apart nodes give the two axes, and a small nudge separates nodes
 * that would land on the same point. */
static void start_from_poles(const layout *plane) {
  uint32_t poles[4] = {0};
  poles[0] = remotest(plane, poles, 1);
  for (size_t i = 1; i < 4; i++) {
    poles[i] = remotest(plane, poles, i);
  }
  for (uint32_t node = 0; node < plane->count; node++) {
    const uint16_t *hops = row(plane, node);
    plane->points[node] =
        (point){(hops[poles[0]] - hops[poles[1]]) / 2.0 + NUDGE * cos(node * GOLDEN_ANGLE),
                (hops[poles[2]] - hops[poles[3]]) / 2.0 + NUDGE * sin(node * GOLDEN_ANGLE)};
  }
}

/* Moves a node to the weighted mean of the places where each other node would have it. */
static void relax(const layout *plane, uint32_t node) {
  point here = plane->points[node], sum = {0, 0};
  double total = 0;
  for (uint32_t other = 0; other < plane->count; other++) {
    point there = plane->points[other];
    double dx = here.x - there.x, dy = here.y - there.y, gap = sqrt(dx * dx + dy * dy);
    double wanted = row(plane, node)[other];
    if (gap > 0) {
      double weight = 1 / (wanted * wanted);
      sum.x += weight * (there.x + dx * wanted / gap);
      sum.y += weight * (there.y + dy * wanted / gap);
      total += weight;
    }
  }
  if (total > 0) {
    plane->points[node] = (point){sum.x / total, sum.y / total};
  }
}

/* Turns the layout so that its links are as level or upright as can be. Directions that differ by
 * right angles agree once multiplied by four, so they can be averaged. */
static void align_with_axes(const layout *plane, const named_graph *host) {
  point mean = {0, 0};
  for (size_t i = 0; i < host->edge_count; i++) {
    point a = plane->points[host->edges[i].u], b = plane->points[host->edges[i].v];
    double angle = 4 * atan2(b.y - a.y, b.x - a.x);
    mean = (point){mean.x + cos(angle), mean.y + sin(angle)};
  }
  double turn = -atan2(mean.y, mean.x) / 4;
  for (uint32_t node = 0; node < plane->count; node++) {
    point p = plane->points[node];
    plane->points[node] =
        (point){p.x * cos(turn) - p.y * sin(turn), p.x * sin(turn) + p.y * cos(turn)};
  }
}

bool plane_layout(host_map *map, point *points) {
  size_t count = map->graph->names.count;
  layout plane = {(uint32_t)count, calloc(count * count, sizeof *plane.hops), points};
  if (!plane.hops) {
    return false;
  }
  map->by_hops = true;
  for (uint32_t from = 0; from < count; from++) {
    host_map_sweep(map, from);
    for (size_t to = 0; to < count; to++) {
      plane.hops[from * count + to] = (uint16_t)map->distances[to];
    }
  }
  start_from_poles(&plane);
  for (size_t round = 0; round < MOST_ROUNDS && round * count * count < MOST_PAIR_VISITS; round++) {
    for (uint32_t node = 0; node < count; node++) {
      relax(&plane, node);
    }
  }
  align_with_axes(&plane, map->graph);
  free(plane.hops);
  return true;
}
