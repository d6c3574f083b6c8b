/* A row starts with n distances. With balls there follow, in 32 bits each, the n vertices nearest
 * first and the sizes of the balls of radius 0 to n - 1. Last comes the bitset of the nearest k
 * vertices, for every k that is a multiple of the number of words in a bitset.
 *
 * Any ball is one of those bitsets plus fewer vertices than it has words. So it costs a few
 * operations a word, and a row stays linear in size. */
#include "core/host/rows.h"

#include <assert.h>
#include <string.h>

#define MAX_BYTES ((size_t)256 << 20)

static size_t row_items(const host_rows *rows) {
  size_t n = rows->graph->n;
  return rows->with_balls ? 3 * n + words_for(rows->graph->n) : n;
}

bool host_rows_init(host_rows *rows, budget *budget, const graph *g, bool with_balls) {
  *rows = (host_rows){.graph = g, .with_balls = with_balls, .memory = arena_on(budget)};
  rows->room = MIN(MAX_BYTES, budget_bytes_left(budget) / 8) / (row_items(rows) * sizeof(int64_t));
  rows->rows = arena_alloc(&rows->memory, g->n, sizeof *rows->rows);
  if (rows->rows != NULL && pthread_mutex_init(&rows->lock, NULL) != 0) {
    rows->rows = NULL;
  }
  return rows->rows != NULL;
}

void host_rows_free(host_rows *rows) {
  if (rows->rows != NULL) {
    pthread_mutex_destroy(&rows->lock);
  }
  arena_free(&rows->memory);
}

bool row_reader_init(row_reader *reader, arena *memory, host_rows *rows) {
  uint32_t n = rows->graph->n;
  *reader = (row_reader){.shared = rows, .n = n, .words = words_for(n), .spare_source = NO_VERTEX};
  reader->spare = ARENA_NEW(memory, int64_t, row_items(rows));
  return reader->spare != NULL && shortest_paths_init(&reader->paths, memory, rows->graph);
}

static void write_balls(const row_reader *reader, int64_t *row, const uint32_t *nearest) {
  size_t n = reader->n;
  size_t words = reader->words;
  uint32_t *within = (uint32_t *)(row + n) + n;
  for (uint32_t radius = 0, count = 0; radius < n && count < n; radius++) {
    while (count < n && row[nearest[count]] <= radius) {
      count++;
    }
    within[radius] = count;
  }
  uint64_t *set = (uint64_t *)(row + 2 * n);
  memset(set, 0, words * sizeof *set);
  for (size_t count = words; count <= n; count += words) {
    set = memcpy(set + words, set, words * sizeof *set);
    for (size_t i = count - words; i < count; i++) {
      set[nearest[i] / WORD_BITS] |= bit_of(nearest[i]);
    }
  }
}

static int64_t *take_room(host_rows *rows) {
  pthread_mutex_lock(&rows->lock);
  int64_t *row = rows->room > 0 ? ARENA_NEW(&rows->memory, int64_t, row_items(rows)) : NULL;
  rows->room = row != NULL ? rows->room - 1 : 0;
  pthread_mutex_unlock(&rows->lock);
  return row;
}

const int64_t *row_compute(row_reader *reader, uint32_t source, meter *meter) {
  if (source == reader->spare_source) {
    return reader->spare;
  }
  host_rows *rows = reader->shared;
  int64_t *kept = take_room(rows);
  int64_t *row = kept != NULL ? kept : reader->spare;
  uint32_t *nearest = (uint32_t *)(row + reader->n);
  shortest_paths_start(&reader->paths, source);
  for (uint32_t v, count = 0; (v = shortest_paths_next(&reader->paths)) != NO_VERTEX;) {
    if (rows->with_balls) {
      nearest[count++] = v;
    }
  }
  memcpy(row, reader->paths.distance, reader->n * sizeof *row);
  if (rows->with_balls) {
    write_balls(reader, row, nearest);
  }
  meter_spend(meter, reader->paths.ticks + row_items(rows));
  if (kept != NULL) {
    atomic_store_explicit(&rows->rows[source], kept, memory_order_release);
  } else {
    reader->spare_source = source;
  }
  return row;
}

static uint32_t ball_size(const int64_t *row, uint32_t n, int64_t radius) {
  const uint32_t *nearest = (const uint32_t *)(row + n);
  if (radius >= row[nearest[n - 1]]) {
    return n;
  }
  if (radius < n) {
    return nearest[n + radius];
  }
  uint32_t inside = 0;
  for (uint32_t left = n; left > 1; left -= left / 2) {
    inside += row[nearest[inside + left / 2]] <= radius ? left / 2 : 0;
  }
  return inside + 1;
}

void row_ring(const row_reader *reader, const int64_t *row, int64_t least, int64_t most,
              uint64_t *ring) {
  assert(reader->shared->with_balls && least > 0);
  uint32_t words = reader->words;
  const uint32_t *nearest = (const uint32_t *)(row + reader->n);
  const uint64_t *sets = (const uint64_t *)(row + 2 * (size_t)reader->n);
  /* The ring is the outer ball less the inner one. As one holds the other, that is their XOR. */
  uint32_t sizes[2] = {ball_size(row, reader->n, least - 1)};
  sizes[1] = most < least ? sizes[0] : ball_size(row, reader->n, most);
  if (words == 1) {
    *ring = sets[sizes[0]] ^ sets[sizes[1]];
    return;
  }
  uint32_t stored[2] = {sizes[0] / words * words, sizes[1] / words * words};
  for (uint32_t i = 0; i < words; i++) {
    ring[i] = sets[stored[0] + i] ^ sets[stored[1] + i];
  }
  for (int edge = 0; edge < 2; edge++) {
    for (uint32_t i = stored[edge]; i < sizes[edge]; i++) {
      ring[nearest[i] / WORD_BITS] ^= bit_of(nearest[i]);
    }
  }
}
