/* Memory for many small records, given back last in, first out. */
#ifndef CORE_HOST_TREE_DP_STACK_ALLOC_H
#define CORE_HOST_TREE_DP_STACK_ALLOC_H

#include "core/base/arena.h"

typedef struct pile_chunk pile_chunk;

/* To release everything taken since, assign an earlier value back to `top`. */
typedef struct {
  pile_chunk *chunk;
  char *next, *end;
} pile_top;

typedef struct {
  arena *memory;
  size_t room; /* bytes that it may still take from the arena */
  pile_chunk *first;
  pile_top top;
} pile;

void *pile_extend(pile *p, size_t bytes);

/* Not zeroed. NULL marks the arena as failed. */
static inline void *pile_take(pile *p, size_t bytes) {
  bytes = (bytes + sizeof(int64_t) - 1) & ~(sizeof(int64_t) - 1);
  if (p->top.chunk == NULL || bytes > (size_t)(p->top.end - p->top.next)) {
    return pile_extend(p, bytes);
  }
  p->top.next += bytes;
  return p->top.next - bytes;
}

#define PILE_NEW(pile, type, count) ((type *)pile_take(pile, (size_t)(count) * sizeof(type)))

void *pile_copy(pile *p, const void *items, size_t bytes);

static inline void pile_clear(pile *p) { p->top = (pile_top){0}; }

#endif
