/* A tree must fold every cycle. Cut one of k edges into three arcs of at least k / 3 edges: their
 * images share a node, so each arc has a point within half a stretched edge of it. These three are
 * within one stretched edge of each other, and two of them are k / 3 or more edges apart along the
 * cycle. So the distortion is at least the least distance of such a pair, over the longest edge. */
#include "core/host/engine.h"

#define TRIES 32
/* Steps a vertex that one try may spend on finding a long cycle. */
#define CLIMBS_PER_VERTEX 4

typedef struct {
  host_instance *instance;
  rng random;
  shortest_paths paths;
  uint32_t *parent;
  uint32_t *cycle, length;
  uint32_t *position; /* on the cycle, from 1; 0 off it */
  uint32_t checked;   /* of the cycle's points */
  int64_t across;     /* the least distance so far of two points a third apart */
  uint32_t longest;   /* of the cycle's edges */
  unsigned tries;
} folding;

static void *create(host_instance *instance, arena *memory, rng random) {
  folding *f = ARENA_NEW(memory, folding, 1);
  if (f == NULL) {
    return NULL;
  }
  *f = (folding){.instance = instance, .random = random};
  f->parent = ARENA_NEW(memory, uint32_t, instance->graph.n);
  f->cycle = ARENA_NEW(memory, uint32_t, instance->graph.n);
  f->position = ARENA_NEW(memory, uint32_t, instance->graph.n);
  return shortest_paths_init(&f->paths, memory, &instance->graph) && !memory->failed ? f : NULL;
}

static void grow_tree(folding *f, uint32_t root) {
  shortest_paths *s = &f->paths;
  shortest_paths_start(s, root);
  shortest_paths_finish(s);
  for (uint32_t i = 0; i < s->seen_count; i++) {
    uint32_t v = s->seen[i];
    uint32_t choices = 0;
    f->parent[v] = NO_VERTEX;
    FOR_ARCS(a, s->graph, v) {
      if (s->distance[a->to] + a->length == s->distance[v] &&
          rng_below(&f->random, ++choices) == 0) {
        f->parent[v] = a->to;
      }
    }
  }
}

/* Counts the points of the cycle that an edge closes in the tree. If their number is given as
 * `length`, also lists them. */
static uint32_t close_cycle(const folding *f, uint32_t a, uint32_t b, uint32_t length) {
  uint32_t from_a = 0;
  uint32_t from_b = 0;
  for (bool met = false; !met;) {
    met = a == b;
    bool on_a = f->paths.distance[a] >= f->paths.distance[b];
    uint32_t at = on_a ? from_a++ : length - ++from_b;
    uint32_t *end = on_a ? &a : &b;
    if (length > 0) {
      f->cycle[at] = *end;
    }
    *end = f->parent[*end];
  }
  return from_a + from_b;
}

static void find_cycle(folding *f, meter *meter) {
  const shortest_paths *s = &f->paths;
  bool stay = f->length > 0 && f->tries % 2 == 0;
  grow_tree(f,
            stay ? f->cycle[rng_below(&f->random, f->length)] : rng_below(&f->random, s->graph->n));
  while (f->length > 0) {
    f->position[f->cycle[--f->length]] = 0;
  }
  uint64_t climbs = 0;
  uint32_t start = rng_below(&f->random, s->seen_count);
  for (uint32_t i = 0; i < s->seen_count && climbs < CLIMBS_PER_VERTEX * (uint64_t)s->seen_count;
       i++) {
    uint32_t v = s->seen[(start + i) % s->seen_count];
    FOR_ARCS(a, s->graph, v) {
      bool closes = v < a->to && f->parent[v] != a->to && f->parent[a->to] != v;
      uint32_t length = closes ? close_cycle(f, v, a->to, 0) : 0;
      f->length = length > f->length ? close_cycle(f, v, a->to, length) : f->length;
      climbs += length;
    }
  }
  meter->ticks += 3 * (s->ticks + climbs);
}

static void begin_check(folding *f) {
  f->checked = f->longest = 0;
  f->across = UNREACHABLE;
  for (uint32_t i = 0; i < f->length; i++) {
    f->position[f->cycle[i]] = i + 1;
    FOR_ARCS(a, &f->instance->graph, f->cycle[i]) {
      f->longest = a->to == f->cycle[(i + 1) % f->length] ? MAX(f->longest, a->length) : f->longest;
    }
  }
}

static void check_next(folding *f) {
  shortest_paths *s = &f->paths;
  shortest_paths_start(s, f->cycle[f->checked++]);
  for (uint32_t v; (v = shortest_paths_next(s)) != NO_VERTEX && s->distance[v] < f->across;) {
    uint32_t ahead = (f->position[v] + f->length - f->checked) % f->length;
    if (f->position[v] != 0 && MIN(ahead, f->length - ahead) >= f->length / 3) {
      f->across = s->distance[v];
    }
  }
  lowdist_ratio bound = {f->across, f->longest};
  if (f->checked == f->length) {
    assert(f->length >= 3 && f->across < UNREACHABLE && f->longest > 0);
    host_raise_by_edge(
        f->instance, bound,
        (lowdist_obstruction){LOWDIST_REASON_CYCLE, f->length, .vertices = f->cycle});
  } else if (lowdist_ratio_compare(bound, board_lower(f->instance->board)) <= 0) {
    f->checked = f->length;
  }
}

static host_verdict run(void *self, meter *meter, uint64_t until) {
  folding *f = self;
  while (meter_spend(meter, 20) && meter->ticks < until) {
    if (f->checked < f->length) {
      check_next(f);
      meter->ticks += 2 * f->paths.ticks;
    } else if (f->tries < TRIES) {
      f->tries++;
      find_cycle(f, meter);
      begin_check(f);
    } else {
      return HOST_UNABLE;
    }
  }
  return HOST_PAUSED;
}

const host_engine host_cycle_bound = {create, NULL, run};
