#include "core/line/layout.h"

#include <string.h>

bool layout_init(layout *l, arena *memory, uint32_t n) {
  *l = (layout){.order = ARENA_NEW(memory, uint32_t, n), .place = ARENA_NEW(memory, int64_t, n)};
  return l->order != NULL && l->place != NULL;
}

void layout_copy(layout *to, const layout *from, uint32_t n) {
  layout copy = *from;
  copy.order = memcpy(to->order, from->order, n * sizeof *to->order);
  copy.place = memcpy(to->place, from->place, n * sizeof *to->place);
  *to = copy;
}

bool layout_is_ordered(const layout *l, const graph *g) {
  bool ordered = l->place[l->order[0]] == 0;
  for (uint32_t i = 1; i < g->n && ordered; i++) {
    ordered =
        l->order[i] < g->n && l->place[l->order[i]] >= l->place[l->order[i - 1]] + g->shortest;
  }
  return ordered && (l->around == 0 || l->place[l->order[g->n - 1]] + g->shortest <= l->around);
}

void layout_rate(layout *l, const graph *g, uint32_t begin, uint32_t end) {
  int64_t apart = 0;
  int64_t length = 1;
  l->worst[0] = l->worst[1] = begin;
  for (uint32_t u = begin; u < end; u++) {
    FOR_ARCS(a, g, u) {
      int64_t gap = layout_apart(l, u, a->to);
      if ((lowdist_wide)gap * length > (lowdist_wide)apart * a->length) {
        apart = gap;
        length = a->length;
        l->worst[0] = u;
        l->worst[1] = a->to;
      }
    }
  }
  l->distortion = (lowdist_ratio){MAX(apart, length), length};
}

bool layout_push(layout *l, distance_oracle *oracle, bool closed) {
  const graph *g = oracle->graph;
  int64_t position = 0;
  l->place[l->order[0]] = 0;
  for (uint32_t i = 1; i < g->n; i++) {
    position += distance_between(oracle, l->order[i - 1], l->order[i]);
    l->place[l->order[i]] = position;
    if (position >= UNREACHABLE / 4 || budget_stopped(oracle->meter->budget)) {
      return false;
    }
  }
  l->around = closed ? position + distance_between(oracle, l->order[g->n - 1], l->order[0]) : 0;
  layout_rate(l, g, 0, g->n);
  meter_spend(oracle->meter, g->n + graph_arc_count(g));
  return true;
}
