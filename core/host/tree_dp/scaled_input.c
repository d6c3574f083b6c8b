#include "core/host/tree_dp/scaled_input.h"

#include <string.h>

#define MAX_DISTANCE (INT64_C(1) << 57)
#define MAX_SHALLOWS 96
/* The cache starts afresh at this size, plus some bytes a vertex to repay clearing its index. */
#define CACHE_BYTES ((size_t)8 << 20)
#define CACHE_BYTES_PER_VERTEX 32
#define SMALL_CACHE_BYTES 512
#define SMALL_FAN 2

/* Lists each vertex's incoming arcs by their tails, then meets them from its own. */
static bool find_mates(scaled_input *g, arena *memory) {
  const graph *graph = g->graph;
  uint32_t *slot = ARENA_NEW(memory, uint32_t, graph->n);
  uint32_t *tails = ARENA_NEW(memory, uint32_t, graph_arc_count(graph));
  if (memory->failed) {
    return false;
  }
  for (uint32_t v = 0; v < graph->n; v++) {
    FOR_ARCS(a, graph, v) {
      uint32_t at = graph->first[a->to] + slot[a->to]++;
      tails[at] = v;
      g->mates[at] = (uint32_t)(a - graph->arcs);
    }
  }
  for (uint32_t v = 0; v < graph->n; v++) {
    for (uint32_t i = graph->first[v]; i < graph->first[v + 1]; i++) {
      slot[tails[i]] = g->mates[i];
    }
    FOR_ARCS(a, graph, v) {
      g->mates[a - graph->arcs] = slot[a->to];
    }
  }
  arena_release(memory, slot);
  arena_release(memory, tails);
  return true;
}

bool scaled_input_init(scaled_input *g, const host_instance *instance, arena *memory) {
  if (MAX(instance->graph_extent.at_most, instance->graph.longest) * instance->scale.den >
          MAX_DISTANCE ||
      instance->host_extent.at_most * instance->scale.num > MAX_DISTANCE) {
    return false;
  }
  *g = (scaled_input){.graph = &instance->graph,
                      .tree = instance->tree,
                      .graph_unit = (int64_t)instance->scale.den,
                      .host_unit = (int64_t)instance->scale.num,
                      .cache = {memory, SIZE_MAX}};
  uint32_t fan = instance->tuning.small_tables ? SMALL_FAN : DP_FAN;
  bool wide = false;
  for (uint32_t v = 0; v < instance->tree.count; v++) {
    wide |= instance->tree.nodes[v].child_count > fan;
  }
  if (wide && !host_tree_build(&g->tree, memory, &instance->host, fan)) {
    return false;
  }
  g->cache_room = instance->tuning.small_tables
                      ? SMALL_CACHE_BYTES
                      : CACHE_BYTES + CACHE_BYTES_PER_VERTEX * (size_t)g->tree.count;
  g->caps = ARENA_NEW(memory, int64_t, graph_arc_count(g->graph));
  g->mates = ARENA_NEW(memory, uint32_t, graph_arc_count(g->graph));
  g->balls = ARENA_NEW(memory, const dp_ball *, g->graph->n);
  g->shallows = ARENA_NEW(memory, const dp_shallows *, g->tree.count);
  return shortest_paths_init(&g->paths, memory, g->graph) && find_mates(g, memory);
}

static void clear_cache(scaled_input *g) {
  stack_alloc_clear(&g->cache);
  g->cached_bytes = 0;
  memset(g->balls, 0, g->graph->n * sizeof(const dp_ball *));
  memset(g->shallows, 0, g->tree.count * sizeof(const dp_shallows *));
}

void scaled_input_aim(scaled_input *g, const host_instance *instance, lowdist_ratio goal) {
  host_window window = window_at_scale(instance->scale, goal);
  g->longest_cap = 0;
  for (uint32_t i = 0; i < graph_arc_count(g->graph); i++) {
    int64_t most = window_most(&window, g->graph->arcs[i].length);
    g->caps[i] = MIN(most, instance->host_extent.at_most) * g->host_unit;
    g->longest_cap = MAX(g->longest_cap, g->caps[i]);
  }
  /* A pin is at most a cap from an occupant. Two pins of one child, or any two around an empty
   * node, are each a host edge short of a cap from where their paths meet. A ghost's edge is no
   * help. */
  int64_t edge = g->tree.count == g->tree.real_count ? instance->host.shortest * g->host_unit : 0;
  g->horizon = MAX(g->longest_cap, 2 * (g->longest_cap - edge));
  clear_cache(g);
}

static void *take_cached(scaled_input *g, size_t bytes) {
  if (g->cached_bytes > g->cache_room) {
    clear_cache(g);
  }
  g->cached_bytes += bytes;
  return stack_alloc_take(&g->cache, bytes);
}

const dp_ball *dp_ball_around(scaled_input *g, uint32_t vertex) {
  if (g->balls[vertex] != NULL) {
    return g->balls[vertex];
  }
  shortest_paths *s = &g->paths;
  int64_t radius = g->horizon / g->graph_unit;
  shortest_paths_start(s, vertex);
  /* From the first vertex too far out to have a neighbour inside, all distances are final. */
  for (uint32_t v = vertex; v != NO_VERTEX && s->distance[v] + g->graph->shortest <= radius;) {
    v = shortest_paths_next(s);
  }
  size_t room = s->seen_count;
  dp_ball *ball = take_cached(g, sizeof *ball + room * (sizeof(int64_t) + sizeof(uint32_t)));
  if (ball == NULL) {
    return NULL;
  }
  int64_t *distances = (int64_t *)(ball + 1);
  *ball = (dp_ball){0, (uint32_t *)(distances + room), distances};
  for (uint32_t i = 0; i < room; i++) {
    int64_t distance = s->distance[s->seen[i]];
    if (distance <= radius) {
      ball->vertices[ball->count] = s->seen[i];
      distances[ball->count++] = distance * g->graph_unit;
    }
  }
  g->meter->ticks += s->ticks + room;
  return g->balls[vertex] = ball;
}

static uint32_t list_shallows(const scaled_input *g, uint32_t top, int64_t *depths) {
  const host_tree *tree = &g->tree;
  uint32_t queue[MAX_SHALLOWS] = {top};
  uint32_t count = 0;
  for (uint32_t i = 0, queued = 1; i < queued; i++) {
    const tree_node *node = &tree->nodes[queue[i]];
    int64_t depth = (node->depth - tree->nodes[top].depth) * g->host_unit;
    if (queue[i] < tree->real_count) {
      uint32_t at = count++;
      for (; at > 0 && depths[at - 1] > depth; at--) {
        depths[at] = depths[at - 1];
      }
      depths[at] = depth;
    }
    for (uint32_t j = 0; j < node->child_count; j++) {
      uint32_t child = tree->children[node->first_child + j];
      if (depth + tree->nodes[child].length * g->host_unit <= g->longest_cap) {
        if (queued == MAX_SHALLOWS) {
          return UINT32_MAX;
        }
        queue[queued++] = child;
      }
    }
  }
  return count;
}

const dp_shallows *dp_shallows_below(scaled_input *g, uint32_t node) {
  uint32_t shape = g->tree.nodes[node].shape;
  if (g->shallows[shape] == NULL) {
    int64_t depths[MAX_SHALLOWS];
    uint32_t count = list_shallows(g, node, depths);
    size_t bytes = count != UINT32_MAX ? count * sizeof *depths : 0;
    dp_shallows *shallows = take_cached(g, sizeof *shallows + bytes);
    if (shallows != NULL) {
      shallows->count = count;
      memcpy(shallows->depths, depths, bytes);
    }
    g->meter->ticks += 20 + bytes / 2;
    g->shallows[shape] = shallows;
  }
  return g->shallows[shape];
}
