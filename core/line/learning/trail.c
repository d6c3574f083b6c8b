/* Two vertices lie at least their distance apart. So where a chain leaves one less room than that
 * to the right of the other, it lies to the left. */
#include "core/line/learning/trail.h"

bool trail_init(trail *t, arena *memory, const distance_oracle *oracle) {
  *t = (trail){0};
  if (!chains_init(&t->chains, memory, oracle)) {
    return false;
  }
  size_t cells = (size_t)t->chains.n * t->chains.stride;
  t->entry_at = ARENA_NEW(memory, uint32_t, cells);
  t->preferred = ARENA_NEW(memory, bool, cells);
  return !memory->failed;
}

bool trail_reset(trail *t, const distance_oracle *oracle, threshold asked, bool coarsest) {
  t->count = t->level = t->hop_count = 0;
  return chains_reset(&t->chains, oracle, asked, coarsest);
}

static bool contradict(trail *t, reason why, order contradicted) {
  t->conflict = why;
  t->contradicted = contradicted;
  return false;
}

bool trail_add(trail *t, order o, reason why) {
  chains *c = &t->chains;
  assert_costly(!trail_holds(t, o) && left_of(o) != right_of(o));
  if (trail_holds(t, reversed(o))) {
    return contradict(t, why, reversed(o));
  }
  if (!ARENA_RESERVE(c->memory, t->entries, t->entry_room, (size_t)t->count + 1)) {
    return false;
  }
  c->gates[cell_of(c, o)] |= GATE_HOLDS;
  t->entry_at[cell_of(c, o)] = t->count;
  t->entries[t->count++] = (trail_entry){o, t->level, why, chains_add(c, o), 0};
  c->ticks += 12;
  return true;
}

bool trail_guess(trail *t, order o) {
  assert(chains_leave_open(&t->chains, o));
  if (!ARENA_RESERVE(t->chains.memory, t->levels, t->level_room, (size_t)t->level + 1)) {
    return false;
  }
  t->levels[t->level++] = (level_start){t->count, t->hop_count, chains_mark(&t->chains)};
  return trail_add(t, o, (reason){BY_ASSUMPTION, 0});
}

/* Room for one more chain, or NULL. */
static uint16_t *next_chain(trail *t) {
  size_t needed = t->hop_count + 1 + MOST_HOPS(&t->chains);
  bool enough =
      needed < UINT32_MAX && ARENA_RESERVE(t->chains.memory, t->hops, t->hop_room, needed);
  t->chains.memory->failed |= !enough;
  return enough ? t->hops + t->hop_count : NULL;
}

static bool add_by_chain(trail *t, order o) {
  uint16_t *chain = next_chain(t);
  if (chain == NULL) {
    return false;
  }
  reason why = {BY_CHAIN, t->hop_count};
  unsigned count = chain[0] = (uint16_t)chains_trace(&t->chains, o, chain + 1);
  t->hop_count += 1 + count;
  if (chain[1] == chain[count] % HOP_BY_ORDER) {
    assert_costly(chains_sum(&t->chains, chain + 1, count) < 0);
    return contradict(t, why, NO_ORDER);
  }
  assert_costly(chains_sum(&t->chains, chain + 1, count) < chains_distance(&t->chains, o));
  return trail_add(t, o, why);
}

bool trail_follow_row(trail *t) {
  chains *c = &t->chains;
  uint16_t crowded_out[CHAINS_MAX];
  uint32_t row = chains_take_row(c);
  for (unsigned count = 0; (count = chains_list_crowded_out(c, row, crowded_out)) > 0;) {
    for (unsigned i = 0; i < count; i++) {
      order o = order_of(crowded_out[i], row);
      bool says_more = chains_cap(c, o) > -chains_distance(c, o);
      if ((says_more || (c->gates[cell_of(c, o)] & GATE_WATCHED)) && !add_by_chain(t, o)) {
        return false;
      }
    }
  }
  chains_pass_on(c, row);
  return true;
}

void trail_reject(trail *t, const uint32_t *run, uint32_t count) {
  for (uint32_t i = 1; i < count; i++) {
    order o = order_of(run[i - 1], run[i]);
    if (!trail_holds(t, o) && !add_by_chain(t, o)) {
      return;
    }
  }
  uint16_t *chain = next_chain(t);
  if (chain != NULL) {
    chain[0] = (uint16_t)(count + 1);
    chain[1] = (uint16_t)run[0];
    for (uint32_t i = 0; i < count; i++) {
      chain[2 + i] = (uint16_t)(run[count - 1 - i] | (i > 0 ? HOP_BY_ORDER : 0));
    }
    contradict(t, (reason){BY_CHAIN, t->hop_count}, NO_ORDER);
    t->hop_count += count + 2;
  }
}

void trail_back_to(trail *t, uint32_t level) {
  chains *c = &t->chains;
  if (level == t->level) {
    return;
  }
  const level_start *start = &t->levels[level];
  while (t->count > start->entries) {
    const trail_entry *e = &t->entries[--t->count];
    c->gates[cell_of(c, e->order)] &= ~GATE_HOLDS;
    t->preferred[cell_of(c, e->order)] = true;
    t->preferred[cell_of(c, reversed(e->order))] = false;
    if (e->lowered) {
      chains_remove(c, e->order);
    }
  }
  chains_undo(c, start->chains, level == 0);
  t->hop_count = start->hops;
  t->level = level;
}
