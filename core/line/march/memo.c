#include "core/line/march/memo.h"

#include "core/base/basics.h"

#include <assert.h>

#define FIRST_ROOM 2048
#define MOST_ROOM (UINT64_C(1) << 23)
#define WORDS_PER_HEAD 8
/* A look-up gives up after this many records. Missing one only costs time. */
#define LONGEST_CHAIN 256

/* A record's first words: where the previous record of its bucket starts, its hash, and its two
 * sizes. The state's words follow. Positions start at 1, so that 0 ends a chain. */
enum { EARLIER, HASH, SIZES, HEADER };

static int64_t *word(const memo *m, uint64_t at) { return &m->ring[at & (m->room - 1)]; }

static uint64_t *head(const memo *m, uint64_t hash) {
  return &m->heads[hash & (m->room / WORDS_PER_HEAD - 1)];
}

static int64_t sizes_of(const memo_state *state) {
  return (int64_t)state->key_size << 32 | state->size;
}

bool memo_init(memo *m, budget *budget, bool tiny) {
  *m = (memo){.memory = arena_on(budget), .room = tiny ? 64 : FIRST_ROOM, .oldest = 1, .end = 1};
  uint64_t affordable = MIN(MOST_ROOM, budget_bytes_left(budget) / 8 / sizeof *m->ring);
  m->most_room = tiny ? m->room : affordable;
  m->ring = ARENA_NEW(&m->memory, int64_t, m->room);
  m->heads = ARENA_NEW(&m->memory, uint64_t, m->room / WORDS_PER_HEAD);
  return m->ring != NULL && m->heads != NULL;
}

void memo_free(memo *m) { arena_free(&m->memory); }

void memo_clear(memo *m) { m->oldest = m->end; }

bool memo_may_hold(const memo *m, uint64_t hash) {
  uint64_t at = *head(m, hash);
  for (int step = 0; at >= m->oldest && step < LONGEST_CHAIN; step++) {
    if ((uint64_t)*word(m, at + HASH) == hash) {
      return true;
    }
    at = (uint64_t)*word(m, at + EARLIER);
  }
  return false;
}

static bool record_covers(const memo *m, uint64_t at, const memo_state *state) {
  if ((uint64_t)*word(m, at + HASH) != state->hash || *word(m, at + SIZES) != sizes_of(state)) {
    return false;
  }
  for (uint32_t i = state->size; i-- > 0;) {
    int64_t stored = *word(m, at + HEADER + i);
    if (i < state->key_size ? stored != state->words[i] : stored < state->words[i]) {
      return false;
    }
  }
  return true;
}

uint64_t memo_covers(const memo *m, const memo_state *state, uint64_t *ticks) {
  uint64_t at = *head(m, state->hash);
  for (int step = 0; at >= m->oldest && step < LONGEST_CHAIN; step++) {
    *ticks += 8;
    if (record_covers(m, at, state)) {
      return at;
    }
    at = (uint64_t)*word(m, at + EARLIER);
  }
  return 0;
}

/* Only while nothing has been evicted, so that `oldest` is the start of a record. */
static void grow(memo *m) {
  assert(!m->evicted);
  memo larger = *m;
  larger.room *= 4;
  larger.ring = ARENA_NEW(&m->memory, int64_t, larger.room);
  larger.heads = ARENA_NEW(&m->memory, uint64_t, larger.room / WORDS_PER_HEAD);
  if (larger.ring == NULL || larger.heads == NULL) {
    m->most_room = m->room;
  } else {
    for (uint64_t at = m->oldest; at < m->end; at++) {
      *word(&larger, at) = *word(m, at);
    }
    for (uint64_t at = m->oldest; at < m->end; at += HEADER + (uint32_t)*word(m, at + SIZES)) {
      uint64_t *newest = head(&larger, (uint64_t)*word(m, at + HASH));
      *word(&larger, at + EARLIER) = (int64_t)*newest;
      *newest = at;
    }
    larger.memory = m->memory;
    SWAP(memo, *m, larger);
  }
  arena_release(&m->memory, larger.ring);
  arena_release(&m->memory, larger.heads);
}

void memo_add(memo *m, const memo_state *state) {
  assert(state->key_size <= state->size && m->end - m->oldest <= m->room);
  uint64_t size = HEADER + (uint64_t)state->size;
  while (m->end + size - m->oldest > m->room && 4 * m->room <= m->most_room) {
    grow(m);
  }
  if (size > m->room) {
    return;
  }
  uint64_t at = m->end;
  *word(m, at + EARLIER) = (int64_t)*head(m, state->hash);
  *word(m, at + HASH) = (int64_t)state->hash;
  *word(m, at + SIZES) = sizes_of(state);
  for (uint32_t i = 0; i < state->size; i++) {
    *word(m, at + HEADER + i) = state->words[i];
  }
  *head(m, state->hash) = at;
  m->end += size;
  if (m->end - m->oldest > m->room) {
    m->oldest = m->end - m->room;
    m->evicted = true;
  }
}
