/* Subgradient ascent: a vertex of high degree in the least tree gets dearer, and a leaf cheaper.
 * The steps use floats and a few pairs. What counts is the exact tree that ends each round. */
#include "core/line/bounds/ascent.h"

#include "core/base/union_find.h"

#include <assert.h>
#include <string.h>

#define NEAREST 4
#define ROUNDS 8
#define STEPS 24
#define FIRST_STEP 0.3
#define STEP_KEPT 0.983

static int64_t cost_of(const ascent *a, const uint32_t *row, uint32_t u, uint32_t v) {
  return ASCENT_SCALE * (int64_t)row[v] + a->potential[u] + a->potential[v];
}

static void add_pair(ascent *a, uint32_t u, uint32_t v) {
  assert(a->pair_count < a->pair_room);
  a->pairs[a->pair_count][0] = u;
  a->pairs[a->pair_count++][1] = v;
}

static void add_nearest(ascent *a, distance_oracle *oracle, uint32_t u) {
  const uint32_t *row = distance_row(oracle, u);
  uint32_t nearest[NEAREST + 1];
  unsigned count = 0;
  for (uint32_t v = 0; v < a->n; v++) {
    if (v != u && (count < NEAREST || row[v] < row[nearest[NEAREST - 1]])) {
      unsigned at = count;
      for (; at > 0 && row[nearest[at - 1]] > row[v]; at--) {
        nearest[at] = nearest[at - 1];
      }
      nearest[at] = v;
      count += count < NEAREST;
    }
  }
  for (unsigned i = 0; i < count; i++) {
    add_pair(a, u, nearest[i]);
  }
  meter_spend(oracle->meter, a->n / 2);
}

/* Prim's method on all pairs. Its edges join the few. */
static void grow_exact_tree(ascent *a, distance_oracle *oracle) {
  for (uint32_t v = 0; v < a->n; v++) {
    a->waiting[v] = v + 1;
    a->joining[v] = INT64_MAX;
  }
  a->joining[0] = 0;
  a->length = -2 * a->potential[0];
  for (uint32_t count = a->n - 1, newest = 0; count > 0; count--) {
    const uint32_t *row = distance_row(oracle, newest);
    uint32_t best = 0;
    int64_t least = INT64_MAX;
    for (uint32_t i = 0; i < count; i++) {
      uint32_t v = a->waiting[i];
      if (cost_of(a, row, newest, v) < a->joining[v]) {
        a->joining[v] = cost_of(a, row, newest, v);
        a->parent[v] = newest;
      }
      best = a->joining[v] < least ? i : best;
      least = MIN(least, a->joining[v]);
    }
    newest = a->waiting[best];
    memmove(a->waiting + best, a->waiting + best + 1, (count - best - 1) * sizeof *a->waiting);
    add_pair(a, newest, a->parent[newest]);
    a->length += least - 2 * a->potential[newest];
    a->joining[0] = MAX(a->joining[0], least);
    meter_spend(oracle->meter, count);
    if (budget_stopped(oracle->meter->budget)) {
      return;
    }
  }
}

bool ascent_init(ascent *a, arena *memory, distance_oracle *oracle) {
  uint32_t n = oracle->graph->n;
  size_t room = (size_t)n * (NEAREST + ROUNDS + 1);
  *a = (ascent){.n = n,
                .potential = ARENA_NEW(memory, int64_t, n),
                .joining = ARENA_NEW(memory, int64_t, n),
                .pairs = arena_alloc(memory, room, sizeof *a->pairs),
                .pair_room = room,
                .sorted = ARENA_NEW(memory, keyed, 2 * room),
                .parent = ARENA_NEW(memory, uint32_t, n),
                .waiting = ARENA_NEW(memory, uint32_t, n),
                .excess = ARENA_NEW(memory, int32_t, n),
                .push = ARENA_NEW(memory, double, n),
                .rounds_left = ROUNDS};
  if (memory->failed) {
    return false;
  }
  for (uint32_t u = 0; u < n && !budget_stopped(memory->budget); u++) {
    add_nearest(a, oracle, u);
  }
  grow_exact_tree(a, oracle);
  a->step = FIRST_STEP * (double)a->length / n;
  return true;
}

/* Kruskal's method on the few pairs. */
static void count_degrees(ascent *a, distance_oracle *oracle) {
  for (uint32_t i = 0; i < a->pair_count; i++) {
    uint32_t u = a->pairs[i][0];
    a->sorted[i] = (keyed){cost_of(a, distance_row(oracle, u), u, a->pairs[i][1]), i};
  }
  sort_keyed(a->sorted, a->sorted + a->pair_count, a->pair_count);
  sets_reset(a->parent, a->n);
  for (uint32_t v = 0; v < a->n; v++) {
    a->excess[v] = -2;
  }
  for (uint32_t i = 0; i < a->pair_count; i++) {
    const uint32_t *pair = a->pairs[a->sorted[i].item];
    if (sets_join(a->parent, pair[0], pair[1])) {
      a->excess[pair[0]]++;
      a->excess[pair[1]]++;
    }
  }
  meter_spend(oracle->meter, 12 * a->pair_count);
}

static void take_step(ascent *a) {
  int64_t least = INT64_MAX;
  for (uint32_t v = 0; v < a->n; v++) {
    /* A walk may end at a vertex of the least potential for nothing. */
    int32_t excess = a->excess[v] < 0 && a->potential[v] == 0 ? 0 : MIN(a->excess[v], 3);
    a->push[v] = (a->push[v] + excess) / 2;
    a->potential[v] += (int64_t)(a->step * a->push[v]);
    least = MIN(least, a->potential[v]);
  }
  for (uint32_t v = 0; v < a->n; v++) {
    a->potential[v] -= least;
  }
  a->step *= STEP_KEPT;
}

void ascent_round(ascent *a, distance_oracle *oracle) {
  assert(a->rounds_left > 0);
  a->rounds_left--;
  for (unsigned i = 0; i < STEPS && !budget_stopped(oracle->meter->budget); i++) {
    count_degrees(a, oracle);
    take_step(a);
  }
  grow_exact_tree(a, oracle);
}
