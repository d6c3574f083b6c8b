/* The caps of all pairs of a graph, kept tight while orders come and go. An edge caps how far
 * either end may lie right of the other, an order caps its pair below zero, and caps add up along
 * chains. */
#ifndef CORE_LINE_LEARNING_CHAINS_H
#define CORE_LINE_LEARNING_CHAINS_H

#include "core/base/checking.h"
#include "core/base/distance_oracle.h"
#include "core/line/threshold.h"

/* Rows are worked on in bands of this many cells, and a set of bands is one word. */
#define BAND 32
#define CHAINS_MAX (64 * BAND)

/* "The one vertex lies left of the other." */
typedef uint32_t order;
#define NO_ORDER 0

static inline order order_of(uint32_t left, uint32_t right) { return right << 16 | left; }
static inline uint32_t left_of(order o) { return o & 0xFFFF; }
static inline uint32_t right_of(order o) { return o >> 16; }
static inline order reversed(order o) { return o << 16 | o >> 16; }

/* In the low bits of a gate. */
enum {
  GATE_HOLDS = 1,   /* the order has been added */
  GATE_WATCHED = 2, /* report it even if the chains say all that it would add */
};

typedef struct {
  uint32_t to;
  int32_t cap; /* shifted like a cell */
} edge_cap;

typedef struct saved_band saved_band;
typedef struct row_state row_state;

typedef struct {
  uint32_t n, stride;
  unsigned low_bits; /* of a cell or a gate, below its length */
  unsigned coarse;   /* lengths are divided by 2^coarse: caps rounded up, distances down */
  int64_t diameter;
  /* The cell of (a, b) is the most that b may lie right of a. Its low bits hold the next vertex of
   * that chain, and below that whether an order leads there. The gate is their distance. */
  int32_t *cells, *gates;
  uint32_t *first_link;
  edge_cap *links;
  uint16_t *rights; /* by vertex: those that an order puts right of it */
  row_state *rows;
  uint16_t *queue; /* a ring of the rows that have changed */
  uint32_t queue_start, queued;
  saved_band *saved; /* to undo the changes */
  size_t saved_count, saved_room;
  uint64_t epoch, epochs; /* a band is saved once in each; never in epoch 0 */
  arena *memory;
  uint64_t ticks;
} chains;

/* The cell that an order lowers. */
static inline size_t cell_of(const chains *c, order o) {
  return (size_t)right_of(o) * c->stride + left_of(o);
}
static inline int32_t chains_cap(const chains *c, order o) {
  return c->cells[cell_of(c, o)] >> c->low_bits;
}
static inline int32_t chains_distance(const chains *c, order o) {
  return c->gates[cell_of(c, o)] >> c->low_bits;
}
/* Whether the pair still has room on both sides. */
static inline bool chains_leave_open(const chains *c, order o) {
  return chains_cap(c, o) >= 0 && chains_cap(c, reversed(o)) >= 0;
}

/* The oracle must have its table. */
bool chains_init(chains *c, arena *memory, const distance_oracle *oracle);
/* Starts again from the edges alone, with every row changed. False if the lengths differ too much
 * to be held. `coarsest` rounds as much as can be, for tests. */
bool chains_reset(chains *c, const distance_oracle *oracle, threshold t, bool coarsest);

/* Returns whether the order has lowered a cap. It must then be given to chains_remove. */
bool chains_add(chains *c, order o);
/* In the reverse order of adding. The caps come back by chains_undo. */
void chains_remove(chains *c, order o);

/* Takes the row that has waited longest since it changed. */
uint32_t chains_take_row(chains *c);
/* Lists the vertices that have lost their room right of the row's vertex since the last call. It
 * may be one of them itself. */
unsigned chains_list_crowded_out(chains *c, uint32_t row, uint16_t *vertices);
/* Once none are listed: hands the changes on to other rows. */
void chains_pass_on(chains *c, uint32_t row);

/* A point to go back to. No row may be waiting. */
size_t chains_mark(chains *c);
/* With `for_good`, later changes are not saved until the next mark. */
void chains_undo(chains *c, size_t mark, bool for_good);
size_t chains_saved_bytes(const chains *c);

/* A hop is a vertex, with this bit if an order leads to it from the hop before. */
#define HOP_BY_ORDER 0x8000
#define MOST_HOPS(c) ((size_t)(c)->n + 1)

/* Stores the chain that gives the order's cap, from its right vertex to its left, and returns its
 * number of hops. If the orders contradict each other it may store a closed chain of negative sum
 * instead. */
unsigned chains_trace(chains *c, order o, uint16_t *hops);
/* For assertions. */
int64_t chains_sum(const chains *c, const uint16_t *hops, unsigned count);

#endif
