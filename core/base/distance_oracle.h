/* The distance of any two vertices of a connected graph: from a table where one fits, and
 * otherwise by a search from both ends. */
#ifndef CORE_BASE_DISTANCE_ORACLE_H
#define CORE_BASE_DISTANCE_ORACLE_H

#include "core/base/shortest_paths.h"

/* All distances, filled in slices by one thread and then read by all. */
typedef struct {
  uint32_t *cells; /* NULL if the graph is too large */
  uint32_t stride;
  uint32_t rows_done;
  _Atomic bool ready;
} distance_table;

typedef struct ruler_note ruler_note;

/* One thread's means of measuring. */
typedef struct {
  const graph *graph;
  const distance_table *table;
  meter *meter;
  sweep sides[2];
  ruler_note *notes; /* recent answers */
  uint32_t note_mask;
} ruler;

/* `table` may be NULL. */
bool ruler_init(ruler *r, arena *memory, const graph *g, const distance_table *table, meter *meter);

/* Reserves the table if it is small and its entries fit. Vertex 0 must reach all. */
void distance_table_init(distance_table *table, arena *memory, ruler *r);
/* Fills rows until the meter says stop. */
void distance_table_fill(distance_table *table, ruler *r);

/* The table's row for u, or NULL. */
static inline const uint32_t *ruler_row(const ruler *r, uint32_t u) {
  bool ready = r->table != NULL && atomic_load_explicit(&r->table->ready, memory_order_acquire);
  return ready ? r->table->cells + (size_t)u * r->table->stride : NULL;
}

int64_t ruler_search(ruler *r, uint32_t u, uint32_t v, int64_t limit);

/* The distance if it is at most `limit`, and otherwise some larger number. */
static inline int64_t ruler_within(ruler *r, uint32_t u, uint32_t v, int64_t limit) {
  const uint32_t *row = ruler_row(r, u);
  return row != NULL ? row[v] : ruler_search(r, u, v, limit);
}

static inline int64_t ruler_distance(ruler *r, uint32_t u, uint32_t v) {
  return ruler_within(r, u, v, UNREACHABLE - 1);
}

/* Stores the distances from u to all vertices. */
void ruler_from(ruler *r, uint32_t u, int64_t *distance);

#endif
