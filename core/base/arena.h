/* Memory that counts against a budget and is freed all at once. One thread uses an arena. */
#ifndef CORE_BASE_ARENA_H
#define CORE_BASE_ARENA_H

#include "core/base/budget.h"

typedef struct arena_block arena_block;

typedef struct {
  budget *budget; /* NULL counts nothing */
  arena_block *blocks;
  bool failed; /* some request was refused: check once after several */
} arena;

static inline arena arena_on(budget *budget) { return (arena){.budget = budget}; }

/* Zeroed memory, or NULL if the budget or the system refuses. A refusal does not end the solve. */
void *arena_alloc(arena *arena, size_t count, size_t size);
/* Like realloc, and new bytes are not zeroed. On NULL the old block stays valid. */
void *arena_resize(arena *arena, void *memory, size_t count, size_t size);
/* Frees one block early. Takes NULL. */
void arena_release(arena *arena, void *memory);
/* Frees everything. The arena can be used again. */
void arena_free(arena *arena);

#define ARENA_NEW(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))

/* Grows the array that `array` points to, by doubling, to at least `needed` items. */
bool arena_grow(arena *arena, void *array, size_t *capacity, size_t needed, size_t size);

#define ARENA_RESERVE(arena, array, capacity, needed)                                              \
  ((needed) <= (capacity) || arena_grow(arena, &(array), &(capacity), needed, sizeof *(array)))

#endif
