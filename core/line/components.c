#include "core/line/components.h"

#include "core/base/checking.h"
#include "core/line/heuristic/tree_order.h"

uint32_t divide_lengths(graph *g) {
  uint32_t count = graph_arc_count(g);
  uint32_t divisor = g->shortest;
  /* Euclid's algorithm, with one length after another. */
  for (uint32_t i = 0; i < count && divisor > 1; i++) {
    for (uint32_t rest = g->arcs[i].length % divisor; rest != 0;) {
      divisor %= rest;
      SWAP(uint32_t, divisor, rest);
    }
  }
  for (uint32_t i = 0; i < count && divisor > 1; i++) {
    g->arcs[i].length /= divisor;
  }
  g->shortest /= divisor;
  g->longest /= divisor;
  return divisor;
}

/* Numbering by distance also keeps neighbours close in memory, whatever the input's order. */
static bool renumber(components *all, arena *memory, const graph *points, arena *scratch) {
  uint32_t *members = ARENA_NEW(scratch, uint32_t, points->n);
  uint32_t *index_of = ARENA_NEW(scratch, uint32_t, points->n);
  bool *numbered = ARENA_NEW(scratch, bool, points->n);
  shortest_paths paths;
  if (scratch->failed || !shortest_paths_init(&paths, scratch, points)) {
    return false;
  }
  uint32_t filled = 0;
  size_t capacity = 0;
  for (uint32_t start = 0; start < points->n; start++) {
    if (numbered[start]) {
      continue;
    }
    if (!ARENA_RESERVE(memory, all->list, capacity, (size_t)all->count + 1)) {
      return false;
    }
    component *next = &all->list[all->count++];
    next->begin = filled;
    shortest_paths_start(&paths, start);
    shortest_paths_start(&paths, shortest_paths_finish(&paths));
    for (uint32_t v = shortest_paths_next(&paths); v != NO_VERTEX;
         v = shortest_paths_next(&paths)) {
      numbered[v] = true;
      index_of[v] = filled;
      members[filled++] = v;
    }
    next->end = filled;
  }
  for (uint32_t v = all->board->problem->graph.vertex_count; v-- > 0;) {
    all->point_of[v] = index_of[all->point_of[v]];
    all->vertex_of[all->point_of[v]] = v;
  }
  return graph_extract(&all->graph, memory, points, members, points->n, index_of);
}

static bool take_apart(components *all, arena *memory) {
  const lowdist_graph *input = &all->board->problem->graph;
  all->point_of = ARENA_NEW(memory, uint32_t, input->vertex_count);
  all->vertex_of = ARENA_NEW(memory, uint32_t, input->vertex_count);
  all->places = ARENA_NEW(memory, int64_t, input->vertex_count);
  arena scratch = arena_on(memory->budget);
  graph points;
  bool done = !memory->failed && graph_of_points(&points, &scratch, input, all->point_of) &&
              renumber(all, memory, &points, &scratch);
  arena_free(&scratch);
  return done;
}

bool components_init(components *all, arena *memory, board *b) {
  *all = (components){.board = b};
  if (!take_apart(all, memory)) {
    return false;
  }
  const graph *g = &all->graph;
  all->unit = divide_lengths(&all->graph);
  all->closed = b->problem->host_kind == LOWDIST_CYCLE && all->count == 1 && g->n > 1;
  if (!input_order_init(&all->input, memory, all->point_of, b->problem->graph.vertex_count, g->n) ||
      !layout_init(&all->best, memory, g->n) || !tree_order(&all->best, g, b->budget)) {
    return false;
  }
  if (all->closed) {
    /* At twice the layout's length no pair is closer round the back than it is on the line. */
    all->best.around = 2 * all->best.place[all->best.order[g->n - 1]];
  }
  for (component *c = all->list; c < all->list + all->count; c++) {
    layout_rate(&all->best, g, c->begin, c->end);
    c->apart = (int64_t)all->best.distortion.num;
    c->length = (int64_t)all->best.distortion.den;
  }
  return true;
}

int64_t components_isolate(const components *all, const component *c, graph *g, arena *memory,
                           uint32_t *scratch) {
  uint32_t n = c->end - c->begin;
  if (all->count == 1) {
    *g = all->graph;
    return 1;
  }
  uint32_t *members = ARENA_NEW(memory, uint32_t, n);
  if (members == NULL) {
    return 0;
  }
  for (uint32_t v = 0; v < n; v++) {
    members[v] = c->begin + v;
    scratch[c->begin + v] = v;
  }
  return graph_extract(g, memory, &all->graph, members, n, scratch) ? divide_lengths(g) : 0;
}

void components_load_layout(const components *all, const component *c, const graph *g, int64_t unit,
                            layout *own) {
  const layout *best = &all->best;
  for (uint32_t v = 0; v < g->n; v++) {
    assert_costly(best->place[c->begin + v] % unit == 0);
    own->order[v] = best->order[c->begin + v] - c->begin;
    own->place[v] = best->place[c->begin + v] / unit;
  }
  own->around = best->around / unit;
  layout_rate(own, g, 0, g->n);
}

/* Counts each component's places from 0, in its best direction. Returns whether the components had
 * better follow one another backwards, which only an odd numbering asks for. */
static bool place_points(components *all) {
  const layout *best = &all->best;
  lowdist_wide within = 0, between = 0, before = 0;
  for (const component *c = all->list; c < all->list + all->count; c++) {
    const uint32_t *order = best->order + c->begin;
    uint32_t n = c->end - c->begin;
    direction way = best_direction(&all->input, order, n, all->closed);
    int64_t origin = best->place[order[way.is_backwards ? (way.first + n - 1) % n : way.first]];
    for (uint32_t v = c->begin; v < c->end; v++) {
      int64_t place = way.is_backwards ? origin - best->place[v] : best->place[v] - origin;
      all->places[all->vertex_of[v]] = place < 0 ? place + best->around : place;
    }
    within += way.agreement;
    between += way.pull * (2 * before + way.size);
    before += way.size;
  }
  return within + between < 0;
}

lowdist_ratio components_distortion(const components *all) {
  lowdist_ratio distortion = {1, 1};
  for (const component *c = all->list; c < all->list + all->count; c++) {
    if (lowdist_ratio_compare(component_distortion(c), distortion) > 0) {
      distortion = component_distortion(c);
    }
  }
  return distortion;
}

lowdist_embedding components_join(components *all) {
  const layout *best = &all->best;
  bool is_backwards = place_points(all);
  int64_t next = 0;
  for (uint32_t i = 0; i < all->count; i++) {
    const component *c = &all->list[is_backwards ? all->count - 1 - i : i];
    for (uint32_t v = c->begin; v < c->end; v++) {
      int64_t *place = &all->places[all->vertex_of[v]];
      *place = (next + *place) * all->unit;
    }
    next += best->place[best->order[c->end - 1]] + all->graph.shortest;
  }
  const lowdist_problem *problem = all->board->problem;
  for (uint32_t v = 0; v < problem->graph.vertex_count; v++) {
    all->places[v] = all->places[all->vertex_of[all->point_of[v]]];
  }
  lowdist_embedding embedding = {.places = all->places, .scale = {1, 1}};
  if (problem->host_kind == LOWDIST_CYCLE) {
    embedding.circumference = (all->closed ? best->around : next) * all->unit;
  }
  return embedding;
}

void components_publish(components *all) {
  lowdist_embedding embedding = components_join(all);
  board_offer(all->board, &embedding, components_distortion(all));
}
