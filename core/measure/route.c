#include "core/measure/route.h"

#include "core/base/basics.h"

typedef struct {
  uint32_t end;
  uint32_t length;
} road;

typedef struct {
  int64_t distance;
  uint32_t vertex;
} visit;

typedef struct {
  int64_t distance[2];
  uint64_t trip; /* the distances belong to this query */
} label;

typedef struct {
  visit *heap;
  size_t count, capacity;
  uint64_t effort;
} side;

struct router {
  arena *memory;
  meter *meter;
  uint32_t *roads_end; /* those of v start where those of v - 1 end */
  road *roads;
  label *labels;
  side sides[2];
  uint64_t trip;
  visit *trail; /* a route through earlier stops of a tour, with the way from its start */
  uint32_t *trail_slot, trail_size, vertex_count;
};

router *router_new(arena *memory, const lowdist_graph *input, meter *meter) {
  router *r = ARENA_NEW(memory, router, 1);
  uint32_t *cursor = ARENA_NEW(memory, uint32_t, (size_t)input->vertex_count + 2);
  road *roads = ARENA_NEW(memory, road, 2 * input->edge_count);
  label *labels = ARENA_NEW(memory, label, input->vertex_count);
  if (r == NULL || cursor == NULL || roads == NULL || labels == NULL) {
    return NULL;
  }
  *r = (router){memory, meter, cursor + 1, roads, labels, .vertex_count = input->vertex_count};
  r->trail = ARENA_NEW(memory, visit, input->vertex_count);
  r->trail_slot = ARENA_NEW(memory, uint32_t, input->vertex_count);
  if (r->trail == NULL || r->trail_slot == NULL) {
    return NULL;
  }
  const lowdist_edge *end = input->edges + input->edge_count;
  for (const lowdist_edge *e = input->edges; e != end; e++) {
    cursor[e->u + 2]++;
    cursor[e->v + 2]++;
  }
  for (uint32_t v = 0; v < input->vertex_count; v++) {
    cursor[v + 2] += cursor[v + 1];
  }
  for (const lowdist_edge *e = input->edges; e != end; e++) {
    roads[r->roads_end[e->u]++] = (road){e->v, (uint32_t)e->length};
    roads[r->roads_end[e->v]++] = (road){e->u, (uint32_t)e->length};
  }
  return r;
}

static const road *roads_of(const router *r, uint32_t v) {
  return r->roads + r->roads_end[(int64_t)v - 1];
}

static label *label_of(router *r, uint32_t v) {
  if (r->labels[v].trip != r->trip) {
    r->labels[v] = (label){{UNREACHABLE, UNREACHABLE}, r->trip};
  }
  return &r->labels[v];
}

static bool push(router *r, side *s, visit next) {
  if (!ARENA_RESERVE(r->memory, s->heap, s->capacity, s->count + 1)) {
    return false;
  }
  size_t hole = s->count++;
  while (hole > 0 && s->heap[(hole - 1) / 2].distance > next.distance) {
    s->heap[hole] = s->heap[(hole - 1) / 2];
    hole = (hole - 1) / 2;
  }
  s->heap[hole] = next;
  return true;
}

static visit pop(side *s) {
  visit top = s->heap[0];
  visit moved = s->heap[--s->count];
  size_t hole = 0;
  while (2 * hole + 1 < s->count) {
    size_t below = 2 * hole + 1;
    below += below + 1 < s->count && s->heap[below + 1].distance < s->heap[below].distance;
    if (moved.distance <= s->heap[below].distance) {
      break;
    }
    s->heap[hole] = s->heap[below];
    hole = below;
  }
  s->heap[hole] = moved;
  return top;
}

static uint64_t effort_after_next(const router *r, const side *s) {
  uint32_t v = s->heap[0].vertex;
  return s->effort + 1 + (uint64_t)(roads_of(r, v + 1) - roads_of(r, v));
}

/* Settles one vertex on the side that has cost less, which keeps hubs unopened. */
static bool advance(router *r, int64_t *best, int64_t enough) {
  uint64_t efforts[2] = {effort_after_next(r, &r->sides[0]), effort_after_next(r, &r->sides[1])};
  int which = efforts[1] < efforts[0];
  side *s = &r->sides[which];
  uint64_t cost = efforts[which] - s->effort;
  s->effort = efforts[which];
  visit here = pop(s);
  if (here.distance > r->labels[here.vertex].distance[which]) {
    return true;
  }
  const road *end = roads_of(r, here.vertex + 1);
  for (const road *way = roads_of(r, here.vertex); way != end && *best > enough; way++) {
    int64_t distance = here.distance + way->length;
    label *there = label_of(r, way->end);
    *best = MIN(*best, distance + there->distance[!which]);
    if (distance < there->distance[which] && distance < *best) {
      there->distance[which] = distance;
      if (!push(r, s, (visit){distance, way->end})) {
        return false;
      }
    }
  }
  return meter_spend(r->meter, 4 * cost);
}

int64_t router_distance(router *r, uint32_t from, uint32_t to, int64_t enough) {
  r->trip++;
  uint32_t ends[2] = {from, to};
  for (int which = 0; which < 2; which++) {
    r->sides[which].count = 0;
    r->sides[which].effort = 0;
    label_of(r, ends[which])->distance[which] = 0;
    if (!push(r, &r->sides[which], (visit){0, ends[which]})) {
      return -1;
    }
  }
  int64_t best = UNREACHABLE;
  while (best > enough && r->sides[0].count > 0 && r->sides[1].count > 0 &&
         r->sides[0].heap[0].distance + r->sides[1].heap[0].distance < best) {
    if (!advance(r, &best, enough)) {
      return -1;
    }
  }
  return best;
}

static void extend_trail(router *r, uint32_t slot, uint32_t v, int64_t distance) {
  r->trail[slot] = (visit){distance, v};
  r->trail_slot[v] = slot;
  r->trail_size = slot + 1;
}

/* A tour round a tree reaches each vertex by going back along its trail and then down one edge.
 * Trying that first saves a search across the graph at each turn of the tour. */
int64_t router_next_stop(router *r, uint32_t from, uint32_t to, int64_t enough) {
  if (r->trail_size == 0 || r->trail[r->trail_size - 1].vertex != from) {
    extend_trail(r, 0, from, 0);
  }
  uint32_t top = r->trail_size - 1;
  uint32_t fork = top;
  int64_t route = UNREACHABLE;
  int64_t last_edge = 0;
  for (const road *way = roads_of(r, to); way != roads_of(r, to + 1); way++) {
    uint32_t slot = r->trail_slot[way->end];
    if (slot <= top && r->trail[slot].vertex == way->end) {
      int64_t length = r->trail[top].distance - r->trail[slot].distance + way->length;
      if (length <= enough ? route > enough || slot < fork : length < route) {
        route = length;
        fork = slot;
        last_edge = way->length;
      }
    }
  }
  int64_t distance = route <= enough ? route : router_distance(r, from, to, enough);
  int64_t onward = r->trail[fork].distance + (route < UNREACHABLE ? last_edge : distance);
  if (onward < UNREACHABLE && fork + 1 < r->vertex_count) {
    extend_trail(r, fork + 1, to, onward);
  }
  return meter_spend(r->meter, 8) ? distance : -1;
}

void router_expect(const router *r, uint32_t soon, uint32_t later) {
  __builtin_prefetch(&r->roads_end[later]);
  __builtin_prefetch(&r->trail_slot[later]);
  __builtin_prefetch(&r->labels[later]);
  __builtin_prefetch(roads_of(r, soon));
}
