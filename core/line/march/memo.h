/* The march's failed states. A state is a key, compared exactly, and a list of values of which more
 * is better. The oldest make way when the room is used up. */
#ifndef CORE_LINE_MARCH_MEMO_H
#define CORE_LINE_MARCH_MEMO_H

#include "core/base/arena.h"

typedef struct {
  uint64_t hash;
  int64_t *words; /* the key, then the values */
  uint32_t key_size, size;
} memo_state;

typedef struct {
  arena memory;             /* its own, since a refusal here is no failure */
  int64_t *ring;            /* the records, one after the other */
  uint64_t *heads;          /* by hash: where the newest record starts */
  uint64_t room, most_room; /* in words; `room` is a power of 2 */
  uint64_t oldest, end;     /* positions that never wrap; a record before `oldest` is gone */
  bool evicted;
} memo;

bool memo_init(memo *m, budget *budget, bool tiny);
void memo_free(memo *m);
void memo_clear(memo *m);
/* False if nothing with this hash is stored: a test that needs no words. */
bool memo_may_hold(const memo *m, uint64_t hash);
/* The position of a stored state with the same key and no value lower, or 0. It is what `end` was
 * when that state was added. */
uint64_t memo_covers(const memo *m, const memo_state *state, uint64_t *ticks);
void memo_add(memo *m, const memo_state *state);

#endif
