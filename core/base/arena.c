#include "core/base/arena.h"

#include "core/base/basics.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define HUGE_PAGE ((size_t)2 << 20)

struct arena_block {
  alignas(max_align_t) arena_block *next;
  arena_block *previous;
  size_t bytes;
};

static void refund(const arena *arena, size_t bytes) {
  if (arena->budget != NULL) {
    atomic_fetch_sub(&arena->budget->bytes, bytes);
  }
}

/* Returns the bytes charged for a block, header included, or 0 if they are refused. */
static size_t charge(const arena *arena, size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4) {
    return 0;
  }
  bytes += sizeof(arena_block);
  if (arena->budget != NULL) {
    size_t limit = arena->budget->settings.memory_limit;
    if (atomic_fetch_add(&arena->budget->bytes, bytes) + bytes > limit && limit != 0) {
      refund(arena, bytes);
      return 0;
    }
  }
  return bytes;
}

static void *attach(arena *arena, arena_block *block, size_t bytes) {
  *block = (arena_block){.next = arena->blocks, .bytes = bytes};
  if (arena->blocks != NULL) {
    arena->blocks->previous = block;
  }
  arena->blocks = block;
  return block + 1;
}

static void detach(arena *arena, const arena_block *block) {
  *(block->previous != NULL ? &block->previous->next : &arena->blocks) = block->next;
  if (block->next != NULL) {
    block->next->previous = block->previous;
  }
}

static void *refuse(arena *arena, size_t charged) {
  refund(arena, charged);
  arena->failed = true;
  return NULL;
}

/* Arrays of all vertices are read at random, where small pages cost more than the reads. */
static void ask_for_huge_pages(char *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  size_t lead = -(uintptr_t)memory % HUGE_PAGE;
  if (memory != NULL && bytes >= lead + HUGE_PAGE) {
    madvise(memory + lead, (bytes - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
  }
#else
  (void)memory;
  (void)bytes;
#endif
}

void *arena_alloc(arena *arena, size_t count, size_t size) {
  size_t bytes = charge(arena, count, size);
  arena_block *block = bytes != 0 ? calloc(1, bytes) : NULL;
  ask_for_huge_pages((char *)block, bytes);
  return block != NULL ? attach(arena, block, bytes) : refuse(arena, bytes);
}

void *arena_resize(arena *arena, void *memory, size_t count, size_t size) {
  if (memory == NULL) {
    return arena_alloc(arena, count, size);
  }
  size_t bytes = charge(arena, count, size);
  if (bytes == 0) {
    return refuse(arena, 0);
  }
  arena_block *old = (arena_block *)memory - 1;
  size_t old_bytes = old->bytes;
  detach(arena, old);
  arena_block *block = realloc(old, bytes);
  if (block == NULL) {
    attach(arena, old, old_bytes);
    return refuse(arena, bytes);
  }
  refund(arena, old_bytes);
  return attach(arena, block, bytes);
}

void arena_release(arena *arena, void *memory) {
  if (memory != NULL) {
    arena_block *block = (arena_block *)memory - 1;
    detach(arena, block);
    refund(arena, block->bytes);
    free(block);
  }
}

void arena_free(arena *arena) {
  arena_block *block = arena->blocks;
  while (block != NULL) {
    arena_block *next = block->next;
    refund(arena, block->bytes);
    free(block);
    block = next;
  }
  *arena = arena_on(arena->budget);
}

bool arena_grow(arena *arena, void *array, size_t *capacity, size_t needed, size_t size) {
  size_t larger = MAX(needed, MAX(*capacity * 2, (size_t)16));
  void *memory = NULL;
  memcpy(&memory, array, sizeof memory);
  memory = arena_resize(arena, memory, larger, size);
  if (memory == NULL) {
    return false;
  }
  memcpy(array, &memory, sizeof memory);
  *capacity = larger;
  return true;
}
