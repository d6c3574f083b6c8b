#include "core/portfolio/embedding_copy.h"

#include <string.h>

embedding_copy embedding_copy_new(arena *memory, uint32_t vertex_count) {
  return (embedding_copy){.vertex_count = vertex_count,
                          .places = ARENA_NEW(memory, int64_t, vertex_count)};
}

bool embedding_copy_set(embedding_copy *copy, arena *memory, const lowdist_embedding *embedding) {
  size_t edge_count = embedding->host.edge_count;
  if (!ARENA_RESERVE(memory, copy->edges, copy->edge_capacity, edge_count)) {
    return false;
  }
  if (edge_count > 0) {
    memcpy(copy->edges, embedding->host.edges, edge_count * sizeof *copy->edges);
  }
  memcpy(copy->places, embedding->places, copy->vertex_count * sizeof *copy->places);
  copy->embedding = *embedding;
  copy->embedding.places = copy->places;
  copy->embedding.host.edges = copy->edges;
  return true;
}
