#include "core/host/tree_dp/stack_alloc.h"

#include "core/base/basics.h"

#include <string.h>

#define FIRST_CHUNK_BYTES ((size_t)16 << 10)
#define LARGEST_CHUNK_BYTES ((size_t)1 << 20)

struct stack_alloc_chunk {
  stack_alloc_chunk *next;
  size_t bytes;
};

void *stack_alloc_extend(stack_alloc *stack, size_t bytes) {
  stack_alloc_chunk *last = stack->top.chunk;
  stack_alloc_chunk **link = last != NULL ? &last->next : &stack->first;
  if (*link == NULL || (*link)->bytes < bytes) {
    size_t usual = last != NULL ? MIN(2 * last->bytes, LARGEST_CHUNK_BYTES) : FIRST_CHUNK_BYTES;
    size_t size = MAX(usual, bytes);
    stack_alloc_chunk *fresh =
        size <= stack->room ? arena_alloc(stack->memory, 1, sizeof *fresh + size) : NULL;
    if (fresh == NULL) {
      stack->memory->failed = true;
      return NULL;
    }
    stack->room -= size;
    *fresh = (stack_alloc_chunk){*link, size};
    *link = fresh;
  }
  char *start = (char *)(*link + 1);
  stack->top = (stack_alloc_top){*link, start + bytes, start + (*link)->bytes};
  return start;
}

void *stack_alloc_copy(stack_alloc *stack, const void *items, size_t bytes) {
  void *copy = stack_alloc_take(stack, bytes);
  return copy != NULL && bytes > 0 ? memcpy(copy, items, bytes) : copy;
}
