#include "core/measure/bidirectional.h"

#include "core/base/basics.h"

typedef struct {
  uint32_t end;
  uint32_t length;
} neighbour;

typedef struct {
  int64_t distance;
  uint32_t vertex;
} visit;

typedef struct {
  int64_t distance[2]; /* the best so far from each end */
  uint64_t query;      /* the distances belong to this query */
} label;

typedef struct {
  visit *heap;
  size_t count, capacity;
  uint64_t effort; /* the vertices taken and their edges, in this query */
} side;

struct bidirectional {
  arena *memory;
  meter *meter;
  uint32_t *neighbours_end; /* those of v start where those of v - 1 end */
  neighbour *neighbours;
  label *labels;
  side sides[2];
  uint64_t query;
  visit *path;         /* a walk through earlier stops of a tour, each with its distance along it */
  uint32_t *path_slot; /* for each vertex its last index in `path`, which may be out of date */
  uint32_t path_size, vertex_count;
};

bidirectional *bidirectional_new(arena *memory, const lowdist_graph *input, meter *meter) {
  bidirectional *b = ARENA_NEW(memory, bidirectional, 1);
  uint32_t *cursor = ARENA_NEW(memory, uint32_t, (size_t)input->vertex_count + 2);
  neighbour *neighbours = ARENA_NEW(memory, neighbour, 2 * input->edge_count);
  label *labels = ARENA_NEW(memory, label, input->vertex_count);
  if (b == NULL || cursor == NULL || neighbours == NULL || labels == NULL) {
    return NULL;
  }
  *b = (bidirectional){memory,     meter,  cursor + 1,
                       neighbours, labels, .vertex_count = input->vertex_count};
  b->path = ARENA_NEW(memory, visit, input->vertex_count);
  b->path_slot = ARENA_NEW(memory, uint32_t, input->vertex_count);
  if (b->path == NULL || b->path_slot == NULL) {
    return NULL;
  }
  /* A counting sort. The counts are shifted by two, so that neighbours_end[v] is where the list of
   * v starts before it is filled and where it ends afterwards, and neighbours_end[-1] is 0. */
  const lowdist_edge *end = input->edges + input->edge_count;
  for (const lowdist_edge *e = input->edges; e != end; e++) {
    cursor[e->u + 2]++;
    cursor[e->v + 2]++;
  }
  for (uint32_t v = 0; v < input->vertex_count; v++) {
    cursor[v + 2] += cursor[v + 1];
  }
  for (const lowdist_edge *e = input->edges; e != end; e++) {
    neighbours[b->neighbours_end[e->u]++] = (neighbour){e->v, (uint32_t)e->length};
    neighbours[b->neighbours_end[e->v]++] = (neighbour){e->u, (uint32_t)e->length};
  }
  return b;
}

static const neighbour *neighbours_of(const bidirectional *b, uint32_t v) {
  return b->neighbours + b->neighbours_end[(int64_t)v - 1];
}

static label *label_of(bidirectional *b, uint32_t v) {
  if (b->labels[v].query != b->query) {
    b->labels[v] = (label){{UNREACHABLE, UNREACHABLE}, b->query};
  }
  return &b->labels[v];
}

static bool push(bidirectional *b, side *s, visit next) {
  if (!ARENA_RESERVE(b->memory, s->heap, s->capacity, s->count + 1)) {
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

static uint64_t effort_after_next(const bidirectional *b, const side *s) {
  uint32_t v = s->heap[0].vertex;
  return s->effort + 1 + (uint64_t)(neighbours_of(b, v + 1) - neighbours_of(b, v));
}

/* Settles one vertex on the side that has cost less, which keeps hubs unopened. */
static bool advance(bidirectional *b, int64_t *best, int64_t enough) {
  uint64_t efforts[2] = {effort_after_next(b, &b->sides[0]), effort_after_next(b, &b->sides[1])};
  int which = efforts[1] < efforts[0];
  side *s = &b->sides[which];
  uint64_t cost = efforts[which] - s->effort;
  s->effort = efforts[which];
  visit here = pop(s);
  if (here.distance > b->labels[here.vertex].distance[which]) {
    return true;
  }
  const neighbour *end = neighbours_of(b, here.vertex + 1);
  for (const neighbour *edge = neighbours_of(b, here.vertex); edge != end && *best > enough;
       edge++) {
    int64_t distance = here.distance + edge->length;
    label *there = label_of(b, edge->end);
    *best = MIN(*best, distance + there->distance[!which]);
    if (distance < there->distance[which] && distance < *best) {
      there->distance[which] = distance;
      if (!push(b, s, (visit){distance, edge->end})) {
        return false;
      }
    }
  }
  return meter_spend(b->meter, 4 * cost);
}

int64_t bidirectional_distance(bidirectional *b, uint32_t from, uint32_t to, int64_t enough) {
  b->query++;
  uint32_t ends[2] = {from, to};
  for (int which = 0; which < 2; which++) {
    b->sides[which].count = 0;
    b->sides[which].effort = 0;
    label_of(b, ends[which])->distance[which] = 0;
    if (!push(b, &b->sides[which], (visit){0, ends[which]})) {
      return -1;
    }
  }
  int64_t best = UNREACHABLE;
  /* A path that the two sides have not yet found is at least as long as their radii together. */
  while (best > enough && b->sides[0].count > 0 && b->sides[1].count > 0 &&
         b->sides[0].heap[0].distance + b->sides[1].heap[0].distance < best) {
    if (!advance(b, &best, enough)) {
      return -1;
    }
  }
  return best;
}

static void extend_path(bidirectional *b, uint32_t slot, uint32_t v, int64_t distance) {
  b->path[slot] = (visit){distance, v};
  b->path_slot[v] = slot;
  b->path_size = slot + 1;
}

/* A tour round a tree reaches each vertex by going back along its path and then down one edge.
 * Trying that first saves a search across the graph at each turn of the tour. Such a route need not
 * be shortest, so it is the answer only if it is no longer than `enough`. */
int64_t bidirectional_tour_step(bidirectional *b, uint32_t from, uint32_t to, int64_t enough) {
  if (b->path_size == 0 || b->path[b->path_size - 1].vertex != from) {
    extend_path(b, 0, from, 0);
  }
  uint32_t top = b->path_size - 1;
  uint32_t fork = top;
  int64_t route = UNREACHABLE;
  int64_t last_edge = 0;
  for (const neighbour *edge = neighbours_of(b, to); edge != neighbours_of(b, to + 1); edge++) {
    uint32_t slot = b->path_slot[edge->end];
    if (slot <= top && b->path[slot].vertex == edge->end) {
      int64_t length = b->path[top].distance - b->path[slot].distance + edge->length;
      /* Of routes that are short enough, the earliest fork wins; of others, the shortest. */
      bool better = length <= enough ? route > enough || slot < fork : length < route;
      if (better) {
        route = length;
        fork = slot;
        last_edge = edge->length;
      }
    }
  }
  int64_t distance = route <= enough ? route : bidirectional_distance(b, from, to, enough);
  int64_t onward = b->path[fork].distance + (route < UNREACHABLE ? last_edge : distance);
  if (onward < UNREACHABLE && fork + 1 < b->vertex_count) {
    extend_path(b, fork + 1, to, onward);
  }
  return meter_spend(b->meter, 8) ? distance : -1;
}

void bidirectional_prefetch(const bidirectional *b, uint32_t soon, uint32_t later) {
  __builtin_prefetch(&b->neighbours_end[later]);
  __builtin_prefetch(&b->path_slot[later]);
  __builtin_prefetch(&b->labels[later]);
  __builtin_prefetch(neighbours_of(b, soon));
}
