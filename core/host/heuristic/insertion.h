/* A partial embedding that contracts nothing, and the best free node for one more point. */
#ifndef CORE_HOST_HEURISTIC_INSERTION_H
#define CORE_HOST_HEURISTIC_INSERTION_H

#include "core/base/random.h"
#include "core/base/sort.h"
#include "core/host/instance.h"

typedef struct {
  const host_instance *instance;
  meter *meter;
  rng random;
  host_window window;       /* only its lower end counts */
  uint32_t *place;          /* for each point, or NO_VERTEX */
  uint32_t *occupant;       /* for each node, or NO_VERTEX */
  const int64_t *tie_break; /* NULL, or a distance for each node: of equals the nearer wins */
  double reach;             /* the host distance over length at which to look first */

  row_reader graph_rows;
  const int64_t *distance;              /* from the point being inserted */
  shortest_paths paths;                 /* in the host */
  int64_t *shortfall;                   /* how much too close each node is to some placed point */
  uint32_t *too_close, too_close_count; /* the nodes where that is positive */
  uint32_t *queue;
  bool *queued;
  keyed *needs; /* the nodes of placed points, by the host distance to keep from them */
  uint32_t *candidates;
  double *cost;
} insertion;

bool insertion_init(insertion *ins, host_instance *instance, arena *memory, rng random);
void insertion_clear(insertion *ins);
void insertion_put(insertion *ins, uint32_t point, uint32_t node);
void insertion_remove(insertion *ins, uint32_t point);

/* The free node that stretches the edges to placed neighbours least, or without any the nearest to
 * `fallback`. NO_VERTEX if every free node is too close to some point, or would give an edge a host
 * distance over length above `limit`. Costs about a search of the graph and of the used host. */
uint32_t insertion_choose(insertion *ins, uint32_t point, uint32_t fallback, double limit);

/* After insertion_choose has failed: a random one of the free nodes with the least shortfall. */
uint32_t insertion_least_shortfall(insertion *ins);
/* And then: lists the points that this node is too close to. Returns how many. */
uint32_t insertion_conflicts(insertion *ins, uint32_t node, uint32_t *points);

/* What an edge costs for its host distance over length. It grows fast, so that sums follow the
 * worst edges. */
static inline double penalty_of(double ratio) {
  ratio *= ratio;
  return ratio * ratio * ratio;
}

#endif
