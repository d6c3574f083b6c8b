/* The orders that hold at present, each with its reason. Level 0 has the facts, and each further
 * level starts with a guess. */
#ifndef CORE_LINE_LEARNING_TRAIL_H
#define CORE_LINE_LEARNING_TRAIL_H

#include "core/line/learning/chains.h"

typedef enum {
  BY_ASSUMPTION, /* a guess, or a fact */
  BY_CHAIN,      /* `at` is in `hops`: the count, and then the hops */
  BY_LEMMA,      /* `at` is the lemma */
} reason_kind;

typedef struct {
  reason_kind kind;
  uint32_t at;
} reason;

typedef struct {
  order order;
  uint32_t level;
  reason why;
  bool lowered; /* it has lowered a cap */
  uint8_t mark; /* for the analysis of conflicts */
} trail_entry;

typedef struct {
  uint32_t entries, hops;
  size_t chains;
} level_start;

typedef struct {
  chains chains;
  uint32_t *entry_at; /* by cell, for an order that holds */
  bool *preferred;    /* by cell: it is this way round that the pair held last */
  trail_entry *entries;
  level_start *levels; /* by the level below */
  uint16_t *hops;
  uint32_t count, level, hop_count;
  size_t entry_room, level_room, hop_room;
  /* After a contradiction: its reason, and the order that holds against it, if any. */
  reason conflict;
  order contradicted;
} trail;

static inline bool trail_holds(const trail *t, order o) {
  return (t->chains.gates[cell_of(&t->chains, o)] & GATE_HOLDS) != 0;
}
static inline trail_entry *trail_entry_of(const trail *t, order o) {
  return &t->entries[t->entry_at[cell_of(&t->chains, o)]];
}

bool trail_init(trail *t, arena *memory, const distance_oracle *oracle);
/* As chains_reset. */
bool trail_reset(trail *t, const distance_oracle *oracle, threshold asked, bool coarsest);

/* The next three are false after a contradiction, and without memory. */

/* The order must not hold yet. */
bool trail_add(trail *t, order o, reason why);
/* Opens a level. The pair must be open. */
bool trail_guess(trail *t, order o);
/* Takes one changed row of the chains, and adds the orders that it forces. */
bool trail_follow_row(trail *t);

/* For a full order of which `count` neighbours take more room than an edge between the outer two
 * allows, which only rounding can hide. Notes the contradiction. */
void trail_reject(trail *t, const uint32_t *run, uint32_t count);

/* Takes back all levels above this one. */
void trail_back_to(trail *t, uint32_t level);

#endif
