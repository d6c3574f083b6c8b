/* The reduction from 3-colouring in section 3 of Fellows et al. (Theorem 1.2).
 *
 * Two rigid cliques and one long edge between them leave just enough room for a row of gadgets,
 * each a triangle of copies: of a source edge and of its two ends. A copy's place in its gadget is
 * its colour. Edges between the copies let a colour fall but never rise along the row. Each of n
 * colours thus changes at most twice, so in one of 2n + 1 rounds through the source's edges none
 * does. */
#include "core/base/basics.h"
#include "core/lowdist.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A gadget's slots 0 and 1 copy the ends of an edge, and slot 2 the edge. A separator follows. */
enum { GADGET_SIZE = 3, EDGE_SLOT = 2, GADGET_STRIDE = GADGET_SIZE + 1 };

/* With `edges` NULL it only counts, so that one description gives both the size and the graph. */
typedef struct {
  const lowdist_reduction *shape;
  int64_t a, b;          /* the distortion is a/b, in lowest terms */
  uint32_t *latest_copy; /* for each source vertex */
  lowdist_edge *edges;
  uint64_t count;
} builder;

static uint32_t gadget_vertex(const lowdist_reduction *shape, uint32_t gadget, uint32_t slot) {
  return shape->clique_size + GADGET_STRIDE * gadget + slot;
}

static uint32_t second_clique_start(const lowdist_reduction *shape) {
  return shape->graph.vertex_count - shape->clique_size;
}

static uint32_t copied_vertex(const lowdist_reduction *shape, uint32_t gadget, uint32_t slot) {
  const lowdist_edge *edge = &shape->source_edges[gadget % shape->source_edge_count];
  return slot == 0 ? edge->u : edge->v;
}

static void join(builder *build, uint32_t u, uint32_t v, int64_t length) {
  if (build->edges) {
    build->edges[build->count] = (lowdist_edge){u, v, length};
  }
  build->count++;
}

/* Vertices k places apart are joined with length ceil(kb/a), which rounds up by e(k) / a, where
 * e(k) = -kb mod a. Steps of j and k - j together are just as long exactly when e(j) <= e(k), and
 * then the edge can be left out. So only the steps whose rounding is a new least are kept. Step a
 * is the last: it is not rounded. */
static void join_clique(builder *build, uint32_t first) {
  uint32_t size = build->shape->clique_size;
  int64_t least_rounding = build->a;
  for (uint32_t step = 1; step < size && least_rounding > 0; step++) {
    int64_t length = (step * build->b + build->a - 1) / build->a;
    int64_t rounding = length * build->a - step * build->b;
    if (rounding >= least_rounding) {
      continue;
    }
    least_rounding = rounding;
    if (!build->edges) {
      build->count += size - step;
      continue;
    }
    for (uint32_t v = first; v + step < first + size; v++) {
      join(build, v, v + step, length);
    }
  }
}

/* The paper's r = 10b for each gadget passed. At distortion a/b that allows 10a, which is just the
 * room of a gadget and its separator: two gaps of 5a - 1 and two unit edges. */
static int64_t length_over_gadgets(const builder *build, uint32_t count) {
  return 10 * build->b * count;
}

/* Lengths between copies add up along the row, so each is joined only to the one before it. */
static void join_to_earlier_copy(builder *build, uint32_t gadget, uint32_t slot) {
  const lowdist_reduction *shape = build->shape;
  uint32_t copy = gadget_vertex(shape, gadget, slot);
  uint32_t earlier = NO_VERTEX;
  if (slot != EDGE_SLOT) {
    uint32_t *latest = &build->latest_copy[copied_vertex(shape, gadget, slot)];
    earlier = *latest;
    *latest = copy;
  } else if (gadget >= shape->source_edge_count) {
    earlier = gadget_vertex(shape, gadget - (uint32_t)shape->source_edge_count, slot);
  }
  if (earlier != NO_VERTEX) {
    uint32_t passed = gadget - lowdist_reduction_role(shape, earlier).index;
    join(build, earlier, copy, length_over_gadgets(build, passed));
  }
}

static void join_gadget(builder *build, uint32_t gadget) {
  uint32_t first = gadget_vertex(build->shape, gadget, 0);
  int64_t gap = 5 * build->a - 1; /* the paper's g */
  for (uint32_t slot = 0; slot < GADGET_SIZE; slot++) {
    /* The neighbours on either side are separators, or at the row's ends the cliques' ends. */
    join(build, first - 1, first + slot, gap);
    join(build, first + slot, first + (slot + 1) % GADGET_SIZE, 1);
    join(build, first + slot, first + GADGET_SIZE, gap);
    join_to_earlier_copy(build, gadget, slot);
  }
}

static void join_all(builder *build) {
  const lowdist_reduction *shape = build->shape;
  build->count = 0;
  for (uint32_t v = 0; v < shape->source_vertex_count; v++) {
    build->latest_copy[v] = NO_VERTEX;
  }
  join_clique(build, 0);
  for (uint32_t gadget = 0; gadget < shape->gadget_count; gadget++) {
    join_gadget(build, gadget);
  }
  /* With no gadget the paper's length is 0, which would leave a single point. */
  join(build, shape->clique_size - 1, second_clique_start(shape),
       MAX(1, length_over_gadgets(build, shape->gadget_count)));
  join_clique(build, second_clique_start(shape));
}

static int compare_ends(const void *left, const void *right) {
  const lowdist_edge *a = left, *b = right;
  return a->u != b->u ? (a->u > b->u) - (a->u < b->u) : (a->v > b->v) - (a->v < b->v);
}

static lowdist_status copy_distinct_edges(const lowdist_graph *source, lowdist_reduction *shape) {
  lowdist_edge *edges = shape->source_edges = calloc(source->edge_count + 1, sizeof *edges);
  if (!edges) {
    return LOWDIST_NO_MEMORY;
  }
  for (size_t i = 0; i < source->edge_count; i++) {
    uint32_t u = source->edges[i].u, v = source->edges[i].v;
    if (MAX(u, v) >= source->vertex_count) {
      return LOWDIST_INVALID;
    }
    edges[i] = (lowdist_edge){MIN(u, v), MAX(u, v), 1};
  }
  qsort(edges, source->edge_count, sizeof *edges, compare_ends);
  size_t kept = 0;
  for (size_t i = 0; i < source->edge_count; i++) {
    if (edges[i].u != edges[i].v && (kept == 0 || compare_ends(&edges[kept - 1], &edges[i]) != 0)) {
      edges[kept++] = edges[i];
    }
  }
  shape->source_vertex_count = source->vertex_count;
  shape->source_edge_count = kept;
  return LOWDIST_OK;
}

/* `seen` starts as zeros. */
static uint32_t count_vertices_with_edges(const lowdist_reduction *shape, uint32_t *seen) {
  uint32_t count = 0;
  for (size_t i = 0; i < shape->source_edge_count; i++) {
    count += seen[shape->source_edges[i].u]++ == 0;
    count += seen[shape->source_edges[i].v]++ == 0;
  }
  return count;
}

static lowdist_wide capped_product(lowdist_wide a, lowdist_wide b) {
  lowdist_wide product = 0;
  return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : MIN(product, UINT64_MAX);
}

/* Sets vertices_needed, and the other counts of vertices if they are within the library's limit. */
static bool choose_sizes(lowdist_reduction *shape, uint32_t coloured, lowdist_ratio distortion) {
  /* The paper's q = m(2n + 1), L = 10qb and t = abL + 1. There are q - 1 separators. */
  lowdist_wide gadgets = capped_product(shape->source_edge_count, 2 * (lowdist_wide)coloured + 1);
  lowdist_wide bridge = capped_product(10 * gadgets, distortion.den);
  lowdist_wide clique = capped_product(capped_product(bridge, distortion.den), distortion.num) + 1;
  lowdist_wide vertices = 2 * clique + MAX(0, GADGET_STRIDE * gadgets - 1);
  shape->vertices_needed = (uint64_t)MIN(vertices, UINT64_MAX);
  if (vertices > LOWDIST_MAX_VERTICES) {
    return false;
  }
  shape->graph.vertex_count = (uint32_t)vertices;
  shape->clique_size = (uint32_t)clique;
  shape->gadget_count = (uint32_t)gadgets;
  return true;
}

static lowdist_status build_graph(lowdist_reduction *shape, lowdist_ratio distortion,
                                  size_t most_vertices, size_t most_edges, uint32_t *scratch) {
  if (!choose_sizes(shape, count_vertices_with_edges(shape, scratch), distortion)) {
    return LOWDIST_TOO_LARGE;
  }
  /* With any gadget, a, b and every length are below the clique's size; with none, unused. */
  builder build = {.shape = shape,
                   .a = (int64_t)MIN(distortion.num, shape->clique_size),
                   .b = (int64_t)MIN(distortion.den, shape->clique_size),
                   .latest_copy = scratch};
  join_all(&build);
  shape->edges_needed = build.count;
  if (build.count > LOWDIST_MAX_EDGES || (most_edges > 0 && build.count > most_edges) ||
      (most_vertices > 0 && shape->vertices_needed > most_vertices)) {
    return LOWDIST_TOO_LARGE;
  }
  shape->graph.edges = build.edges = calloc(build.count, sizeof *build.edges);
  if (!build.edges) {
    return LOWDIST_NO_MEMORY;
  }
  join_all(&build);
  shape->graph.edge_count = build.count;
  return LOWDIST_OK;
}

lowdist_status lowdist_reduce(const lowdist_graph *source, lowdist_ratio distortion,
                              size_t most_vertices, size_t most_edges,
                              lowdist_reduction *reduction) {
  *reduction = (lowdist_reduction){0};
  if (distortion.den <= 0 || distortion.num / distortion.den < 2 ||
      (source->edge_count > 0 && !source->edges)) {
    return LOWDIST_INVALID;
  }
  uint32_t *scratch = calloc((size_t)source->vertex_count + 1, sizeof *scratch);
  lowdist_status status = scratch ? copy_distinct_edges(source, reduction) : LOWDIST_NO_MEMORY;
  if (status == LOWDIST_OK) {
    status = build_graph(reduction, lowdist_ratio_of(distortion.num, distortion.den), most_vertices,
                         most_edges, scratch);
  }
  free(scratch);
  if (status != LOWDIST_OK) {
    lowdist_reduction size = {.vertices_needed = reduction->vertices_needed,
                              .edges_needed = reduction->edges_needed};
    lowdist_reduction_free(reduction);
    *reduction = size;
  }
  return status;
}

void lowdist_reduction_free(lowdist_reduction *reduction) {
  free((void *)reduction->graph.edges);
  free(reduction->source_edges);
  *reduction = (lowdist_reduction){0};
}

lowdist_role lowdist_reduction_role(const lowdist_reduction *reduction, uint32_t vertex) {
  assert(vertex < reduction->graph.vertex_count);
  if (vertex < reduction->clique_size) {
    return (lowdist_role){LOWDIST_FIRST_CLIQUE, vertex, 0};
  }
  if (vertex >= second_clique_start(reduction)) {
    return (lowdist_role){LOWDIST_SECOND_CLIQUE, vertex - second_clique_start(reduction), 0};
  }
  uint32_t gadget = (vertex - reduction->clique_size) / GADGET_STRIDE;
  uint32_t slot = (vertex - reduction->clique_size) % GADGET_STRIDE;
  if (slot == GADGET_SIZE) {
    return (lowdist_role){LOWDIST_SEPARATOR, gadget, 0};
  }
  if (slot == EDGE_SLOT) {
    return (lowdist_role){LOWDIST_EDGE_COPY, gadget,
                          (uint32_t)(gadget % reduction->source_edge_count)};
  }
  return (lowdist_role){LOWDIST_VERTEX_COPY, gadget, copied_vertex(reduction, gadget, slot)};
}

static uint8_t rank_in_gadget(const lowdist_reduction *shape, const int64_t *places,
                              uint32_t gadget, uint32_t slot) {
  const int64_t *place = &places[gadget_vertex(shape, gadget, 0)];
  return (uint8_t)((place[0] < place[slot]) + (place[1] < place[slot]) + (place[2] < place[slot]));
}

static bool round_gives_colouring(const lowdist_reduction *shape, const int64_t *places,
                                  uint32_t first_gadget, uint8_t *colours) {
  const lowdist_edge *edges = shape->source_edges;
  for (uint32_t i = 0; i < shape->source_edge_count; i++) {
    colours[edges[i].u] = rank_in_gadget(shape, places, first_gadget + i, 0);
    colours[edges[i].v] = rank_in_gadget(shape, places, first_gadget + i, 1);
  }
  for (uint32_t i = 0; i < shape->source_edge_count; i++) {
    if (colours[edges[i].u] == colours[edges[i].v]) {
      return false;
    }
  }
  return true;
}

bool lowdist_reduction_colouring(const lowdist_reduction *reduction, const int64_t *places,
                                 uint8_t *colours) {
  if (reduction->source_vertex_count > 0) {
    memset(colours, 0, reduction->source_vertex_count);
  }
  for (uint32_t first = 0; first < reduction->gadget_count;
       first += (uint32_t)reduction->source_edge_count) {
    if (round_gives_colouring(reduction, places, first, colours)) {
      return true;
    }
  }
  return reduction->gadget_count == 0;
}
