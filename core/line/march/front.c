#include "core/line/march/front.h"

#include "core/base/checking.h"
#include "core/base/random.h"

#include <string.h>

bool front_init(front *f, arena *memory, const graph *g, bool closed) {
  *f = (front){.graph = g, .memory = memory, .closed = closed};
  f->vertices = ARENA_NEW(memory, front_vertex, (size_t)g->n + 1);
  f->waiting.items = ARENA_NEW(memory, uint32_t, g->n);
  f->open.items = ARENA_NEW(memory, uint32_t, g->n);
  f->nearest = ARENA_NEW(memory, uint32_t, g->n);
  f->from_first = ARENA_NEW(memory, int64_t, closed ? g->n : 0);
  if (!layout_init(&f->layout, memory, g->n) || memory->failed) {
    return false;
  }
  for (uint32_t v = 0; v < g->n; v++) {
    f->layout.place[v] = UNPLACED;
    f->vertices[v].deadline = UNREACHABLE;
    f->nearest[v] = graph_nearest(g, v);
    f->rest += f->nearest[v];
  }
  f->vertices[g->n].deadline = UNREACHABLE;
  return true;
}

void front_reset(front *f) {
  while (f->depth > 0) {
    front_take_back(f);
  }
  assert(f->waiting.count == 0 && f->open.count == 0 && f->trail_size == 0 && f->hash == 0);
  memset(f->cap_cache, 0, sizeof f->cap_cache);
  f->largest_cap = threshold_cap(f->threshold, f->graph->longest);
}

int64_t front_cap(front *f, uint32_t length) {
  unsigned slot = length % CAP_CACHE_SIZE;
  if (f->cap_cache[slot].length != length) {
    f->cap_cache[slot].length = length;
    f->cap_cache[slot].cap = threshold_cap(f->threshold, length);
  }
  return f->cap_cache[slot].cap;
}

/* A vertex is on its list while it has a neighbour across the cut. */
static void set_across(front *f, vertex_list *list, uint32_t v, uint32_t across) {
  front_vertex *vertex = &f->vertices[v];
  if (vertex->across == 0 && across != 0) {
    vertex->slot = list->count;
    list->items[list->count++] = v;
  } else if (vertex->across != 0 && across == 0) {
    uint32_t moved = list->items[vertex->slot] = list->items[--list->count];
    f->vertices[moved].slot = vertex->slot;
  }
  vertex->across = across;
}

/* Moves v from one side of the cut to the other. */
static void cross(front *f, uint32_t v, bool placing) {
  vertex_list *from = placing ? &f->waiting : &f->open;
  vertex_list *to = placing ? &f->open : &f->waiting;
  uint32_t across = graph_degree(f->graph, v) - f->vertices[v].across;
  set_across(f, from, v, 0);
  set_across(f, to, v, across);
  FOR_ARCS(a, f->graph, v) {
    /* Whether this neighbour is on the side that v moves to, so that their edge leaves the cut. */
    bool joins = (f->layout.place[a->to] != UNPLACED) == placing;
    uint32_t before = f->vertices[a->to].across;
    set_across(f, joins ? to : from, a->to, joins ? before - 1 : before + 1);
  }
  f->hash ^= scramble(v);
  f->rest += placing ? -(int64_t)f->nearest[v] : f->nearest[v];
}

static void set_deadline(front *f, uint32_t v, int64_t deadline) {
  if (deadline < f->vertices[v].deadline) {
    f->trail[f->trail_size++] = (front_change){f->vertices[v].deadline, v, f->depth};
    f->vertices[v].deadline = deadline;
  }
}

bool front_place(front *f, uint32_t v, int64_t place, distance_oracle *oracle) {
  const graph *g = f->graph;
  assert(f->layout.place[v] == UNPLACED && place <= f->vertices[v].deadline);
  assert(f->depth == 0 ? place == 0 : place >= front_position(f) + f->nearest[v]);
  if (!ARENA_RESERVE(f->memory, f->trail, f->trail_room, f->trail_size + graph_degree(g, v))) {
    return false;
  }
  if (f->closed && f->depth == 0) {
    distances_from(oracle, v, f->from_first);
  }
  f->layout.order[f->depth++] = v;
  f->layout.place[v] = place;
  cross(f, v, true);
  FOR_ARCS(a, g, v) {
    int64_t cap = front_cap(f, a->length);
    int64_t other = f->layout.place[a->to];
    /* Round the back an edge spans the place of its earlier end plus the way from its later end to
     * the first vertex, which is at least their distance. If that may fit, there is no deadline
     * yet. Once the edge is too long ahead it must fit: circumference - place + other <= cap. */
    if (other == UNPLACED && !(f->closed && place + f->from_first[a->to] <= cap)) {
      set_deadline(f, a->to, place + cap);
    } else if (other != UNPLACED && place - other > cap) {
      assert(f->closed);
      set_deadline(f, g->n, place + cap - other);
    }
  }
  oracle->meter->ticks += 8 + 4 * (uint64_t)graph_degree(g, v);
  return true;
}

void front_take_back(front *f) {
  assert(f->depth > 0);
  for (; f->trail_size > 0 && f->trail[f->trail_size - 1].depth == f->depth; f->trail_size--) {
    const front_change *change = &f->trail[f->trail_size - 1];
    f->vertices[change->vertex].deadline = change->deadline;
  }
  uint32_t v = f->layout.order[--f->depth];
  f->layout.place[v] = UNPLACED;
  cross(f, v, false);
}

static bool reserve_sorted(front *f) {
  return ARENA_RESERVE(f->memory, f->sorted, f->sorted_room,
                       2 * ((size_t)f->waiting.count + f->open.count) + 1);
}

bool front_sort(front *f) {
  if (!reserve_sorted(f)) {
    return false;
  }
  for (uint32_t i = 0; i < f->waiting.count; i++) {
    uint32_t v = f->waiting.items[i];
    f->sorted[i] = (keyed){f->vertices[v].deadline, v};
  }
  sort_keyed(f->sorted, f->sorted + f->waiting.count, f->waiting.count);
  return true;
}

static int64_t slack_until(const front *f, int64_t deadline) {
  return deadline == UNREACHABLE ? UNREACHABLE : deadline - front_position(f);
}

/* An edge from v is short enough ahead if v is recent enough, or round the back if v is early
 * enough. Both numbers must be v's own, also where the deadlines already imply one of them: this
 * state is compared with others, in which v has another place and has set other deadlines. Beyond
 * the largest cap that way is closed to every edge, so all larger numbers count alike. */
static int64_t *describe_open(const front *f, uint32_t v, int64_t *value) {
  int64_t useless = f->largest_cap + 1;
  int64_t place = f->layout.place[v];
  *value++ = -MIN(place, useless);
  *value++ = -MIN(front_position(f) - place, useless);
  return value;
}

/* The key is the last vertex and the vertices on both sides of the cut. Those determine the placed
 * set, since the graph is connected. The values say how much room each edge across the cut has
 * left; docs/soundness.md shows that whatever completes a state also completes one with no value
 * lower. */
const memo_state *front_describe(front *f) {
  uint32_t count = f->waiting.count + f->open.count;
  if (!reserve_sorted(f) ||
      !ARENA_RESERVE(f->memory, f->state.words, f->word_room, 3 * (size_t)count + 3)) {
    return NULL;
  }
  for (uint32_t i = 0; i < count; i++) {
    bool waits = i < f->waiting.count;
    uint32_t v = waits ? f->waiting.items[i] : f->open.items[i - f->waiting.count];
    assert_costly((f->layout.place[v] == UNPLACED) == waits && f->vertices[v].across > 0);
    f->sorted[i] = (keyed){2 * (int64_t)v + waits, v};
  }
  sort_keyed(f->sorted, f->sorted + count, count);
  /* A word of the key is twice a vertex, plus 1 if it is unplaced. Values of which less is better
   * are negated. */
  int64_t *words = f->state.words;
  int64_t *value = words + count + 1;
  words[count] = front_last(f);
  for (uint32_t i = 0; i < count; i++) {
    words[i] = f->sorted[i].key;
    if (words[i] % 2 != 0) {
      *value++ = slack_until(f, f->vertices[f->sorted[i].item].deadline);
    } else if (f->closed) {
      value = describe_open(f, f->sorted[i].item, value);
    }
  }
  if (f->closed) {
    *value++ = slack_until(f, front_closing(f));
    *value++ = -MIN(front_position(f), f->largest_cap + 1);
  }
  f->state = (memo_state){front_hash(f), words, count + 1, (uint32_t)(value - words)};
  return &f->state;
}
