/* The orders that symmetry lets a search take for granted: twins stand in index order, and one pair
 * tells a layout from its mirror image. core/line/exact/symmetry.c says why the two go together. */
#ifndef CORE_LINE_LEARNING_FACTS_H
#define CORE_LINE_LEARNING_FACTS_H

#include "core/base/random.h"
#include "core/line/learning/trail.h"

typedef struct {
  uint32_t *lower_twin; /* by vertex: the next below it, or NO_VERTEX */
  bool has_twins;
  order mirror; /* the best pair so far, or NO_ORDER */
  uint64_t settled_by_mirror;
} facts;

/* False without memory, or if the solve ends first. */
bool facts_init(facts *f, arena *memory, const distance_oracle *oracle, bool finds_twins);
/* False as trail_add. */
bool facts_add_twins(const facts *f, trail *t);

/* An order that may serve as the mirror pair. */
order facts_draw_mirror(const facts *f, const chains *c, rng *random);
/* Keeps the order, whose consequences are on the trail, if it settles more pairs than the best. */
void facts_rate_mirror(facts *f, chains *c, order tried);

/* For the checking build: rearranges a layout's places so that they obey the facts. */
void facts_impose(const facts *f, int64_t *place, uint32_t n);

#endif
