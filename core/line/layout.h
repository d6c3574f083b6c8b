/* Orders of a connected graph's vertices, as embeddings into the line or the cycle. */
#ifndef CORE_LINE_LAYOUT_H
#define CORE_LINE_LAYOUT_H

#include "core/base/distance_oracle.h"

/* Neighbours in the order lie at least their distance apart, so no pair is contracted. */
typedef struct {
  uint32_t *order;
  int64_t *place; /* by vertex; the first is at 0 */
  int64_t around; /* the circumference, or 0 on the line */
  lowdist_ratio distortion;
  uint32_t worst[2]; /* an edge that is stretched most */
} layout;

bool layout_init(layout *l, arena *memory, uint32_t n);
void layout_copy(layout *to, const layout *from, uint32_t n);

static inline int64_t layout_apart(const layout *l, uint32_t u, uint32_t v) {
  int64_t gap = l->place[u] > l->place[v] ? l->place[u] - l->place[v] : l->place[v] - l->place[u];
  return l->around != 0 ? MIN(gap, l->around - gap) : gap;
}

/* For assertions: the order holds each vertex once, and the places rise from 0 and stay below the
 * circumference. */
bool layout_is_ordered(const layout *l, const graph *g);

/* Sets the distortion and the worst edge from the places of vertices `begin` to `end` - 1. */
void layout_rate(layout *l, const graph *g, uint32_t begin, uint32_t end);

/* Places each vertex of the order at its distance from the one before, and rates the result.
 * False if the solve ended first, or the layout is too long to hold. */
bool layout_push(layout *l, distance_oracle *oracle, bool closed);

#endif
