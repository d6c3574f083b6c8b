/* The orders of a contradiction cannot all hold. That stays true if one is replaced by its
 * premises, the orders that its reason speaks of. The latest is replaced until one of the top level
 * is left. Then those go whose premises follow from the others. Facts are left out. */
#include "core/line/learning/analysis.h"

#include <string.h>

#define DEEPEST_PREMISE 12

enum { UNMARKED, IN_LEMMA, FOLLOWS, DOES_NOT_FOLLOW, NEEDED_FACT };

bool analysis_init(analysis *a, trail *t, lemmas *all) {
  *a = (analysis){.trail = t, .lemmas = all};
  a->involved = ARENA_NEW(t->chains.memory, bool, t->chains.n);
  return a->involved != NULL;
}

void analysis_clear(analysis *a) {
  memset(a->involved, 0, a->trail->chains.n * sizeof *a->involved);
  a->conflicts = a->settled_facts = 0;
}

/* Without memory the item is lost. The arena then says so, and the lemma must not be used. */
static void append(analysis *a, number_list *list, uint32_t item) {
  if (ARENA_RESERVE(a->trail->chains.memory, list->items, list->room, list->count + 1)) {
    list->items[list->count++] = item;
  }
}

static void add_premise(analysis *a, order o) {
  trail *t = a->trail;
  assert(trail_holds(t, o));
  trail_entry *e = trail_entry_of(t, o);
  a->involved[left_of(o)] = a->involved[right_of(o)] = true;
  if (e->level == 0) {
    e->mark = NEEDED_FACT;
  } else {
    append(a, &a->premises, (uint32_t)(e - t->entries));
  }
  t->chains.ticks += 8;
}

/* Appends the entries of the premises that are no facts. */
static void add_premises(analysis *a, reason why, order forced) {
  if (why.kind == BY_LEMMA) {
    const lemma *l = lemma_at(a->lemmas, why.at);
    for (uint32_t i = 0; i < l->count; i++) {
      if (l->orders[i] != reversed(forced)) {
        add_premise(a, l->orders[i]);
      }
    }
  } else if (why.kind == BY_CHAIN) {
    const uint16_t *chain = a->trail->hops + why.at;
    for (unsigned i = 1; i <= chain[0]; i++) {
      a->involved[chain[i] % HOP_BY_ORDER] = true;
      if (chain[i] >= HOP_BY_ORDER) {
        add_premise(a, order_of(chain[i] % HOP_BY_ORDER, chain[i - 1] % HOP_BY_ORDER));
      }
    }
  }
}

static void mark(analysis *a, uint32_t entry, uint8_t how) {
  a->trail->entries[entry].mark = how;
  append(a, &a->marked, entry);
}

static void note_use(analysis *a, reason why) {
  if (why.kind == BY_LEMMA) {
    lemma_at(a->lemmas, why.at)->used = a->conflicts;
  }
}

/* Takes the premises into the lemma. Returns how many new ones are of the top level. */
static uint32_t take_premises(analysis *a, uint32_t top) {
  uint32_t at_top = 0;
  for (size_t i = 0; i < a->premises.count; i++) {
    uint32_t entry = a->premises.items[i];
    const trail_entry *e = &a->trail->entries[entry];
    if (e->mark == UNMARKED) {
      mark(a, entry, IN_LEMMA);
      append(a, &a->met, entry);
      at_top += e->level == top;
      if (e->level < top) {
        append(a, &a->learned, e->order);
      }
    }
  }
  a->premises.count = 0;
  return at_top;
}

// NOLINTNEXTLINE(misc-no-recursion): at most DEEPEST_PREMISE deep
static bool premises_follow(analysis *a, const trail_entry *e, unsigned depth) {
  if (e->why.kind == BY_ASSUMPTION || depth == DEEPEST_PREMISE) {
    return false;
  }
  size_t first = a->premises.count;
  add_premises(a, e->why, e->order);
  bool all = true;
  for (size_t i = first; i < a->premises.count && all; i++) {
    uint32_t entry = a->premises.items[i];
    const trail_entry *premise = &a->trail->entries[entry];
    if (premise->mark == UNMARKED) {
      mark(a, entry, premises_follow(a, premise, depth + 1) ? FOLLOWS : DOES_NOT_FOLLOW);
    }
    all = premise->mark != DOES_NOT_FOLLOW;
  }
  a->premises.count = first;
  return all;
}

/* Also brings the order of the highest level to the second place, and returns that level. */
static uint32_t shorten(analysis *a) {
  order *orders = a->learned.items;
  size_t kept = 1;
  uint32_t highest = 0;
  for (size_t i = 1; i < a->learned.count; i++) {
    const trail_entry *e = trail_entry_of(a->trail, orders[i]);
    if (!premises_follow(a, e, 0)) {
      orders[kept++] = orders[i];
      if (e->level > highest) {
        highest = e->level;
        SWAP(order, orders[1], orders[kept - 1]);
      }
    }
  }
  a->learned.count = kept;
  return highest;
}

/* Premises come earlier on the trail, so one pass from its end reaches all. */
static void involve_facts(analysis *a) {
  const trail *t = a->trail;
  for (uint32_t entry = t->level > 0 ? t->levels[0].entries : t->count; entry-- > 0;) {
    if (t->entries[entry].mark == NEEDED_FACT) {
      add_premises(a, t->entries[entry].why, t->entries[entry].order);
    }
  }
}

uint32_t analysis_learn(analysis *a) {
  trail *t = a->trail;
  a->conflicts++;
  a->learned.count = a->met.count = a->marked.count = a->premises.count = 0;
  add_premises(a, t->conflict, reversed(t->contradicted));
  note_use(a, t->conflict);
  if (t->contradicted != NO_ORDER) {
    add_premise(a, t->contradicted);
  }
  if (a->premises.count == 0) {
    involve_facts(a);
    return 0;
  }
  uint32_t entry = 0;
  for (size_t i = 0; i < a->premises.count; i++) {
    entry = MAX(entry, a->premises.items[i]);
  }
  uint32_t top = t->entries[entry].level;
  append(a, &a->learned, NO_ORDER);
  for (uint32_t open = take_premises(a, top); open > 1 && !t->chains.memory->failed; open--) {
    const trail_entry *e = &t->entries[entry];
    add_premises(a, e->why, e->order);
    note_use(a, e->why);
    open += take_premises(a, top);
    do {
      entry--;
    } while (t->entries[entry].mark != IN_LEMMA);
  }
  if (t->chains.memory->failed) {
    return 0;
  }
  a->learned.items[0] = t->entries[entry].order;
  uint32_t level = shorten(a);
  for (size_t i = 0; i < a->marked.count; i++) {
    t->entries[a->marked.items[i]].mark = UNMARKED;
  }
  return level;
}

/* A fact that may be needed later gets its premises marked now. */
void analysis_settle_facts(analysis *a) {
  trail *t = a->trail;
  assert(t->level == 0);
  for (; a->settled_facts < t->count; a->settled_facts++) {
    trail_entry *e = &t->entries[a->settled_facts];
    if (e->why.kind == BY_LEMMA) {
      add_premises(a, e->why, e->order);
      e->why.kind = BY_ASSUMPTION;
    }
  }
}
