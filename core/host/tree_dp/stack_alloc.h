/* Memory for many small records, given back last in, first out. */
#ifndef CORE_HOST_TREE_DP_STACK_ALLOC_H
#define CORE_HOST_TREE_DP_STACK_ALLOC_H

#include "core/base/arena.h"

typedef struct stack_alloc_chunk stack_alloc_chunk;

/* To release everything taken since, assign an earlier value back to `top`. */
typedef struct {
  stack_alloc_chunk *chunk;
  char *next, *end;
} stack_alloc_top;

typedef struct {
  arena *memory;
  size_t room; /* bytes that it may still take from the arena */
  stack_alloc_chunk *first;
  stack_alloc_top top;
} stack_alloc;

/* The slow path of stack_alloc_take: goes on to the next chunk, or makes one. */
void *stack_alloc_extend(stack_alloc *stack, size_t bytes);

/* Not zeroed. NULL marks the arena as failed. */
static inline void *stack_alloc_take(stack_alloc *stack, size_t bytes) {
  bytes = (bytes + sizeof(int64_t) - 1) & ~(sizeof(int64_t) - 1);
  if (stack->top.chunk == NULL || bytes > (size_t)(stack->top.end - stack->top.next)) {
    return stack_alloc_extend(stack, bytes);
  }
  stack->top.next += bytes;
  return stack->top.next - bytes;
}

#define STACK_NEW(stack, type, count)                                                              \
  ((type *)stack_alloc_take(stack, (size_t)(count) * sizeof(type)))

void *stack_alloc_copy(stack_alloc *stack, const void *items, size_t bytes);

static inline void stack_alloc_clear(stack_alloc *stack) { stack->top = (stack_alloc_top){0}; }

#endif
