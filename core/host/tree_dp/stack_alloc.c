#include "core/host/tree_dp/stack_alloc.h"

#include "core/base/basics.h"

#include <string.h>

#define FIRST_CHUNK_BYTES ((size_t)16 << 10)
#define LARGEST_CHUNK_BYTES ((size_t)1 << 20)

struct pile_chunk {
  pile_chunk *next;
  size_t bytes;
};

void *pile_extend(pile *p, size_t bytes) {
  pile_chunk *last = p->top.chunk;
  pile_chunk **link = last != NULL ? &last->next : &p->first;
  if (*link == NULL || (*link)->bytes < bytes) {
    size_t usual = last != NULL ? MIN(2 * last->bytes, LARGEST_CHUNK_BYTES) : FIRST_CHUNK_BYTES;
    size_t size = MAX(usual, bytes);
    pile_chunk *fresh = size <= p->room ? arena_alloc(p->memory, 1, sizeof *fresh + size) : NULL;
    if (fresh == NULL) {
      p->memory->failed = true;
      return NULL;
    }
    p->room -= size;
    *fresh = (pile_chunk){*link, size};
    *link = fresh;
  }
  char *start = (char *)(*link + 1);
  p->top = (pile_top){*link, start + bytes, start + (*link)->bytes};
  return start;
}

void *pile_copy(pile *p, const void *items, size_t bytes) {
  void *copy = pile_take(p, bytes);
  return copy != NULL && bytes > 0 ? memcpy(copy, items, bytes) : copy;
}
