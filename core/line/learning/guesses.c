/* An open pair that has been in many conflicts of late, the way round that it last stood. That
 * keeps the search where the graph is hard, wherever in a layout that is. Far pairs go first, since
 * more follows from their order. */
#include "core/line/learning/guesses.h"

#define RECENT_PER_VERTEX 32
#define CANDIDATES 100
#define GROWTH 1.09F
#define LARGEST_WORTH 0x1p40F

bool guesses_init(guesses *g, const chains *c) {
  *g = (guesses){.room = RECENT_PER_VERTEX * c->n, .worth = 1};
  g->recent = ARENA_NEW(c->memory, active_pair, g->room);
  g->recent_at = ARENA_NEW(c->memory, uint32_t, (size_t)c->n * c->stride);
  return !c->memory->failed;
}

/* Closes the gaps, and drops the oldest pairs so that half of the room is free. */
static void make_room(guesses *g, const chains *c) {
  uint32_t live = 0;
  for (uint32_t i = 0; i < g->room; i++) {
    live += g->recent[i].pair != NO_ORDER;
  }
  g->count = 0;
  for (uint32_t i = 0; i < g->room; i++) {
    active_pair moved = g->recent[i];
    if (moved.pair != NO_ORDER) {
      bool stays = live-- <= g->room / 2;
      g->recent[g->count] = moved;
      g->count += stays;
      g->recent_at[cell_of(c, moved.pair)] = stays ? g->count : 0;
    }
  }
}

static void note_pair(guesses *g, const chains *c, order pair) {
  if (g->count == g->room) {
    make_room(g, c);
  }
  uint32_t *at = &g->recent_at[cell_of(c, pair)];
  g->recent[g->count] = (active_pair){pair, g->worth};
  if (*at != 0) {
    g->recent[g->count].activity += g->recent[*at - 1].activity;
    g->recent[*at - 1].pair = NO_ORDER;
  }
  *at = ++g->count;
}

void guesses_note_conflict(guesses *g, analysis *a) {
  chains *c = &a->trail->chains;
  for (size_t i = 0; i < a->met.count; i++) {
    order met = a->trail->entries[a->met.items[i]].order;
    note_pair(g, c, MAX(met, reversed(met)));
  }
  c->ticks += 8 * a->met.count;
  g->worth *= GROWTH;
  if (g->worth > LARGEST_WORTH) {
    for (uint32_t i = 0; i < g->count; i++) {
      g->recent[i].activity = MAX(g->recent[i].activity, 1) / LARGEST_WORTH;
    }
    g->worth /= LARGEST_WORTH;
  }
}

static order most_active_pair(const guesses *g, chains *c) {
  order best = NO_ORDER;
  float highest = 0;
  for (uint32_t i = g->count, rated = 0; i-- > 0 && rated < CANDIDATES; c->ticks += 2) {
    order pair = g->recent[i].pair;
    if (pair != NO_ORDER && chains_leave_open(c, pair)) {
      float distance = (float)chains_distance(c, pair);
      float room = (float)MAX(chains_cap(c, pair), chains_cap(c, reversed(pair)));
      float merit = g->recent[i].activity * distance * distance * (distance / room);
      best = merit > highest ? pair : best;
      highest = MAX(highest, merit);
      rated++;
    }
  }
  return best;
}

static order farthest_open_pair(chains *c, uint32_t row) {
  order best = NO_ORDER;
  int32_t farthest = 0;
  for (uint32_t v = 0; v < c->n; v++) {
    order o = order_of(v, row);
    if (chains_distance(c, o) > farthest && chains_leave_open(c, o)) {
      farthest = chains_distance(c, o);
      best = o;
    }
  }
  c->ticks += c->n;
  return best;
}

order guesses_next(guesses *g, trail *t) {
  chains *c = &t->chains;
  order pair = most_active_pair(g, c);
  for (uint32_t tried = 0; tried < c->n && pair == NO_ORDER; tried++) {
    /* The step is a prime above any size, so every row is reached. */
    g->row = (g->row + 7919) % c->n;
    pair = farthest_open_pair(c, g->row);
  }
  return t->preferred[cell_of(c, pair)] ? pair : reversed(pair);
}
