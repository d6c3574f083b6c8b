/* Bellman and Ford's method on whole rows: the row of a vertex is the least, over its edges and
 * orders, of that step plus the row where it leads. So a cell is never below its next vertex's cell
 * plus the step there, and following next vertices gives a chain that is at least as tight. */
#include "core/line/learning/chains.h"

#include "core/base/vector.h"

#include <string.h>

/* No cell lies beyond this on either side, so that the sum of two fits. Raising a cap is sound. */
#define LARGEST_CELL (INT32_C(1) << 29)
#define VECTORS (BAND / LANES)

struct saved_band {
  int32_t cells[BAND];
  uint32_t at;
};

struct row_state {
  uint64_t changed; /* bands that are yet to be looked through */
  uint64_t seen;    /* bands that have been, and are yet to be passed on */
  uint64_t saved;   /* bands that have been saved in `epoch` */
  uint64_t epoch;
  uint16_t right_count;
  bool queued;
};

static int32_t low_mask(const chains *c) { return (1 << c->low_bits) - 1; }
static uint64_t all_bands(const chains *c) { return UINT64_MAX >> (64 - c->stride / BAND); }

bool chains_init(chains *c, arena *memory, const distance_oracle *oracle) {
  const graph *g = oracle->graph;
  assert(g->n >= 2 && g->n <= CHAINS_MAX);
  *c = (chains){.n = g->n, .stride = (g->n + BAND - 1) / BAND * BAND, .memory = memory};
  c->low_bits = 33 - (unsigned)__builtin_clz(g->n - 1);
  size_t count = (size_t)c->n * c->stride;
  c->cells = ARENA_NEW(memory, int32_t, count + BAND);
  c->gates = ARENA_NEW(memory, int32_t, count);
  c->rights = ARENA_NEW(memory, uint16_t, count);
  c->first_link = ARENA_NEW(memory, uint32_t, c->n + 1);
  c->links = ARENA_NEW(memory, edge_cap, graph_arc_count(g));
  c->rows = ARENA_NEW(memory, row_state, c->n);
  c->queue = ARENA_NEW(memory, uint16_t, c->n);
  if (memory->failed) {
    return false;
  }
  /* A band then lies on whole cache lines. */
  c->cells += -(uintptr_t)c->cells % (BAND * sizeof *c->cells) / sizeof *c->cells;
  c->diameter = distance_table_diameter(oracle);
  return true;
}

INLINED void note_change(chains *c, uint32_t row, uint64_t bands) {
  row_state *state = &c->rows[row];
  state->changed |= bands;
  if (!state->queued) {
    uint32_t end = c->queue_start + c->queued++;
    c->queue[end < c->n ? end : end - c->n] = (uint16_t)row;
    state->queued = true;
  }
}

/* An edge that a shorter path replaces is left out. */
static void link_edges(chains *c, const distance_oracle *oracle, threshold t) {
  uint32_t count = 0;
  for (uint32_t v = 0; v < c->n; v++) {
    FOR_ARCS(a, oracle->graph, v) {
      if (a->length == distance_row(oracle, v)[a->to]) {
        int64_t cap = ((threshold_cap(t, a->length) - 1) >> c->coarse) + 1;
        c->links[count++] = (edge_cap){a->to, (int32_t)cap << c->low_bits};
      }
    }
    c->first_link[v + 1] = count;
  }
}

bool chains_reset(chains *c, const distance_oracle *oracle, threshold t, bool coarsest) {
  /* Rounding adds less than 1 for each edge of a chain. */
  int64_t room = (LARGEST_CELL >> c->low_bits) - c->n - 1;
  int64_t widest = threshold_cap(t, c->diameter) + c->n;
  uint32_t shortest = oracle->graph->shortest;
  c->coarse = coarsest ? 31 - (unsigned)__builtin_clz(shortest) : 0;
  while (widest >> c->coarse > room) {
    c->coarse++;
  }
  if ((int64_t)shortest >> c->coarse == 0) {
    return false;
  }
  link_edges(c, oracle, t);
  c->queue_start = c->queued = 0;
  c->epoch = 0;
  c->saved_count = 0;
  memset(c->rows, 0, c->n * sizeof *c->rows);
  for (uint32_t a = 0; a < c->n; a++) {
    const uint32_t *distance = distance_row(oracle, a);
    int32_t *cell = c->cells + (size_t)a * c->stride;
    int32_t *gate = c->gates + (size_t)a * c->stride;
    for (uint32_t b = 0; b < c->stride; b++) {
      cell[b] = b < c->n ? LARGEST_CELL : -LARGEST_CELL;
      gate[b] = b < c->n ? (int32_t)(distance[b] >> c->coarse << c->low_bits) : 0;
    }
    cell[a] = 0;
    gate[a] = GATE_WATCHED;
    note_change(c, a, UINT64_C(1) << a / BAND);
  }
  c->ticks += (uint64_t)c->n * c->stride / 2 + 4 * graph_arc_count(oracle->graph);
  return true;
}

INLINED bool any_negative(const ints *values) {
  typedef uint64_t words __attribute__((vector_size(sizeof(ints))));
  words w = (words)*values;
  return ((w[0] | w[1] | w[2] | w[3]) & UINT64_C(0x8000000080000000)) != 0;
}

/* Without memory the band is not saved. The arena then says so, and the caller must give up. */
INLINED void save_band(chains *c, uint32_t row, unsigned band) {
  row_state *state = &c->rows[row];
  state->saved = state->epoch == c->epoch ? state->saved : 0;
  state->epoch = c->epoch;
  if (c->epoch != 0 && (state->saved >> band & 1) == 0 &&
      ARENA_RESERVE(c->memory, c->saved, c->saved_room, c->saved_count + 1)) {
    saved_band *copy = &c->saved[c->saved_count++];
    copy->at = row * c->stride + band * BAND;
    memcpy(copy->cells, c->cells + copy->at, sizeof copy->cells);
    state->saved |= UINT64_C(1) << band;
  }
}

/* Lowers some bands of `row` to `step` plus those of the row of `next`. Only a strictly tighter
 * chain replaces another, so next vertices can go round in a circle only if its sum is negative. */
INLINED void lower_row(chains *c, uint32_t row, uint32_t next, int32_t step, uint64_t bands) {
  const int32_t mask = low_mask(c);
  const int32_t way = (int32_t)(next << 1 | (step < 0));
  int32_t *to = c->cells + (size_t)row * c->stride;
  const int32_t *from = c->cells + (size_t)next * c->stride;
  uint64_t changed = 0;
  c->ticks += 2 + (uint64_t)__builtin_popcountll(bands);
  for (; bands != 0; bands &= bands - 1) {
    unsigned band = (unsigned)__builtin_ctzll(bands);
    ints *cell = (ints *)(to + band * BAND);
    ints offer[VECTORS];
    ints gain = {0};
#pragma GCC unroll 4
    for (unsigned i = 0; i < VECTORS; i++) {
      offer[i] = (((const ints *)(from + band * BAND))[i] | mask) + step;
      offer[i] = VECTOR_MAX(offer[i], (ints){0} + (mask - LARGEST_CELL));
      gain |= offer[i] - cell[i];
    }
    if (any_negative(&gain)) {
      save_band(c, row, band);
#pragma GCC unroll 4
      for (unsigned i = 0; i < VECTORS; i++) {
        cell[i] = VECTOR_PICK(offer[i] < cell[i], offer[i] + (way - mask), cell[i]);
      }
      changed |= UINT64_C(1) << band;
      c->ticks += 3;
    }
  }
  if (changed != 0) {
    note_change(c, row, changed);
  }
}

static int32_t step_of(const chains *c, order o) {
  return -(c->gates[cell_of(c, o)] & ~low_mask(c));
}

VECTORISED bool chains_add(chains *c, order o) {
  if (chains_cap(c, o) <= -chains_distance(c, o)) {
    return false;
  }
  uint32_t left = left_of(o);
  c->rights[(size_t)left * c->stride + c->rows[left].right_count++] = (uint16_t)right_of(o);
  lower_row(c, right_of(o), left, step_of(c, o), all_bands(c));
  return true;
}

void chains_remove(chains *c, order o) {
  row_state *state = &c->rows[left_of(o)];
  assert(state->right_count > 0);
  state->right_count--;
  assert_costly(c->rights[(size_t)left_of(o) * c->stride + state->right_count] == right_of(o));
}

uint32_t chains_take_row(chains *c) {
  assert(c->queued > 0);
  uint32_t row = c->queue[c->queue_start];
  c->queue_start = c->queue_start + 1 < c->n ? c->queue_start + 1 : 0;
  c->queued--;
  return row;
}

VECTORISED unsigned chains_list_crowded_out(chains *c, uint32_t row, uint16_t *vertices) {
  const int32_t mask = low_mask(c);
  const ints lane_bit = {1, 2, 4, 8, 16, 32, 64, 128};
  unsigned count = 0;
  for (uint64_t bands = c->rows[row].changed; bands != 0; bands &= bands - 1) {
    unsigned first = (unsigned)__builtin_ctzll(bands) * BAND;
    const ints *cell = (const ints *)(c->cells + (size_t)row * c->stride + first);
    const ints *gate = (const ints *)(c->gates + (size_t)row * c->stride + first);
    typedef uint32_t flags __attribute__((vector_size(sizeof(ints))));
    flags hits = {0};
#pragma GCC unroll 4
    for (unsigned i = 0; i < VECTORS; i++) {
      ints distance = gate[i] & ~mask;
      ints matters = (cell[i] > mask - distance) | ((gate[i] & GATE_WATCHED) != 0);
      ints hit = (cell[i] < distance) & matters & ((gate[i] & GATE_HOLDS) == 0);
      hits |= (flags)(hit & lane_bit) << (i * LANES);
    }
    hits |= __builtin_shufflevector(hits, hits, 4, 5, 6, 7, 0, 1, 2, 3);
    hits |= __builtin_shufflevector(hits, hits, 2, 3, 0, 1, 6, 7, 4, 5);
    for (uint32_t left = hits[0] | hits[1]; left != 0; left &= left - 1) {
      vertices[count++] = (uint16_t)(first + (unsigned)__builtin_ctz(left));
    }
    c->ticks += 4;
  }
  c->rows[row].seen |= c->rows[row].changed;
  c->rows[row].changed = 0;
  return count;
}

/* An order whose pair has since got a tighter chain is passed over: that chain carries more. */
VECTORISED void chains_pass_on(chains *c, uint32_t row) {
  row_state *state = &c->rows[row];
  uint64_t bands = state->seen;
  assert(state->changed == 0);
  state->seen = 0;
  state->queued = false;
  for (uint32_t i = c->first_link[row]; i < c->first_link[row + 1]; i++) {
    lower_row(c, c->links[i].to, row, c->links[i].cap, bands);
  }
  const uint16_t *rights = c->rights + (size_t)row * c->stride;
  for (unsigned i = 0; i < state->right_count; i++) {
    order o = order_of(row, rights[i]);
    int32_t step = step_of(c, o);
    if (c->cells[cell_of(c, o)] >= step) {
      lower_row(c, rights[i], row, step, bands);
    }
  }
  c->ticks += 4 + state->right_count;
}

size_t chains_mark(chains *c) {
  assert(c->queued == 0);
  c->epoch = ++c->epochs;
  return c->saved_count;
}

void chains_undo(chains *c, size_t mark, bool for_good) {
  c->ticks += 2 * (c->saved_count - mark) + c->n;
  while (c->saved_count > mark) {
    const saved_band *copy = &c->saved[--c->saved_count];
    memcpy(c->cells + copy->at, copy->cells, sizeof copy->cells);
  }
  for (uint32_t row = 0; row < c->n; row++) {
    c->rows[row].changed = c->rows[row].seen = 0;
    c->rows[row].queued = false;
  }
  c->queued = 0;
  c->epoch = for_good ? 0 : ++c->epochs;
}

size_t chains_saved_bytes(const chains *c) { return c->saved_count * sizeof *c->saved; }

/* Follows next vertices in one column from `start` until `end`. Returns the number of hops, or 0 if
 * there are more than vertices. The last hop then lies on a circle. */
static unsigned follow(chains *c, uint32_t column, uint32_t start, uint32_t end, uint16_t *hops) {
  const int32_t *cell = c->cells + column;
  const int32_t mask = low_mask(c);
  uint32_t at = hops[0] = (uint16_t)start;
  for (unsigned count = 1; count < MOST_HOPS(c); count++) {
    uint32_t way = (uint32_t)(cell[(size_t)at * c->stride] & mask);
    at = way >> 1;
    hops[count] = (uint16_t)(at | (way & 1) * HOP_BY_ORDER);
    if (at == end) {
      c->ticks += 2 * count;
      return count + 1;
    }
  }
  return 0;
}

unsigned chains_trace(chains *c, order o, uint16_t *hops) {
  uint32_t end = left_of(o);
  /* A chain to a vertex that must lie left of itself may count on that. */
  bool is_cyclic = chains_cap(c, order_of(end, end)) < 0;
  unsigned count = follow(c, end, is_cyclic ? end : right_of(o), end, hops);
  if (count == 0) {
    uint32_t circling = hops[MOST_HOPS(c) - 1] % HOP_BY_ORDER;
    count = follow(c, end, circling, circling, hops);
  }
  assert(count >= 2);
  return count;
}

int64_t chains_sum(const chains *c, const uint16_t *hops, unsigned count) {
  int64_t sum = 0;
  for (unsigned i = 1; i < count; i++) {
    uint32_t from = hops[i - 1] % HOP_BY_ORDER, to = hops[i] % HOP_BY_ORDER;
    if (hops[i] >= HOP_BY_ORDER) {
      assert(c->gates[cell_of(c, order_of(to, from))] & GATE_HOLDS);
      sum -= chains_distance(c, order_of(to, from));
      continue;
    }
    const edge_cap *edge = c->links + c->first_link[from];
    while (edge->to != to) {
      edge++;
    }
    assert(edge < c->links + c->first_link[from + 1]);
    sum += edge->cap >> c->low_bits;
  }
  return sum;
}
