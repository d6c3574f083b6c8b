#include "core/measure/wave.h"

#include "core/base/basics.h"

bool wave_init(wave *w, arena *memory, const lowdist_graph *input, meter *meter) {
  *w = (wave){.memory = memory, .meter = meter, .edges = input->edges};
  w->first_end = ARENA_NEW(memory, uint32_t, input->vertex_count);
  w->next_end = ARENA_NEW(memory, uint32_t, 2 * input->edge_count + 1);
  w->distance = ARENA_NEW(memory, int64_t, input->vertex_count);
  w->round_of = ARENA_NEW(memory, uint32_t, input->vertex_count);
  if (memory->failed) {
    return false;
  }
  for (uint32_t end = 1; end <= 2 * input->edge_count; end++) {
    uint32_t owner = end % 2 == 1 ? wave_edge(w, end)->u : wave_edge(w, end)->v;
    w->next_end[end] = w->first_end[owner];
    w->first_end[owner] = end;
  }
  return true;
}

static int64_t known_distance(const wave *w, uint32_t v) {
  return w->round_of[v] == w->round ? w->distance[v] : UNREACHABLE;
}

/* The heap counts from 1. */
static void offer(wave *w, uint32_t v, int64_t distance) {
  if (distance >= known_distance(w, v)) {
    return;
  }
  if (!ARENA_RESERVE(w->memory, w->heap, w->capacity, w->count + 2)) {
    w->broken = true;
    return;
  }
  w->round_of[v] = w->round;
  w->distance[v] = distance;
  w->heap[++w->count] = (crest){distance, v};
  for (size_t i = w->count; i > 1 && w->heap[i / 2].distance > distance; i /= 2) {
    SWAP(crest, w->heap[i], w->heap[i / 2]);
  }
}

void wave_start(wave *w, uint32_t source) {
  w->round++;
  w->count = 0;
  offer(w, source, 0);
}

bool wave_settle(wave *w, crest *nearest) {
  while (w->count > 0 && !w->broken) {
    *nearest = w->heap[1];
    w->heap[1] = w->heap[w->count--];
    for (size_t i = 2; i <= w->count; i *= 2) {
      i += i < w->count && w->heap[i + 1].distance < w->heap[i].distance;
      if (w->heap[i / 2].distance <= w->heap[i].distance) {
        break;
      }
      SWAP(crest, w->heap[i], w->heap[i / 2]);
    }
    if (nearest->distance == w->distance[nearest->vertex]) {
      return true;
    }
  }
  return false;
}

void wave_spread(wave *w, crest from, const bool *closed) {
  uint64_t ticks = 8;
  FOR_ENDS(end, w, from.vertex) {
    uint32_t v = wave_across(w, end);
    if (closed == NULL || !closed[v]) {
      offer(w, v, from.distance + wave_edge(w, end)->length);
    }
    ticks += 2;
  }
  w->broken |= !meter_spend(w->meter, ticks);
}

int64_t wave_reach(wave *w, uint32_t target, int64_t enough) {
  crest next;
  while (w->count > 0 && known_distance(w, target) > MAX(enough, w->heap[1].distance) &&
         wave_settle(w, &next)) {
    wave_spread(w, next, NULL);
  }
  return known_distance(w, target);
}
