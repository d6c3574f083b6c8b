#include "core/host/tree_dp/scaled_input.h"

#include <string.h>

/* In the common unit. Sums of a few such distances stay below UNREACHABLE. */
#define MAX_DISTANCE (INT64_C(1) << 57)
#define MAX_LISTED_NODES 96
/* The cache starts afresh at this size, plus some bytes a vertex to repay clearing its index. */
#define CACHE_BYTES ((size_t)8 << 20)
#define CACHE_BYTES_PER_VERTEX 32
#define SMALL_CACHE_BYTES 512
#define SMALL_MAX_CHILDREN 2

/* Lists each vertex's incoming arcs by their tails, then meets them from its own. */
static bool find_reverse_arcs(scaled_input *input, arena *memory) {
  const graph *graph = input->graph;
  uint32_t *slot = ARENA_NEW(memory, uint32_t, graph->n);
  uint32_t *tails = ARENA_NEW(memory, uint32_t, graph_arc_count(graph));
  if (memory->failed) {
    return false;
  }
  for (uint32_t v = 0; v < graph->n; v++) {
    FOR_ARCS(a, graph, v) {
      uint32_t at = graph->first[a->to] + slot[a->to]++;
      tails[at] = v;
      input->reverse_arc[at] = (uint32_t)(a - graph->arcs);
    }
  }
  for (uint32_t v = 0; v < graph->n; v++) {
    for (uint32_t i = graph->first[v]; i < graph->first[v + 1]; i++) {
      slot[tails[i]] = input->reverse_arc[i];
    }
    FOR_ARCS(a, graph, v) {
      input->reverse_arc[a - graph->arcs] = slot[a->to];
    }
  }
  arena_release(memory, slot);
  arena_release(memory, tails);
  return true;
}

bool scaled_input_init(scaled_input *input, const host_instance *instance, arena *memory) {
  if (MAX(instance->graph_extent.at_most, instance->graph.longest) * instance->scale.den >
          MAX_DISTANCE ||
      instance->host_extent.at_most * instance->scale.num > MAX_DISTANCE) {
    return false;
  }
  *input = (scaled_input){.graph = &instance->graph,
                          .tree = instance->tree,
                          .graph_unit = (int64_t)instance->scale.den,
                          .host_unit = (int64_t)instance->scale.num,
                          .cache = {memory, SIZE_MAX}};
  uint32_t max_children = instance->tuning.small_tables ? SMALL_MAX_CHILDREN : DP_MAX_CHILDREN;
  bool wide = false;
  for (uint32_t v = 0; v < instance->tree.count; v++) {
    wide |= instance->tree.nodes[v].child_count > max_children;
  }
  if (wide && !host_tree_build(&input->tree, memory, &instance->host, max_children)) {
    return false;
  }
  input->cache_room = instance->tuning.small_tables
                          ? SMALL_CACHE_BYTES
                          : CACHE_BYTES + CACHE_BYTES_PER_VERTEX * (size_t)input->tree.count;
  input->caps = ARENA_NEW(memory, int64_t, graph_arc_count(input->graph));
  input->reverse_arc = ARENA_NEW(memory, uint32_t, graph_arc_count(input->graph));
  input->balls = ARENA_NEW(memory, const dp_ball *, input->graph->n);
  input->depth_lists = ARENA_NEW(memory, const dp_depth_list *, input->tree.count);
  return shortest_paths_init(&input->paths, memory, input->graph) &&
         find_reverse_arcs(input, memory);
}

static void clear_cache(scaled_input *input) {
  stack_alloc_clear(&input->cache);
  input->cached_bytes = 0;
  memset(input->balls, 0, input->graph->n * sizeof(const dp_ball *));
  memset(input->depth_lists, 0, input->tree.count * sizeof(const dp_depth_list *));
}

void scaled_input_set_goal(scaled_input *input, const host_instance *instance, lowdist_ratio goal) {
  host_window window = window_at_scale(instance->scale, goal);
  input->longest_cap = 0;
  for (uint32_t i = 0; i < graph_arc_count(input->graph); i++) {
    int64_t most = window_most(&window, input->graph->arcs[i].length);
    input->caps[i] = MIN(most, instance->host_extent.at_most) * input->host_unit;
    input->longest_cap = MAX(input->longest_cap, input->caps[i]);
  }
  /* The horizon must cover the distances among pins and the occupant, which are at most their host
   * distances. A pin's cut edge passes the node, so the pin is at most a cap from an occupant. If
   * the node is empty, the cut edge goes on for at least one host edge, so any two pins lie within
   * 2 * (cap - edge) of each other. The same holds for two pins of one child, measured from that
   * child. A ghost's edge has length 0. */
  int64_t edge =
      input->tree.count == input->tree.real_count ? instance->host.shortest * input->host_unit : 0;
  input->horizon = MAX(input->longest_cap, 2 * (input->longest_cap - edge));
  clear_cache(input);
}

static void *take_cached(scaled_input *input, size_t bytes) {
  if (input->cached_bytes > input->cache_room) {
    clear_cache(input);
  }
  input->cached_bytes += bytes;
  return stack_alloc_take(&input->cache, bytes);
}

const dp_ball *dp_ball_around(scaled_input *input, uint32_t vertex) {
  if (input->balls[vertex] != NULL) {
    return input->balls[vertex];
  }
  shortest_paths *s = &input->paths;
  int64_t radius = input->horizon / input->graph_unit;
  shortest_paths_start(s, vertex);
  /* From the first vertex too far out to have a neighbour inside, all distances are final. */
  for (uint32_t v = vertex; v != NO_VERTEX && s->distance[v] + input->graph->shortest <= radius;) {
    v = shortest_paths_next(s);
  }
  size_t room = s->seen_count;
  dp_ball *ball = take_cached(input, sizeof *ball + room * (sizeof(int64_t) + sizeof(uint32_t)));
  if (ball == NULL) {
    return NULL;
  }
  int64_t *distances = (int64_t *)(ball + 1);
  *ball = (dp_ball){0, (uint32_t *)(distances + room), distances};
  for (uint32_t i = 0; i < room; i++) {
    int64_t distance = s->distance[s->seen[i]];
    if (distance <= radius) {
      ball->vertices[ball->count] = s->seen[i];
      distances[ball->count++] = distance * input->graph_unit;
    }
  }
  input->meter->ticks += s->ticks + room;
  return input->balls[vertex] = ball;
}

static uint32_t list_depths(const scaled_input *input, uint32_t top, int64_t *depths) {
  const host_tree *tree = &input->tree;
  uint32_t queue[MAX_LISTED_NODES] = {top};
  uint32_t count = 0;
  for (uint32_t i = 0, queued = 1; i < queued; i++) {
    const tree_node *node = &tree->nodes[queue[i]];
    int64_t depth = (node->depth - tree->nodes[top].depth) * input->host_unit;
    if (queue[i] < tree->real_count) {
      uint32_t at = count++;
      for (; at > 0 && depths[at - 1] > depth; at--) {
        depths[at] = depths[at - 1];
      }
      depths[at] = depth;
    }
    for (uint32_t j = 0; j < node->child_count; j++) {
      uint32_t child = tree->children[node->first_child + j];
      if (depth + tree->nodes[child].length * input->host_unit <= input->longest_cap) {
        if (queued == MAX_LISTED_NODES) {
          return DP_TOO_MANY_DEPTHS;
        }
        queue[queued++] = child;
      }
    }
  }
  return count;
}

const dp_depth_list *dp_depths_below(scaled_input *input, uint32_t node) {
  uint32_t shape = input->tree.nodes[node].shape;
  if (input->depth_lists[shape] == NULL) {
    int64_t depths[MAX_LISTED_NODES];
    uint32_t count = list_depths(input, node, depths);
    size_t bytes = count != DP_TOO_MANY_DEPTHS ? count * sizeof *depths : 0;
    dp_depth_list *list = take_cached(input, sizeof *list + bytes);
    if (list != NULL) {
      list->count = count;
      memcpy(list->depths, depths, bytes);
    }
    input->meter->ticks += 20 + bytes / 2;
    input->depth_lists[shape] = list;
  }
  return input->depth_lists[shape];
}
