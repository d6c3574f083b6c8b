#include "core/host/tree_dp/memo.h"

#include "core/base/random.h"

#include <string.h>

#define FIRST_BUCKETS 256

typedef struct failure failure;

struct failure {
  const failure *next;
  size_t type_count;
  int64_t rows[]; /* lo, hi, then the types */
};

struct dp_entry {
  dp_entry *next;
  const failure *failures;
  const dp_solution *solutions;
  uint64_t hash;
  uint32_t shape, cut_count;
  uint32_t cuts[];
};

void dp_memo_clear(dp_memo *memo) {
  arena_release(memo->stack.memory, memo->buckets);
  stack_alloc_clear(&memo->stack);
  *memo = (dp_memo){.stack = memo->stack};
}

static uint64_t hash_of(const dp_state *state, uint32_t shape) {
  uint64_t hash = shape;
  for (uint32_t i = 0; i < state->cut_count; i++) {
    hash = hash * UINT64_C(0x9e3779b97f4a7c15) + state->cuts[i];
  }
  return scramble(hash);
}

static dp_entry *entry_for(const dp_memo *memo, const dp_state *state, uint32_t shape) {
  uint64_t hash = hash_of(state, shape);
  dp_entry *e = memo->bucket_count > 0 ? memo->buckets[hash & (memo->bucket_count - 1)] : NULL;
  while (e != NULL && (e->hash != hash || e->shape != shape || e->cut_count != state->cut_count ||
                       memcmp(e->cuts, state->cuts, e->cut_count * sizeof *e->cuts) != 0)) {
    e = e->next;
  }
  return e;
}

/* Whether every solution of the state would solve the failed one: its ranges of depth lie within
 * the failure's, and it implies each of the failure's types. */
static bool refutes(const failure *f, const dp_state *state) {
  size_t width = state->pin_count;
  bool tighter = true;
  for (size_t x = 0; tighter && x < width; x++) {
    tighter = state->lo[x] >= f->rows[x] && state->hi[x] <= f->rows[width + x];
  }
  for (size_t i = 0; tighter && i < f->type_count; i++) {
    tighter = dp_state_implies(state, f->rows + (2 + i) * width);
  }
  return tighter;
}

dp_answer dp_memo_find(const dp_memo *memo, const dp_state *state, uint32_t shape, meter *meter,
                       const dp_solution **solution) {
  const dp_entry *e = entry_for(memo, state, shape);
  meter->ticks += 20 + state->cut_count;
  for (*solution = e != NULL ? e->solutions : NULL; *solution != NULL;
       *solution = (*solution)->next) {
    meter->ticks += 4 + state->pin_count;
    if (dp_state_accepts(state, *solution)) {
      return DP_SOLVED;
    }
  }
  for (const failure *f = e != NULL ? e->failures : NULL; f != NULL; f = f->next) {
    meter->ticks += 4 + state->pin_count;
    if (refutes(f, state)) {
      return DP_FAILED;
    }
  }
  return DP_UNKNOWN;
}

static void file_entry(dp_entry **buckets, size_t count, dp_entry *e) {
  e->next = buckets[e->hash & (count - 1)];
  buckets[e->hash & (count - 1)] = e;
}

static bool grow(dp_memo *memo) {
  size_t count = memo->bucket_count > 0 ? 4 * memo->bucket_count : FIRST_BUCKETS;
  dp_entry **buckets = ARENA_NEW(memo->stack.memory, dp_entry *, count);
  if (buckets == NULL) {
    return false;
  }
  for (size_t i = 0; i < memo->bucket_count; i++) {
    for (dp_entry *e = memo->buckets[i], *next = NULL; e != NULL; e = next) {
      next = e->next;
      file_entry(buckets, count, e);
    }
  }
  arena_release(memo->stack.memory, memo->buckets);
  memo->buckets = buckets;
  memo->bucket_count = count;
  return true;
}

static dp_entry *add_entry(dp_memo *memo, const dp_state *state, uint32_t shape) {
  size_t cut_bytes = state->cut_count * sizeof *state->cuts;
  dp_entry *e = stack_alloc_take(&memo->stack, sizeof *e + cut_bytes);
  if (e == NULL || (memo->entry_count == memo->bucket_count && !grow(memo))) {
    return NULL;
  }
  *e = (dp_entry){.hash = hash_of(state, shape), .shape = shape, .cut_count = state->cut_count};
  memcpy(e->cuts, state->cuts, cut_bytes);
  file_entry(memo->buckets, memo->bucket_count, e);
  memo->entry_count++;
  return e;
}

void dp_memo_store(dp_memo *memo, const dp_state *state, uint32_t shape, dp_solution *solution) {
  dp_entry *e = entry_for(memo, state, shape);
  if (e == NULL) {
    e = add_entry(memo, state, shape);
  }
  if (e != NULL && solution != NULL) {
    solution->next = e->solutions;
    e->solutions = solution;
    return;
  }
  size_t width = state->pin_count;
  size_t row = width * sizeof(int64_t);
  failure *f = stack_alloc_take(&memo->stack, sizeof *f + (2 + state->type_count) * row);
  if (e != NULL && f != NULL) {
    *f = (failure){e->failures, state->type_count};
    memcpy(f->rows, state->lo, row);
    memcpy(f->rows + width, state->hi, row);
    memcpy(f->rows + 2 * width, state->types, state->type_count * row);
    e->failures = f;
  }
}
