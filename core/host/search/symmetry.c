#include "core/host/search/symmetry.h"

#include <string.h>

/* Names each orbit by one of its nodes, from the root down. Nodes of one orbit list their children
 * in the same order, so a child takes the name of the matching child of its parent's
 * representative, unless it is a twin of the sibling before it. */
static void find_orbits(uint32_t *orbit, const host_tree *tree) {
  orbit[tree->order[0]] = tree->order[0];
  for (uint32_t i = 0; i < tree->count; i++) {
    uint32_t v = tree->order[i];
    const uint32_t *children = tree_children(tree, v);
    for (uint32_t j = 0; j < tree->nodes[v].child_count; j++) {
      bool twin = j > 0 && tree_twins(tree, children[j - 1], children[j]);
      orbit[children[j]] = twin ? orbit[children[j - 1]] : tree_children(tree, orbit[v])[j];
    }
  }
}

bool host_symmetry_init(host_symmetry *s, const host_instance *instance, arena *memory) {
  s->orbit = ARENA_NEW(memory, uint32_t, instance->tree.count);
  s->load = ARENA_NEW(memory, uint32_t, instance->tree.count);
  s->next_twin = ARENA_NEW(memory, uint32_t, instance->graph.n);
  s->length_to = ARENA_NEW(memory, uint32_t, instance->graph.n);
  s->others = ARENA_NEW(memory, uint64_t, words_for(instance->host.n));
  if (memory->failed ||
      (instance->tree.count == 0 && !automorphism_finder_init(&s->finder, instance, memory))) {
    return false;
  }
  memset(s->next_twin, 0xff, instance->graph.n * sizeof *s->next_twin);
  if (instance->tree.count > 0) {
    find_orbits(s->orbit, &instance->tree);
  }
  return true;
}

void host_symmetry_occupy(host_symmetry *s, const domains *d, uint32_t node, int change) {
  const host_tree *tree = &d->instance->tree;
  for (; tree->count > 0 && node != NO_VERTEX; node = tree->nodes[node].parent) {
    assert_costly(change > 0 || s->load[node] > 0);
    s->load[node] += (uint32_t)change;
    d->meter->ticks++;
  }
}

/* Twins have the same edges, but for one between them. Exchanging them changes no distance. */
static void find_twins(host_symmetry *s, const graph *g, uint32_t point) {
  FOR_ARCS(a, g, point) {
    s->length_to[a->to] = a->length;
  }
  s->next_twin[point] = point;
  for (uint32_t v = 0; v < g->n; v++) {
    bool twin = s->next_twin[v] == NO_VERTEX && graph_degree(g, v) == graph_degree(g, point);
    for (uint32_t i = g->first[v]; twin && i < g->first[v + 1]; i++) {
      twin = g->arcs[i].to == point || s->length_to[g->arcs[i].to] == g->arcs[i].length;
    }
    if (twin) {
      s->next_twin[v] = s->next_twin[point];
      s->next_twin[point] = v;
    }
  }
  FOR_ARCS(a, g, point) {
    s->length_to[a->to] = 0;
  }
}

/* Two nodes of one orbit are exchanged by swapping two sibling subtrees, and others below them.
 * If both subtrees are empty, that moves no placed point. */
static bool exchangeable(const host_symmetry *s, const host_tree *tree, uint32_t a, uint32_t b) {
  while (a != b && s->load[a] == 0 && s->load[b] == 0) {
    a = tree->nodes[a].parent;
    b = tree->nodes[b].parent;
  }
  return a == b;
}

bool host_symmetry_refute(host_symmetry *s, domains *d, uint32_t point, uint32_t node) {
  const host_instance *instance = d->instance;
  assert(d->place[point] == NO_VERTEX && set_has(domain_of(d, point), node));
  if (d->sizes[point] == 1) {
    return false;
  }
  memset(s->others, 0xff, d->words * sizeof *s->others);
  set_remove(s->others, node);
  if (instance->tree.count > 0) {
    FOR_NODES(other, d, point) {
      if (s->orbit[other] == s->orbit[node] && exchangeable(s, &instance->tree, node, other)) {
        note_firing(instance->tuning, FIRED_TREE_SYMMETRY, other != node);
        set_remove(s->others, other);
      }
    }
    d->meter->ticks += d->sizes[point];
  } else {
    automorphism_remove_orbit(&s->finder, d, point, node, s->others);
  }
  if (s->next_twin[point] == NO_VERTEX) {
    find_twins(s, &instance->graph, point);
    d->meter->ticks += 2 * (uint64_t)instance->graph.n;
  }
  for (uint32_t twin = s->next_twin[point]; twin != point; twin = s->next_twin[twin]) {
    note_firing(instance->tuning, FIRED_HOST_TWINS, d->place[twin] == NO_VERTEX);
    if (d->place[twin] == NO_VERTEX && !domains_keep(d, twin, s->others)) {
      d->involved[twin] = true;
      return false;
    }
  }
  return domains_keep(d, point, s->others);
}
