/* A tree must fold every cycle. Divide a cycle of k edges into three arcs, each of at least k / 3
 * edges, rounded down. Their images are subtrees that meet pairwise, so all three share a node.
 * That node lies on the path of an edge of each arc, so each arc has a point within half a
 * stretched edge of it, and these three points are within one stretched edge of each other.
 *
 * Two of them are k / 3 or more edges apart along the cycle, since no shorter stretch touches all
 * three arcs. That pair is not contracted. So the distortion is at least the least distance of such
 * a pair, over the cycle's longest edge. */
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
} cycle_bound;

static void *create(host_instance *instance, arena *memory, rng random) {
  cycle_bound *c = ARENA_NEW(memory, cycle_bound, 1);
  if (c == NULL) {
    return NULL;
  }
  *c = (cycle_bound){.instance = instance, .random = random};
  c->parent = ARENA_NEW(memory, uint32_t, instance->graph.n);
  c->cycle = ARENA_NEW(memory, uint32_t, instance->graph.n);
  c->position = ARENA_NEW(memory, uint32_t, instance->graph.n);
  return shortest_paths_init(&c->paths, memory, &instance->graph) && !memory->failed ? c : NULL;
}

/* A shortest-path tree, in which each point draws its parent evenly from those possible. */
static void grow_tree(cycle_bound *c, uint32_t root) {
  shortest_paths *s = &c->paths;
  shortest_paths_start(s, root);
  shortest_paths_finish(s);
  for (uint32_t i = 0; i < s->seen_count; i++) {
    uint32_t v = s->seen[i];
    uint32_t choices = 0;
    c->parent[v] = NO_VERTEX;
    FOR_ARCS(a, s->graph, v) {
      if (s->distance[a->to] + a->length == s->distance[v] &&
          rng_below(&c->random, ++choices) == 0) {
        c->parent[v] = a->to;
      }
    }
  }
}

/* Counts the points of the cycle that an edge closes in the tree. If their number is given as
 * `length`, also lists them. */
static uint32_t close_cycle(const cycle_bound *c, uint32_t a, uint32_t b, uint32_t length) {
  uint32_t from_a = 0;
  uint32_t from_b = 0;
  for (bool met = false; !met;) {
    met = a == b;
    bool on_a = c->paths.distance[a] >= c->paths.distance[b];
    uint32_t at = on_a ? from_a++ : length - ++from_b;
    uint32_t *end = on_a ? &a : &b;
    if (length > 0) {
      c->cycle[at] = *end;
    }
    *end = c->parent[*end];
  }
  return from_a + from_b;
}

/* Keeps the longest cycle that it finds one edge to close in a new tree. Every other try roots the
 * tree on the last cycle. */
static void find_cycle(cycle_bound *c, meter *meter) {
  const shortest_paths *s = &c->paths;
  bool stay = c->length > 0 && c->tries % 2 == 0;
  uint32_t root =
      stay ? c->cycle[rng_below(&c->random, c->length)] : rng_below(&c->random, s->graph->n);
  grow_tree(c, root);
  while (c->length > 0) {
    c->position[c->cycle[--c->length]] = 0;
  }
  uint64_t climbs = 0;
  uint32_t start = rng_below(&c->random, s->seen_count);
  for (uint32_t i = 0; i < s->seen_count && climbs < CLIMBS_PER_VERTEX * (uint64_t)s->seen_count;
       i++) {
    uint32_t v = s->seen[(start + i) % s->seen_count];
    FOR_ARCS(a, s->graph, v) {
      bool closes = v < a->to && c->parent[v] != a->to && c->parent[a->to] != v;
      uint32_t length = closes ? close_cycle(c, v, a->to, 0) : 0;
      if (length > c->length) {
        c->length = close_cycle(c, v, a->to, length);
      }
      climbs += length;
    }
  }
  meter->ticks += 3 * (s->ticks + climbs);
}

static void begin_check(cycle_bound *c) {
  c->checked = c->longest = 0;
  c->across = UNREACHABLE;
  for (uint32_t i = 0; i < c->length; i++) {
    c->position[c->cycle[i]] = i + 1;
    FOR_ARCS(a, &c->instance->graph, c->cycle[i]) {
      if (a->to == c->cycle[(i + 1) % c->length]) {
        c->longest = MAX(c->longest, a->length);
      }
    }
  }
}

/* Lowers `across` by the pairs of one more point of the cycle. The bound holds once all points are
 * checked. It can only fall, so the cycle is dropped as soon as it is no gain. */
static void check_next(cycle_bound *c) {
  shortest_paths *s = &c->paths;
  shortest_paths_start(s, c->cycle[c->checked++]);
  for (uint32_t v; (v = shortest_paths_next(s)) != NO_VERTEX && s->distance[v] < c->across;) {
    uint32_t ahead = (c->position[v] + c->length - c->checked) % c->length;
    if (c->position[v] != 0 && MIN(ahead, c->length - ahead) >= c->length / 3) {
      c->across = s->distance[v];
    }
  }
  lowdist_ratio bound = {c->across, c->longest};
  if (c->checked == c->length) {
    assert(c->length >= 3 && c->across < UNREACHABLE && c->longest > 0);
    host_raise_by_edge(
        c->instance, bound,
        (lowdist_obstruction){LOWDIST_REASON_CYCLE, c->length, .vertices = c->cycle});
  } else if (lowdist_ratio_compare(bound, board_lower(c->instance->board)) <= 0) {
    c->checked = c->length;
  }
}

static host_verdict run(void *self, meter *meter, uint64_t until) {
  cycle_bound *c = self;
  while (meter_spend(meter, 20) && meter->ticks < until) {
    if (c->checked < c->length) {
      check_next(c);
      meter->ticks += 2 * c->paths.ticks;
    } else if (c->tries < TRIES) {
      c->tries++;
      find_cycle(c, meter);
      begin_check(c);
    } else {
      return HOST_UNABLE;
    }
  }
  return HOST_PAUSED;
}

const host_engine host_cycle_bound = {create, NULL, run};
