/* The edges that the annealer watches. Of a dense graph these are the shortest at each vertex, and
 * those that have turned out to be stretched most. */
#ifndef CORE_LINE_HEURISTIC_WATCHED_H
#define CORE_LINE_HEURISTIC_WATCHED_H

#include "core/line/layout.h"

typedef struct {
  const graph *graph;
  bool *marks; /* by arc, read at an edge's higher-numbered end; NULL if all are watched */
} watched;

bool watched_init(watched *w, arena *memory, const graph *g);

static inline bool is_watched(const watched *w, const arc *a) {
  return w->marks == NULL || w->marks[a - w->graph->arcs];
}

/* Adds, at each vertex, the edge that `l` stretches most if that is above `stretch`. Returns
 * whether any was new. */
bool watched_extend(watched *w, const layout *l, double stretch);

#endif
