/* An embedding in memory of its own, with the host that it may carry. */
#ifndef CORE_PORTFOLIO_EMBEDDING_COPY_H
#define CORE_PORTFOLIO_EMBEDDING_COPY_H

#include "core/base/arena.h"

typedef struct {
  lowdist_embedding embedding; /* places is NULL until the first is copied in */
  uint32_t vertex_count;
  int64_t *places;
  lowdist_edge *edges;
  size_t edge_capacity;
} embedding_copy;

/* Takes room for the places. Check memory->failed. */
embedding_copy embedding_copy_new(arena *memory, uint32_t vertex_count);
/* False, with the copy as it was, if there is no memory for the host. */
bool embedding_copy_set(embedding_copy *copy, arena *memory, const lowdist_embedding *embedding);

#endif
