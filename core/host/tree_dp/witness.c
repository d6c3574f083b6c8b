/* This goes by the definition of a state, with whole sets and true distances. */
#include "core/host/tree_dp/witness.h"

bool dp_witness_init(dp_witness *w, const scaled_input *input, const uint32_t *node_of,
                     arena *memory) {
  *w = (dp_witness){input, node_of, .load = ARENA_NEW(memory, uint32_t, input->tree.count)};
  w->inside = ARENA_NEW(memory, bool, input->graph->n);
  w->asked = ARENA_NEW(memory, int64_t, input->graph->n);
  if (!shortest_paths_init(&w->paths, memory, input->graph) || memory->failed) {
    return false;
  }
  for (uint32_t v = 0; v < input->graph->n; v++) {
    w->load[node_of[v]] = 1;
  }
  for (uint32_t i = input->tree.count; i-- > 1;) {
    uint32_t node = input->tree.order[i];
    w->load[input->tree.nodes[node].parent] += w->load[node];
  }
  return true;
}

static bool lies_below(const dp_witness *w, uint32_t vertex, uint32_t top) {
  const tree_node *nodes = w->input->tree.nodes;
  uint32_t node = w->node_of[vertex];
  while (nodes[node].rank > nodes[top].rank) {
    node = nodes[node].parent;
  }
  return node == top;
}

static int64_t depth_below(const dp_witness *w, uint32_t vertex, uint32_t top) {
  const tree_node *nodes = w->input->tree.nodes;
  return (nodes[w->node_of[vertex]].depth - nodes[top].depth) * w->input->host_unit;
}

static bool has_pins(const dp_witness *w, const dp_state *state, uint32_t top) {
  bool has = true;
  for (uint32_t x = 0; x < state->pin_count && has; x++) {
    int64_t depth = depth_below(w, state->pins[x], top);
    has = lies_below(w, state->pins[x], top) && state->lo[x] <= depth && depth <= state->hi[x];
  }
  return has;
}

/* Also fills `inside`. */
static bool has_set(dp_witness *w, const dp_state *state, uint32_t top) {
  const graph *g = w->input->graph;
  for (uint32_t v = 0; v < g->n; v++) {
    w->inside[v] = lies_below(w, v, top);
  }
  uint32_t matched = 0;
  for (uint32_t v = 0; v < g->n; v++) {
    FOR_ARCS(a, g, v) {
      if (w->inside[v] && !w->inside[a->to] &&
          (matched == state->cut_count || state->cuts[matched++] != a - g->arcs)) {
        return false;
      }
    }
  }
  return matched == state->cut_count;
}

static bool meets_type(dp_witness *w, const dp_state *state, const int64_t *type, uint32_t top) {
  uint32_t n = w->input->graph->n;
  for (uint32_t x = 0; x < state->pin_count; x++) {
    shortest_paths_start(&w->paths, state->pins[x]);
    shortest_paths_finish(&w->paths);
    for (uint32_t v = 0; v < n; v++) {
      int64_t asked = w->paths.distance[v] * w->input->graph_unit + type[x];
      if (x == 0 || asked < w->asked[v]) {
        w->asked[v] = asked;
      }
    }
  }
  bool meets = true;
  for (uint32_t v = 0; v < n; v++) {
    meets &= !w->inside[v] || depth_below(w, v, top) >= w->asked[v];
  }
  return meets;
}

bool dp_witness_solves(dp_witness *w, const dp_state *state) {
  if (w == NULL) {
    return false;
  }
  const tree_node *nodes = w->input->tree.nodes;
  for (uint32_t top = w->node_of[state->pins[0]]; top != NO_VERTEX; top = nodes[top].parent) {
    bool solves = nodes[top].shape == nodes[state->node].shape && w->load[top] == state->size &&
                  has_pins(w, state, top) && has_set(w, state, top);
    for (size_t i = 0; solves && i < state->type_count; i++) {
      solves = meets_type(w, state, state->types + i * state->pin_count, top);
    }
    /* The whole graph is asked for only at the lowest node that is above all of it. */
    if (solves || (state->cut_count == 0 && w->load[top] == state->size)) {
      return solves;
    }
  }
  return false;
}
