#include "core/base/distance_oracle.h"

#include "core/base/random.h"
#include "core/base/vector.h"

#include <string.h>

#define TABLE_MAX_VERTICES 6000
/* Two entries must add up without overflow. */
#define TABLE_FAR (INT32_MAX / 2)
#define MAX_NOTES 65536
/* This many rows stay in the cache while Floyd and Warshall's method passes over the others. */
#define PIVOT_BLOCK 16

struct cached_distance {
  uint64_t pair;
  int64_t distance;
};

bool distance_oracle_init(distance_oracle *oracle, arena *memory, const graph *g,
                          const distance_table *table, meter *meter) {
  *oracle = (distance_oracle){.graph = g, .table = table, .meter = meter};
  uint32_t notes = 16;
  while (notes < MAX_NOTES && notes < g->n) {
    notes *= 2;
  }
  oracle->note_mask = notes - 1;
  oracle->notes = ARENA_NEW(memory, cached_distance, notes);
  return oracle->notes != NULL && shortest_paths_init(&oracle->sides[0], memory, g) &&
         shortest_paths_init(&oracle->sides[1], memory, g);
}

static uint64_t cost_after_next(const shortest_paths *s) {
  return s->ticks + graph_degree(s->graph, s->pending);
}

/* A path shorter than the two radii together has an edge between vertices that the two sides have
 * left behind, and the later of them has seen the other's label. */
static int64_t meet(shortest_paths *sides, uint32_t u, uint32_t v, int64_t limit) {
  shortest_paths_start(&sides[0], u);
  shortest_paths_start(&sides[1], v);
  shortest_paths_next(&sides[0]);
  shortest_paths_next(&sides[1]);
  const int64_t *from_u = sides[0].distance;
  const int64_t *from_v = sides[1].distance;
  int64_t best = UNREACHABLE;
  while (from_u[sides[0].pending] + from_v[sides[1].pending] < MIN(best, limit + 1)) {
    shortest_paths *side = &sides[cost_after_next(&sides[1]) < cost_after_next(&sides[0])];
    uint32_t left = side->pending;
    uint32_t next = shortest_paths_next(side);
    best = MIN(best, MIN(from_u[v], from_v[u]));
    best = MIN(best, from_u[left] + from_v[left]);
    if (next == NO_VERTEX) {
      break;
    }
    best = MIN(best, from_u[next] + from_v[next]);
  }
  return best <= limit ? best : UNREACHABLE;
}

int64_t distance_by_search(distance_oracle *oracle, uint32_t u, uint32_t v, int64_t limit) {
  if (u == v) {
    return 0;
  }
  uint64_t pair = (uint64_t)MIN(u, v) << 32 | MAX(u, v);
  cached_distance *note = &oracle->notes[scramble(pair) & oracle->note_mask];
  if (note->pair == pair) {
    return note->distance;
  }
  int64_t distance = meet(oracle->sides, u, v, limit);
  meter_spend(oracle->meter, 8 + oracle->sides[0].ticks + oracle->sides[1].ticks);
  if (distance != UNREACHABLE) {
    *note = (cached_distance){pair, distance};
  }
  return distance;
}

static const int64_t *search_all(distance_oracle *oracle, uint32_t u) {
  shortest_paths_start(&oracle->sides[0], u);
  shortest_paths_finish(&oracle->sides[0]);
  meter_spend(oracle->meter, oracle->sides[0].ticks);
  return oracle->sides[0].distance;
}

void distances_from(distance_oracle *oracle, uint32_t u, int64_t *distance) {
  const uint32_t *row = distance_row(oracle, u);
  if (row == NULL) {
    memcpy(distance, search_all(oracle, u), oracle->graph->n * sizeof *distance);
    return;
  }
  for (uint32_t v = 0; v < oracle->graph->n; v++) {
    distance[v] = row[v];
  }
  meter_spend(oracle->meter, oracle->graph->n / 4);
}

void distance_table_init(distance_table *table, arena *memory, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  *table = (distance_table){.stride = whole_vectors(g->n)};
  size_t cells = (size_t)table->stride * g->n;
  if (g->n > TABLE_MAX_VERTICES || 4 * cells > budget_bytes_left(memory->budget) / 2) {
    return;
  }
  const int64_t *distance = search_all(oracle, 0);
  /* No distance is more than twice the largest from vertex 0. In a complete graph none is more than
   * an edge, which always fits. */
  bool complete = graph_arc_count(g) == g->n * (g->n - 1);
  int64_t largest_entry = graph_is_dense(g) ? TABLE_FAR : UINT32_MAX;
  for (uint32_t v = 0; v < g->n && !complete; v++) {
    if (2 * distance[v] > largest_entry) {
      return;
    }
  }
  table->cells = ARENA_NEW(memory, uint32_t, cells);
}

/* Lowers a row by the ways through `count` pivots, whose rows follow one another. */
VECTORISED static void relax_row(int32_t *row, const int32_t *cells, uint32_t first, uint32_t count,
                                 size_t stride) {
  int32_t to_pivot[PIVOT_BLOCK];
  memcpy(to_pivot, row + first, count * sizeof *row);
  for (size_t i = 0; i < stride; i += LANES) {
    ints least = *(ints *)(row + i);
    const int32_t *onward = cells + first * stride + i;
#pragma GCC unroll 4
    for (uint32_t pivot = 0; pivot < count; pivot++, onward += stride) {
      least = VECTOR_MIN(least, *(const ints *)onward + to_pivot[pivot]);
    }
    *(ints *)(row + i) = least;
  }
}

static void copy_lengths(distance_table *table, const graph *g) {
  for (uint32_t u = 0; u < g->n; u++) {
    uint32_t *row = table->cells + (size_t)u * table->stride;
    for (uint32_t v = 0; v < g->n; v++) {
      row[v] = u == v ? 0 : TABLE_FAR;
    }
    FOR_ARCS(a, g, u) {
      row[a->to] = a->length;
    }
  }
}

static void relax_block(distance_table *table, const graph *g) {
  int32_t *cells = (int32_t *)table->cells;
  size_t stride = table->stride;
  uint32_t begin = table->rows_done;
  uint32_t end = MIN(g->n, begin + PIVOT_BLOCK);
  for (uint32_t pivot = begin; pivot < end; pivot++) {
    for (uint32_t u = begin; u < end; u++) {
      relax_row(cells + u * stride, cells, pivot, 1, stride);
    }
  }
  for (uint32_t u = 0; u < g->n; u++) {
    if (u < begin || u >= end) {
      relax_row(cells + u * stride, cells, begin, end - begin, stride);
    }
  }
  table->rows_done = end;
}

void distance_table_fill(distance_table *table, distance_oracle *oracle) {
  const graph *g = oracle->graph;
  while (table->rows_done < g->n && meter_spend(oracle->meter, 1)) {
    if (graph_is_dense(g)) {
      if (table->rows_done == 0) {
        copy_lengths(table, g);
      }
      relax_block(table, g);
      meter_spend(oracle->meter, (uint64_t)PIVOT_BLOCK * g->n * table->stride / 32);
    } else {
      uint32_t u = table->rows_done++;
      const int64_t *distance = search_all(oracle, u);
      for (uint32_t v = 0; v < g->n; v++) {
        table->cells[(size_t)u * table->stride + v] = (uint32_t)distance[v];
      }
    }
  }
  atomic_store(&table->ready, table->rows_done == g->n);
}

uint32_t distance_table_diameter(const distance_oracle *oracle) {
  uint32_t diameter = 0;
  for (uint32_t v = 0; v < oracle->graph->n; v++) {
    const uint32_t *row = distance_row(oracle, v);
    for (uint32_t u = 0; u < v; u++) {
      diameter = MAX(diameter, row[u]);
    }
  }
  return diameter;
}
