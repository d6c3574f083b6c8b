/* A nogood refutes many different states, so it cannot be found by a hash of the state. Nogoods are
 * instead kept in blocks with a bit-sliced index, in which a row has one bit for each nogood of the
 * block.
 *
 * Slacks are rounded to levels. Each member has a row for each level, which marks the nogoods whose
 * limit on it is of a lower level, and one that marks all nogoods that need it unplaced. A state
 * picks one row for each member. No nogood that is marked in any of them can fit, and the few
 * others are checked one by one. */
#include "core/line/exact/nogoods.h"

#include "core/base/vector.h"

#include <string.h>

#define WORDS 8
#define WORD_SIZE 64
#define BLOCK_SIZE (WORDS * WORD_SIZE)
#define TOP_LEVEL 14
#define PLACED_ROW (TOP_LEVEL + 1)
#define ROWS (PLACED_ROW + 1)

/* A shelf holds the nogoods of one last vertex and tier. Those that took COSTLY_EFFORT states or
 * more have their own tier, so that the flood of cheap ones does not evict them. */
#define TIERS 2
#define COSTLY_EFFORT 32
#define SHELF_BLOCKS 12
#define MOST_BYTES ((size_t)96 << 20)
#define TYPICAL_LIMITS 16 /* of a nogood, to estimate the size of a block */

typedef struct {
  uint64_t words[WORDS];
} row;

typedef struct {
  bits members;
  uint32_t first_limit, limit_count, step;
} entry;

typedef struct {
  entry *entries;
  limit *limits;
  row *rows;        /* by member and level; the entries of an unfinished word are not in it */
  void *row_memory; /* `rows` before it was aligned */
  size_t entry_room, limit_room;
  unsigned count, limit_count;
} block;

struct nogood_shelf {
  block blocks[SHELF_BLOCKS]; /* a ring */
  unsigned newest, used;
  bool evicts; /* the ring has stopped growing, and the oldest block makes way */
};

bool nogoods_init(nogoods *store, budget *budget, const sample *s, bool tiny) {
  *store = (nogoods){.sample = s, .memory = arena_on(budget), .block_size = tiny ? 2 : BLOCK_SIZE};
  size_t block_bytes =
      s->n * ROWS * sizeof(row) + BLOCK_SIZE * (sizeof(entry) + TYPICAL_LIMITS * sizeof(limit));
  size_t bytes = MIN(MOST_BYTES, budget_bytes_left(budget) / 8);
  store->blocks_left = tiny ? 2 : (unsigned)(bytes / block_bytes);
  store->shelves = ARENA_NEW(&store->memory, nogood_shelf, TIERS * s->n);
  store->level_scale = ARENA_NEW(&store->memory, float, s->n * s->stride);
  return !store->memory.failed;
}

void nogoods_clear(nogoods *store, const int64_t *caps) {
  const sample *s = store->sample;
  for (unsigned i = 0; i < s->n * s->stride; i++) {
    store->level_scale[i] = (TOP_LEVEL + 0.01F) / (float)MAX(caps[i], 1);
  }
  for (nogood_shelf *shelf = store->shelves; shelf < store->shelves + TIERS * s->n; shelf++) {
    shelf->newest = shelf->used = shelf->blocks[0].count = shelf->blocks[0].limit_count = 0;
    shelf->evicts = false;
  }
}

void nogoods_free(nogoods *store) { arena_free(&store->memory); }

/* The level never falls as the offset rises, so a slack of a higher level than a limit is above
 * that limit, however the floats round. What passes this filter is checked in integers. */
static inline unsigned level_of(const nogoods *store, unsigned last, unsigned member,
                                int64_t offset) {
  float level = (float)offset * store->level_scale[last * store->sample->stride + member];
  return level < TOP_LEVEL ? (unsigned)level : TOP_LEVEL;
}

static bool reserve_rows(nogoods *store, block *b) {
  if (b->rows == NULL) {
    b->row_memory = ARENA_NEW(&store->memory, row, store->sample->n * ROWS + 1);
    if (b->row_memory == NULL) {
      return false;
    }
    b->rows = (row *)((char *)b->row_memory + -(uintptr_t)b->row_memory % sizeof(row));
  }
  return true;
}

/* Adds the newest WORD_SIZE entries to the index. A limit is first marked at the level above its
 * own, and then carried to all higher ones. The extra column of `marks` is for membership. */
static void index_word(nogoods *store, unsigned last, block *b) {
  uint64_t marks[SAMPLE_MAX][ROWS + 1];
  unsigned n = store->sample->n;
  unsigned word = b->count / WORD_SIZE - 1;
  memset(marks, 0, n * sizeof *marks);
  for (unsigned i = 0; i < WORD_SIZE; i++) {
    const entry *e = &b->entries[word * WORD_SIZE + i];
    FOR_BITS(member, e->members) {
      marks[member][ROWS] |= UINT64_C(1) << i;
    }
    for (const limit *l = b->limits + e->first_limit;
         l < b->limits + e->first_limit + e->limit_count; l++) {
      unsigned member = limit_member(*l);
      marks[member][level_of(store, last, member, limit_offset(*l)) + 1] |= UINT64_C(1) << i;
    }
  }
  for (unsigned member = 0; member < n; member++) {
    uint64_t ruled_out = 0;
    for (unsigned level = 0; level <= TOP_LEVEL; level++) {
      ruled_out |= marks[member][level];
      b->rows[member * ROWS + level].words[word] = ruled_out;
    }
    b->rows[member * ROWS + PLACED_ROW].words[word] = marks[member][ROWS];
  }
  store->ticks += 600 + 12 * n;
}

static block *block_with_room(nogoods *store, nogood_shelf *shelf, unsigned most_blocks) {
  shelf->used = MAX(shelf->used, 1);
  if (shelf->blocks[shelf->newest].count == store->block_size) {
    if (!shelf->evicts && shelf->used < most_blocks &&
        (shelf->blocks[shelf->used].entries != NULL || store->blocks_left > 0)) {
      store->blocks_left -= shelf->blocks[shelf->used].entries == NULL;
      shelf->used++;
    } else {
      shelf->evicts = true;
    }
    shelf->newest = (shelf->newest + 1) % shelf->used;
    shelf->blocks[shelf->newest].count = shelf->blocks[shelf->newest].limit_count = 0;
  }
  return &shelf->blocks[shelf->newest];
}

static void shelve(nogoods *store, unsigned last, unsigned tier, const nogood *failure) {
  block *b = block_with_room(store, &store->shelves[last * TIERS + tier],
                             tier == 0 ? SHELF_BLOCKS / 2 : SHELF_BLOCKS);
  size_t limits_end = (size_t)b->limit_count + failure->limit_count;
  if (!ARENA_RESERVE(&store->memory, b->entries, b->entry_room, (size_t)b->count + 1) ||
      !ARENA_RESERVE(&store->memory, b->limits, b->limit_room, limits_end + 1) ||
      (b->count + 1 == WORD_SIZE && !reserve_rows(store, b))) {
    b->count = b->limit_count = 0;
    return;
  }
  b->entries[b->count++] =
      (entry){failure->members, b->limit_count, failure->limit_count, failure->step};
  memcpy(b->limits + b->limit_count, failure->limits, failure->limit_count * sizeof(limit));
  b->limit_count += failure->limit_count;
  if (b->count % WORD_SIZE == 0) {
    index_word(store, last, b);
  }
}

void nogoods_add(nogoods *store, unsigned last, const nogood *failure, uint64_t effort) {
  shelve(store, last, effort >= COSTLY_EFFORT, failure);
}

INLINED bool fits(const block *b, const entry *e, const search_state *state) {
  if ((e->members & ~state->unplaced) != 0) {
    return false;
  }
  const limit *limits = b->limits + e->first_limit;
  for (unsigned i = 0; i < e->limit_count; i++) {
    if (state->slack[limit_member(limits[i])] > limit_offset(limits[i])) {
      return false;
    }
  }
  return true;
}

/* The rows of a state, those that rule out most first. It is padded to a multiple of LANES with row
 * 0, which is empty, as no limit is below level 0. */
typedef struct {
  uint16_t rows[SAMPLE_MAX + LANES];
  unsigned count;
} query;

INLINED void prepare(query *q, const nogoods *store, const search_state *state) {
  for (unsigned i = state->placed_count - 1; i-- > 0;) {
    q->rows[q->count++] = (uint16_t)(state->placed[i] * ROWS + PLACED_ROW);
  }
  FOR_BITS(member, state->unplaced) {
    unsigned level = level_of(store, state->last, member, state->slack[member]);
    q->rows[q->count++] = (uint16_t)(member * ROWS + level);
  }
  while (q->count % LANES != 0) {
    q->rows[q->count++] = 0;
  }
}

typedef uint64_t half_row __attribute__((vector_size(sizeof(row) / 2), aligned(8), may_alias));

INLINED const entry *search_index(nogoods *store, const block *b, const query *q,
                                  const search_state *state) {
  /* Words that are not indexed yet start as ruled out. */
  half_row full = (half_row){0} + b->count / WORD_SIZE;
  half_row low = (half_row)((half_row){0, 1, 2, 3} >= full);
  half_row high = (half_row)((half_row){4, 5, 6, 7} >= full);
  for (unsigned i = 0; i < q->count; i += LANES) {
#pragma GCC unroll 8
    for (unsigned lane = 0; lane < LANES; lane++) {
      const half_row *marks = (const half_row *)&b->rows[q->rows[i + lane]];
      low |= marks[0];
      high |= marks[1];
    }
    store->ticks += LANES;
    half_row both = low & high;
    if ((both[0] & both[1] & both[2] & both[3]) == UINT64_MAX) {
      return NULL;
    }
  }
  for (unsigned word = WORDS; word-- > 0;) {
    uint64_t left = ~(word < WORDS / 2 ? low[word] : high[word - WORDS / 2]);
    for (; left != 0; left &= left - 1) {
      const entry *e = &b->entries[word * WORD_SIZE + (unsigned)__builtin_ctzll(left)];
      store->ticks += 12;
      if (fits(b, e, state)) {
        return e;
      }
    }
  }
  return NULL;
}

INLINED const entry *search_block(nogoods *store, const block *b, query *q,
                                  const search_state *state) {
  for (unsigned i = b->count; i-- > b->count / WORD_SIZE * WORD_SIZE;) {
    store->ticks += 2;
    if (fits(b, &b->entries[i], state)) {
      return &b->entries[i];
    }
  }
  if (b->count < WORD_SIZE) {
    return NULL;
  }
  if (q->count == 0) {
    prepare(q, store, state);
    store->ticks += q->count / 2;
  }
  return search_index(store, b, q, state);
}

VECTORISED bool nogoods_find(nogoods *store, const search_state *state, nogood *found,
                             limit *room) {
  query q;
  q.count = 0;
  for (unsigned tier = TIERS; tier-- > 0;) {
    const nogood_shelf *shelf = &store->shelves[state->last * TIERS + tier];
    for (unsigned age = 0; age < shelf->used; age++) {
      unsigned at = shelf->newest >= age ? shelf->newest - age : shelf->newest + shelf->used - age;
      const block *b = &shelf->blocks[at];
      const entry *e = search_block(store, b, &q, state);
      if (e != NULL) {
        memcpy(room, b->limits + e->first_limit, e->limit_count * sizeof *room);
        *found = (nogood){e->members, room, e->limit_count, e->step};
        /* A nogood that is of use in the older half is stored again, to outlive its block. */
        if (shelf->evicts && age > 0 && 2 * age >= shelf->used) {
          shelve(store, state->last, tier, found);
        }
        return true;
      }
    }
  }
  return false;
}
