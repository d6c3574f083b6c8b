/* How far to the right of one member of a sample another may lie, under a threshold. */
#ifndef CORE_LINE_EXACT_CAPS_H
#define CORE_LINE_EXACT_CAPS_H

#include "core/line/exact/sample.h"
#include "core/line/threshold.h"

typedef struct {
  const sample *sample;
  threshold threshold;
  int64_t *plain; /* without any order assumed; laid out as the sample's distances */
  int64_t *cells; /* the same with the orders assumed so far */
  bits ordered;   /* the members whose order has lowered a cap */
} caps;

static inline size_t caps_count(const caps *c) { return (size_t)c->sample->n * c->sample->stride; }

/* The most that place[to] - place[from] may be. If it is negative, `to` stands left of `from`. */
static inline int64_t caps_at(const caps *c, unsigned from, unsigned to) {
  return c->cells[(size_t)from * c->sample->stride + to];
}

bool caps_init(caps *c, arena *memory, const sample *s);

/* Sets the caps for layouts in which each member stands right of its set in `assumed`. False if
 * these alone show that there is none. */
bool caps_set(caps *c, threshold t, const bits *assumed, meter *meter);
/* The same for one more order, on c->cells or on a copy. */
bool caps_assume(caps *c, int64_t *cells, unsigned left, unsigned right, meter *meter);

/* Given members that have no layout within the caps, adds those that lowered these caps, and
 * returns the distortion that the whole set needs by its own distances. */
lowdist_ratio caps_conclude(const caps *c, bits *members);

#endif
