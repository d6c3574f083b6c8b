/* The reduction against the paper's construction, written out here edge by edge. */
#include "core/lowdist.h"
#include "tests/unit/support/suite.h"

#include <stdlib.h>
#include <string.h>

#define GRAPH(vertices, list) ((lowdist_graph){vertices, sizeof(list) / sizeof *(list), list})
#define FAR (INT64_MAX / 2)

static const lowdist_edge one_edge[] = {{0, 1, 1}};
static const lowdist_edge path[] = {{0, 1, 1}, {1, 2, 1}};
static const lowdist_edge triangle[] = {{0, 1, 1}, {0, 2, 1}, {1, 2, 1}};
static const lowdist_edge diamond[] = {{0, 1, 1}, {0, 2, 1}, {0, 3, 1}, {1, 2, 1}, {1, 3, 1}};
static const lowdist_edge k4[] = {{0, 1, 1}, {0, 2, 1}, {0, 3, 1}, {1, 2, 1}, {1, 3, 1}, {2, 3, 1}};
static const lowdist_ratio two = {2, 1};

static lowdist_reduction reduce(lowdist_graph source, lowdist_ratio distortion) {
  lowdist_reduction reduction;
  ck_assert_int_eq(lowdist_reduce(&source, distortion, 0, 0, &reduction), LOWDIST_OK);
  ck_assert_uint_eq(reduction.vertices_needed, reduction.graph.vertex_count);
  ck_assert_uint_eq(reduction.edges_needed, reduction.graph.edge_count);
  return reduction;
}

typedef struct {
  int64_t a, b, q, t;
} paper_numbers;

static paper_numbers numbers_of(lowdist_graph source, lowdist_ratio distortion) {
  int64_t a = (int64_t)distortion.num, b = (int64_t)distortion.den;
  int64_t q = (int64_t)source.edge_count * (2 * source.vertex_count + 1);
  return (paper_numbers){a, b, q, a * b * (10 * q * b) + 1};
}

static bool is_copy(lowdist_role role) {
  return role.kind == LOWDIST_VERTEX_COPY || role.kind == LOWDIST_EDGE_COPY;
}

/* The paper's index j of s_j, with c_t as s_0 and c'_1 as s_q; or -1. */
static int64_t separator_index(paper_numbers p, lowdist_role role) {
  if (role.kind == LOWDIST_FIRST_CLIQUE) {
    return role.index == p.t - 1 ? 0 : -1;
  }
  if (role.kind == LOWDIST_SECOND_CLIQUE) {
    return role.index == 0 ? p.q : -1;
  }
  return role.kind == LOWDIST_SEPARATOR ? (int64_t)role.index + 1 : -1;
}

/* The weight of the paper's edge between two different vertices, or FAR. */
static int64_t paper_weight(paper_numbers p, lowdist_role x, lowdist_role y) {
  int64_t apart = llabs((int64_t)x.index - y.index);
  if (is_copy(x) && is_copy(y)) {
    if (apart == 0) {
      return 1;
    }
    return x.kind == y.kind && x.source == y.source ? 10 * p.b * apart : FAR;
  }
  if (is_copy(x) || is_copy(y)) {
    int64_t gadget = (int64_t)(is_copy(x) ? x : y).index + 1;
    int64_t separator = separator_index(p, is_copy(x) ? y : x);
    return separator == gadget - 1 || separator == gadget ? 5 * p.a - 1 : FAR;
  }
  if (x.kind == LOWDIST_SEPARATOR || y.kind == LOWDIST_SEPARATOR) {
    return FAR;
  }
  if (x.kind == y.kind) {
    return (apart * p.b + p.a - 1) / p.a;
  }
  return separator_index(p, x) >= 0 && separator_index(p, y) >= 0 ? 10 * p.q * p.b : FAR;
}

/* Bellman and Ford, sweeping both ways. */
static void find_distances(const lowdist_graph *graph, uint32_t from, int64_t *distance) {
  for (uint32_t v = 0; v < graph->vertex_count; v++) {
    distance[v] = v == from ? 0 : FAR;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < 2 * graph->edge_count; i++) {
      lowdist_edge edge = graph->edges[i < graph->edge_count ? i : 2 * graph->edge_count - 1 - i];
      if (distance[edge.u] + edge.length < distance[edge.v]) {
        distance[edge.v] = distance[edge.u] + edge.length;
        changed = true;
      } else if (distance[edge.v] + edge.length < distance[edge.u]) {
        distance[edge.u] = distance[edge.v] + edge.length;
        changed = true;
      }
    }
  }
}

/* Fails if a path over other edges is as short as an edge at `from`. */
static void check_edges_are_needed(const lowdist_graph *graph, uint32_t from,
                                   const int64_t *distance) {
  uint32_t *shortest_ways_in = calloc(graph->vertex_count, sizeof *shortest_ways_in);
  for (size_t i = 0; i < graph->edge_count; i++) {
    lowdist_edge edge = graph->edges[i];
    shortest_ways_in[edge.v] += distance[edge.u] + edge.length == distance[edge.v];
    shortest_ways_in[edge.u] += distance[edge.v] + edge.length == distance[edge.u];
  }
  for (size_t i = 0; i < graph->edge_count; i++) {
    if (graph->edges[i].u == from) {
      ck_assert_uint_eq(shortest_ways_in[graph->edges[i].v], 1);
    }
  }
  free(shortest_ways_in);
}

static const struct {
  lowdist_ratio distortion;
  lowdist_graph source;
  uint32_t clique_stride; /* large cliques are sampled */
} cases[] = {
    {{2, 1}, {2, 1, one_edge}, 1},   {{2, 1}, {3, 2, path}, 1},
    {{2, 1}, {3, 3, triangle}, 1},   {{3, 1}, {3, 3, triangle}, 7},
    {{5, 2}, {3, 3, triangle}, 401}, {{2, 1}, {4, 5, diamond}, 41},
    {{7, 3}, {2, 1, one_edge}, 211}, {{13, 5}, {2, 1, one_edge}, 4001},
};
#define CASE_COUNT ((int)(sizeof cases / sizeof *cases))

/* Our edges are among the paper's, and each of the paper's is matched by a path: so all distances
 * are the same. */
START_TEST(distances_are_those_of_the_full_construction) {
  lowdist_reduction reduction = reduce(cases[_i].source, cases[_i].distortion);
  const lowdist_graph *graph = &reduction.graph;
  paper_numbers p = numbers_of(cases[_i].source, cases[_i].distortion);
  ck_assert_int_eq(graph->vertex_count, 2 * p.t + 3 * p.q + p.q - 1);
  size_t wrong = 0;
  for (size_t i = 0; i < graph->edge_count; i++) {
    lowdist_edge edge = graph->edges[i];
    wrong += edge.length != paper_weight(p, lowdist_reduction_role(&reduction, edge.u),
                                         lowdist_reduction_role(&reduction, edge.v));
  }
  int64_t *distance = calloc(graph->vertex_count, sizeof *distance);
  for (uint32_t u = 0; u < graph->vertex_count; u++) {
    lowdist_role role = lowdist_reduction_role(&reduction, u);
    if (!is_copy(role) && separator_index(p, role) < 0 && u % cases[_i].clique_stride != 0) {
      continue;
    }
    find_distances(graph, u, distance);
    check_edges_are_needed(graph, u, distance);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
      int64_t weight = paper_weight(p, role, lowdist_reduction_role(&reduction, v));
      wrong += v != u && weight != FAR && distance[v] != weight;
    }
  }
  ck_assert_uint_eq(wrong, 0);
  free(distance);
  lowdist_reduction_free(&reduction);
}
END_TEST

/* Packs the order of Lemma 3.2 for a proper colouring. */
static lowdist_embedding lay_out(const lowdist_reduction *reduction, const uint8_t *colours) {
  uint32_t count = reduction->graph.vertex_count;
  uint32_t *order = calloc(count, sizeof *order);
  for (uint32_t v = 0; v < count; v++) {
    lowdist_role role = lowdist_reduction_role(reduction, v);
    uint32_t gadget_start = reduction->clique_size + 4 * role.index;
    if (role.kind == LOWDIST_VERTEX_COPY) {
      order[gadget_start + colours[role.source]] = v;
    } else if (role.kind == LOWDIST_EDGE_COPY) {
      lowdist_edge edge = reduction->source_edges[role.source];
      order[gadget_start + 3 - colours[edge.u] - colours[edge.v]] = v;
    } else {
      order[v] = v;
    }
  }
  lowdist_embedding embedding = {.places = calloc(count, sizeof *embedding.places)};
  lowdist_problem problem = {.graph = reduction->graph};
  ck_assert_int_eq(lowdist_pack(&problem, NULL, order, &embedding), LOWDIST_OK);
  free(order);
  return embedding;
}

START_TEST(the_order_of_a_colouring_has_exactly_the_distortion_and_gives_it_back) {
  lowdist_reduction reduction = reduce(cases[_i].source, cases[_i].distortion);
  const uint8_t colours[] = {2, 0, 1, 1};
  lowdist_embedding embedding = lay_out(&reduction, colours);
  lowdist_problem problem = {.graph = reduction.graph};
  lowdist_measurement measured;
  ck_assert_int_eq(lowdist_measure(&problem, NULL, &embedding, &measured), LOWDIST_OK);
  ck_assert(measured.non_contracting);
  ck_assert_int_eq(lowdist_ratio_compare(measured.distortion, cases[_i].distortion), 0);
  uint8_t read[4];
  ck_assert(lowdist_reduction_colouring(&reduction, embedding.places, read));
  ck_assert_mem_eq(read, colours, cases[_i].source.vertex_count);
  free(embedding.places);
  lowdist_reduction_free(&reduction);
}
END_TEST

START_TEST(the_solver_finds_an_order_that_gives_a_proper_colouring) {
  lowdist_graph source = _i == 0 ? GRAPH(3, triangle) : GRAPH(4, diamond);
  lowdist_reduction reduction = reduce(source, two);
  lowdist_problem problem = {.graph = reduction.graph, .max_distortion = two};
  lowdist_result result;
  ck_assert_int_eq(lowdist_solve(&problem, &(lowdist_settings){0}, &result), LOWDIST_OK);
  ck_assert_int_eq(lowdist_ratio_compare(result.distortion, two), 0);
  uint8_t colours[4];
  ck_assert(lowdist_reduction_colouring(&reduction, result.embedding.places, colours));
  for (size_t i = 0; i < source.edge_count; i++) {
    ck_assert_uint_lt(colours[source.edges[i].u], 3);
    ck_assert_uint_ne(colours[source.edges[i].u], colours[source.edges[i].v]);
  }
  lowdist_result_free(&result);
  lowdist_reduction_free(&reduction);
}
END_TEST

START_TEST(a_colouring_is_found_in_whichever_round_holds_it) {
  lowdist_reduction reduction = reduce(GRAPH(3, triangle), two);
  const uint8_t colours[] = {1, 2, 0};
  lowdist_embedding embedding = lay_out(&reduction, colours);
  uint32_t last_round = reduction.clique_size + 4 * (reduction.gadget_count - 3);
  memset(embedding.places, 0, last_round * sizeof *embedding.places);
  uint8_t read[3];
  ck_assert(lowdist_reduction_colouring(&reduction, embedding.places, read));
  ck_assert_mem_eq(read, colours, 3);
  memset(embedding.places, 0, reduction.graph.vertex_count * sizeof *embedding.places);
  ck_assert(!lowdist_reduction_colouring(&reduction, embedding.places, read));
  free(embedding.places);
  lowdist_reduction_free(&reduction);
}
END_TEST

START_TEST(loops_repeats_lengths_and_isolated_vertices_change_nothing) {
  const lowdist_edge untidy[] = {{2, 1, 7}, {4, 4, 1}, {1, 0, 0}, {0, 1, 3}, {2, 0, 1}, {1, 1, 1}};
  lowdist_reduction clean = reduce(GRAPH(3, triangle), two);
  lowdist_reduction same = reduce(GRAPH(6, untidy), (lowdist_ratio){6, 3});
  ck_assert_uint_eq(clean.graph.vertex_count, 925);
  ck_assert_uint_eq(same.graph.edge_count, clean.graph.edge_count);
  ck_assert_mem_eq(same.graph.edges, clean.graph.edges,
                   clean.graph.edge_count * sizeof(lowdist_edge));
  lowdist_reduction_free(&clean);
  lowdist_reduction_free(&same);
}
END_TEST

START_TEST(a_source_without_edges_becomes_one_edge) {
  uint32_t vertices = (uint32_t)_i;
  lowdist_ratio huge = {(lowdist_wide)1 << 120, 3};
  lowdist_reduction reduction = reduce((lowdist_graph){vertices, 0, NULL}, huge);
  ck_assert_uint_eq(reduction.graph.vertex_count, 2);
  ck_assert_uint_eq(reduction.graph.edge_count, 1);
  ck_assert_mem_eq(reduction.graph.edges, one_edge, sizeof one_edge);
  ck_assert_int_eq(lowdist_reduction_role(&reduction, 1).kind, LOWDIST_SECOND_CLIQUE);
  uint8_t colours[2] = {9, 9};
  ck_assert(lowdist_reduction_colouring(&reduction, (int64_t[]){0, 1}, colours));
  for (uint32_t v = 0; v < vertices; v++) {
    ck_assert_uint_eq(colours[v], 0);
  }
  lowdist_reduction_free(&reduction);
}
END_TEST

START_TEST(a_refusal_says_how_large_the_graph_would_be) {
  lowdist_graph source = GRAPH(4, k4);
  lowdist_reduction built = reduce(source, two), refused;
  size_t edges = built.graph.edge_count;
  lowdist_reduction_free(&built);
  ck_assert_int_eq(lowdist_reduce(&source, two, 2377, edges, &built), LOWDIST_OK);
  lowdist_reduction_free(&built);
  ck_assert_int_eq(lowdist_reduce(&source, two, 2376, 0, &refused), LOWDIST_TOO_LARGE);
  ck_assert_int_eq(lowdist_reduce(&source, two, 0, edges - 1, &refused), LOWDIST_TOO_LARGE);
  ck_assert_uint_eq(refused.vertices_needed, 2377);
  ck_assert_uint_eq(refused.edges_needed, edges);
  ck_assert_ptr_null(refused.graph.edges);

  lowdist_ratio fine = {2001, 1000};
  ck_assert_int_eq(lowdist_reduce(&source, fine, 0, 0, &refused), LOWDIST_TOO_LARGE);
  ck_assert_int_eq((int64_t)refused.vertices_needed, 2 * numbers_of(source, fine).t + 4 * 54 - 1);
  lowdist_ratio vast = {((lowdist_wide)1 << 126) + 1, (lowdist_wide)1 << 125};
  ck_assert_int_eq(lowdist_reduce(&source, vast, 0, 0, &refused), LOWDIST_TOO_LARGE);
  ck_assert_uint_eq(refused.vertices_needed, UINT64_MAX);
}
END_TEST

START_TEST(bad_arguments_are_invalid) {
  lowdist_graph source = GRAPH(3, triangle), too_few_vertices = GRAPH(2, triangle);
  lowdist_reduction reduction;
  const lowdist_ratio below_two[] = {{199, 100}, {0, 1}, {-4, 1}, {4, 0}, {-4, -1}};
  for (size_t i = 0; i < sizeof below_two / sizeof *below_two; i++) {
    ck_assert_int_eq(lowdist_reduce(&source, below_two[i], 0, 0, &reduction), LOWDIST_INVALID);
  }
  ck_assert_int_eq(lowdist_reduce(&too_few_vertices, two, 0, 0, &reduction), LOWDIST_INVALID);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("reduction");
  TCase *tests = suite_add_case(suite, "construction");
  tcase_add_loop_test(tests, distances_are_those_of_the_full_construction, 0, CASE_COUNT);
  tcase_add_loop_test(tests, the_order_of_a_colouring_has_exactly_the_distortion_and_gives_it_back,
                      0, CASE_COUNT);
  tcase_add_loop_test(tests, the_solver_finds_an_order_that_gives_a_proper_colouring, 0, 2);
  tcase_add_test(tests, a_colouring_is_found_in_whichever_round_holds_it);
  tcase_add_test(tests, loops_repeats_lengths_and_isolated_vertices_change_nothing);
  tcase_add_loop_test(tests, a_source_without_edges_becomes_one_edge, 0, 3);
  tcase_add_test(tests, a_refusal_says_how_large_the_graph_would_be);
  tcase_add_test(tests, bad_arguments_are_invalid);
  return suite;
}
