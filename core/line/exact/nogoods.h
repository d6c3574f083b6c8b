/* Failures of the closure search, kept so that each also answers every harder state. */
#ifndef CORE_LINE_EXACT_NOGOODS_H
#define CORE_LINE_EXACT_NOGOODS_H

#include "core/line/exact/caps.h"

/* A member and its offset, the most that it may lie right of the last vertex, in one word. */
typedef int64_t limit;

static inline limit limit_of(unsigned member, int64_t offset) {
  return offset * SAMPLE_MAX + member;
}
static inline unsigned limit_member(limit l) { return (unsigned)l % SAMPLE_MAX; }
static inline int64_t limit_offset(limit l) { return (int64_t)((uint64_t)l / SAMPLE_MAX); }

/* Says of some last vertex: these members cannot all follow it within the caps and these offsets.
 * Other vertices in between would only push them further out. So it refutes every state with that
 * last vertex in which the members are unplaced and have no more slack. */
typedef struct {
  bits members;
  const limit *limits;
  unsigned limit_count;
  uint32_t step; /* of the proof, if one is being written */
} nogood;

/* A state of the search. */
typedef struct {
  unsigned last;
  bits unplaced;
  const int64_t *slack;
  const uint8_t *placed; /* in order, ending with `last` */
  unsigned placed_count;
} search_state;

typedef struct nogood_shelf nogood_shelf;

typedef struct {
  const sample *sample;
  arena memory;
  nogood_shelf *shelves; /* by last vertex and tier */
  float *level_scale;    /* by last vertex and member: turns a slack into a level of the index */
  unsigned block_size, blocks_left; /* `blocks_left` are those that shelves may still add */
  uint64_t ticks;
} nogoods;

bool nogoods_init(nogoods *store, budget *budget, const sample *s, bool tiny);
/* Needed before the first use, and whenever a cap has risen. */
void nogoods_clear(nogoods *store, const int64_t *caps);
void nogoods_free(nogoods *store);

/* `effort` is the number of states that the proof took. When room is short, old nogoods go. */
void nogoods_add(nogoods *store, unsigned last, const nogood *failure, uint64_t effort);

/* Whether a stored nogood refutes the state. Copies its limits into `room`, which holds
 * SAMPLE_MAX. */
bool nogoods_find(nogoods *store, const search_state *state, nogood *found, limit *room);

#endif
