#include "core/line/learning/lemmas.h"

#include <string.h>

#define HEAD_WORDS (sizeof(lemma) / sizeof(uint32_t))
/* A lemma of up to this many orders is never forgotten. */
#define SHORT_LEMMA 3

bool lemmas_init(lemmas *all, const chains *c) {
  *all = (lemmas){.word_count = 1};
  all->first_watching = ARENA_NEW(c->memory, uint32_t, (size_t)c->n * c->stride);
  return all->first_watching != NULL;
}

static size_t size_of(const lemma *l) { return HEAD_WORDS + l->count; }

static void stop_watching(lemmas *all, const chains *c) {
  for (size_t at = 1; at < all->word_count; at += size_of(lemma_at(all, (uint32_t)at))) {
    const lemma *l = lemma_at(all, (uint32_t)at);
    all->first_watching[cell_of(c, l->orders[0])] = 0;
    all->first_watching[cell_of(c, l->orders[1])] = 0;
  }
}

void lemmas_reset(lemmas *all, const chains *c) {
  stop_watching(all, c);
  all->word_count = 1;
  all->count = all->applied = 0;
}

static void watch(lemmas *all, const chains *c, uint32_t at, unsigned side) {
  lemma *l = lemma_at(all, at);
  uint32_t *first = &all->first_watching[cell_of(c, l->orders[side])];
  l->next[side] = *first;
  *first = at;
}

/* Keeps the lemma that has been written at the end. */
static uint32_t keep_last(lemmas *all, const chains *c) {
  uint32_t at = (uint32_t)all->word_count;
  all->word_count += size_of(lemma_at(all, at));
  all->count++;
  watch(all, c, at, 0);
  watch(all, c, at, 1);
  return at;
}

uint32_t lemmas_add(lemmas *all, chains *c, const order *orders, uint32_t count, uint32_t now) {
  assert(count >= 2);
  size_t needed = all->word_count + HEAD_WORDS + count;
  if (needed > UINT32_MAX || !ARENA_RESERVE(c->memory, all->words, all->word_room, needed)) {
    c->memory->failed = true;
    return 0;
  }
  lemma *l = lemma_at(all, (uint32_t)all->word_count);
  l->count = count;
  l->used = now;
  for (uint32_t i = 0; i < count; i++) {
    l->orders[i] = orders[i];
    c->gates[cell_of(c, orders[i])] |= GATE_WATCHED;
    c->gates[cell_of(c, reversed(orders[i]))] |= GATE_WATCHED;
  }
  return keep_last(all, c);
}

/* Looks at the lemmas that watch an order which has come to hold. Each watches another instead if
 * it can. */
static bool apply_watching(lemmas *all, trail *t, order held) {
  uint32_t *link = &all->first_watching[cell_of(&t->chains, held)];
  while (*link != 0) {
    uint32_t at = *link;
    lemma *l = lemma_at(all, at);
    unsigned side = l->orders[1] == held;
    order other = l->orders[!side];
    t->chains.ticks += 6;
    if (!trail_holds(t, reversed(other))) {
      uint32_t spare = 2;
      while (spare < l->count && trail_holds(t, l->orders[spare])) {
        spare++;
      }
      t->chains.ticks += spare;
      if (spare < l->count) {
        SWAP(order, l->orders[side], l->orders[spare]);
        *link = l->next[side];
        watch(all, &t->chains, at, side);
        continue;
      }
      if (!trail_add(t, reversed(other), (reason){BY_LEMMA, at})) {
        return false;
      }
    }
    link = &l->next[side];
  }
  return true;
}

bool lemmas_apply(lemmas *all, trail *t) {
  while (all->applied < t->count) {
    if (!apply_watching(all, t, t->entries[all->applied++].order)) {
      return false;
    }
  }
  return true;
}

static bool is_spent(const lemma *l, const trail *t) {
  for (uint32_t i = 0; i < l->count; i++) {
    if (trail_holds(t, reversed(l->orders[i]))) {
      return true;
    }
  }
  return false;
}

void lemmas_forget(lemmas *all, trail *t, uint32_t since) {
  assert(t->level == 0 && all->applied == t->count);
  size_t end = all->word_count;
  stop_watching(all, &t->chains);
  all->word_count = 1;
  all->count = 0;
  for (size_t at = 1, size = 0; at < end; at += size) {
    const lemma *l = lemma_at(all, (uint32_t)at);
    size = size_of(l);
    if ((l->count <= SHORT_LEMMA || l->used >= since) && !is_spent(l, t)) {
      memmove(all->words + all->word_count, l, size * sizeof *all->words);
      keep_last(all, &t->chains);
    }
  }
  t->chains.ticks += 2 * end;
}
