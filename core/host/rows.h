/* Distances from one vertex to all, computed when first wanted and kept while there is room. */
#ifndef CORE_HOST_ROWS_H
#define CORE_HOST_ROWS_H

#include "core/base/shortest_paths.h"

#define WORD_BITS 64
/* Rows are worth keeping for a graph of at most this many vertices, or of this average degree. */
#define FEW_ROWS 2048
#define DENSE_DEGREE 32

static inline uint32_t words_for(uint32_t bits) { return (bits + WORD_BITS - 1) / WORD_BITS; }

static inline uint64_t bit_of(uint32_t index) { return UINT64_C(1) << index % WORD_BITS; }

static inline bool set_has(const uint64_t *set, uint32_t index) {
  return (set[index / WORD_BITS] & bit_of(index)) != 0;
}

static inline void set_remove(uint64_t *set, uint32_t index) {
  set[index / WORD_BITS] &= ~bit_of(index);
}

/* Whether a kept row for every vertex is better than searching on demand. */
static inline bool rows_repay(const graph *g) {
  return g->n <= FEW_ROWS || graph_arc_count(g) / g->n >= DENSE_DEGREE;
}

/* Shared by all threads. */
typedef struct {
  const graph *graph;
  bool with_balls; /* needs a connected graph */
  _Atomic(int64_t *) *rows;
  pthread_mutex_t lock;
  arena memory;
  size_t room; /* rows that may still be kept */
} host_rows;

/* One engine's way to the rows. */
typedef struct {
  host_rows *shared;
  uint32_t n, words;
  shortest_paths paths;
  int64_t *spare; /* holds the last row that found no room */
  uint32_t spare_source;
} row_reader;

bool host_rows_init(host_rows *rows, budget *budget, const graph *g, bool with_balls);
/* Takes zeroed rows too. */
void host_rows_free(host_rows *rows);

bool row_reader_init(row_reader *reader, arena *memory, host_rows *rows);
const int64_t *row_compute(row_reader *reader, uint32_t source, meter *meter);

/* Valid until this reader is asked for another row. */
static inline const int64_t *row_from(row_reader *reader, uint32_t source, meter *meter) {
  const int64_t *row = atomic_load_explicit(&reader->shared->rows[source], memory_order_acquire);
  return row != NULL ? row : row_compute(reader, source, meter);
}

/* Writes the set of vertices from `least` (positive) to `most` away. Needs a row with balls. */
void row_ring(const row_reader *reader, const int64_t *row, int64_t least, int64_t most,
              uint64_t *ring);

#endif
