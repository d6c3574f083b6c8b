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

typedef struct cached_distance cached_distance;

/* One thread's means of measuring. */
typedef struct {
  const graph *graph;
  const distance_table *table;
  meter *meter;
  shortest_paths sides[2];
  cached_distance *notes; /* recent answers */
  uint32_t note_mask;
} distance_oracle;

/* `table` may be NULL. */
bool distance_oracle_init(distance_oracle *oracle, arena *memory, const graph *g,
                          const distance_table *table, meter *meter);

/* Reserves the table if it is small and its entries fit. Vertex 0 must reach all. */
void distance_table_init(distance_table *table, arena *memory, distance_oracle *oracle);
/* Fills rows until the meter says stop. */
void distance_table_fill(distance_table *table, distance_oracle *oracle);

/* The table's row for u, or NULL. */
static inline const uint32_t *distance_row(const distance_oracle *oracle, uint32_t u) {
  bool ready =
      oracle->table != NULL && atomic_load_explicit(&oracle->table->ready, memory_order_acquire);
  return ready ? oracle->table->cells + (size_t)u * oracle->table->stride : NULL;
}

/* The largest distance. The table must be ready. */
uint32_t distance_table_diameter(const distance_oracle *oracle);

int64_t distance_by_search(distance_oracle *oracle, uint32_t u, uint32_t v, int64_t limit);

/* The distance if it is at most `limit`, and otherwise some larger number. */
static inline int64_t distance_within(distance_oracle *oracle, uint32_t u, uint32_t v,
                                      int64_t limit) {
  const uint32_t *row = distance_row(oracle, u);
  return row != NULL ? row[v] : distance_by_search(oracle, u, v, limit);
}

static inline int64_t distance_between(distance_oracle *oracle, uint32_t u, uint32_t v) {
  return distance_within(oracle, u, v, UNREACHABLE - 1);
}

/* Stores the distances from u to all vertices. */
void distances_from(distance_oracle *oracle, uint32_t u, int64_t *distance);

#endif
