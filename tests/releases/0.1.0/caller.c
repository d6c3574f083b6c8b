/* A program written against lowdist.h of 0.1.0. Never change it. It uses every function, and fills
 * the structs by position, so that fields can only be added at their ends. */
#include "lowdist.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(LOWDIST_OK == 0 && LOWDIST_NO_MEMORY == 1 && LOWDIST_INVALID == 2 &&
                   LOWDIST_TOO_LARGE == 3 && LOWDIST_HOST_DISCONNECTED == 4 &&
                   LOWDIST_INTERNAL == 5 && LOWDIST_STOPPED == 6,
               "statuses");
_Static_assert(LOWDIST_LINE == 0 && LOWDIST_CYCLE == 1 && LOWDIST_GRAPH == 2, "hosts");
_Static_assert(LOWDIST_UNKNOWN == 0 && LOWDIST_OPTIMAL == 1 && LOWDIST_FEASIBLE == 2 &&
                   LOWDIST_INFEASIBLE == 3,
               "outcomes");
_Static_assert(LOWDIST_RUNNING == 0 && LOWDIST_STOP_PROOF == 1 &&
                   LOWDIST_STOP_MAX_DISTORTION == 2 && LOWDIST_STOP_TIME_LIMIT == 3 &&
                   LOWDIST_STOP_WORK_LIMIT == 4 && LOWDIST_STOP_MEMORY_LIMIT == 5 &&
                   LOWDIST_STOP_CANCEL == 6,
               "stops");
_Static_assert(LOWDIST_REASON_NONE == 0 && LOWDIST_REASON_DENSITY == 1 &&
                   LOWDIST_REASON_CYCLE == 2 && LOWDIST_REASON_SEARCH == 3 &&
                   LOWDIST_REASON_TOO_FEW_NODES == 4 && LOWDIST_REASON_HOST_TOO_SHORT == 5,
               "reasons");
_Static_assert(LOWDIST_FIRST_CLIQUE == 0 && LOWDIST_SECOND_CLIQUE == 1 && LOWDIST_SEPARATOR == 2 &&
                   LOWDIST_VERTEX_COPY == 3 && LOWDIST_EDGE_COPY == 4,
               "roles");
_Static_assert(LOWDIST_MAX_LENGTH >= 1000000000 && LOWDIST_MAX_VERTICES >= 100000000 &&
                   LOWDIST_MAX_EDGES >= 1000000000,
               "limits");

static const lowdist_edge star[] = {{0, 1, 2}, {0, 2, 2}, {0, 3, 2}};
static const lowdist_edge ring[] = {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 0, 1}};
static const lowdist_ratio none = {0, 0};

static bool is(lowdist_ratio ratio, lowdist_wide num, lowdist_wide den) {
  return lowdist_ratio_compare(ratio, lowdist_ratio_of(num, den)) == 0;
}

static lowdist_problem problem_of(lowdist_graph graph, lowdist_host_kind kind, lowdist_graph host) {
  return (lowdist_problem){graph, kind, host, none, false, none};
}

static lowdist_result solve(lowdist_problem problem, const lowdist_settings *settings) {
  lowdist_result result;
  lowdist_status status = lowdist_solve(&problem, settings, &result);
  assert(status == LOWDIST_OK);
  return result;
}

static void use_fractions(void) {
  lowdist_ratio product;
  char text[LOWDIST_RATIO_TEXT_SIZE];
  bool fits = lowdist_ratio_multiply((lowdist_ratio){3, 4}, lowdist_ratio_of(20, 6), &product);
  lowdist_ratio_text(product, text);
  assert(fits && product.num == 5 && product.den == 2 && strcmp(text, "5/2") == 0);
  assert(lowdist_ratio_value(product) == 2.5 && lowdist_ratio_compare(product, none) < 0);
  assert(strlen(lowdist_status_text(LOWDIST_INVALID)) > 0 && strlen(LOWDIST_VERSION) > 0);
}

static bool is_cancelled(void *context) { return *(const bool *)context; }

static unsigned two_cores(void *context) { return context != NULL ? 2 : 1; }

static void note_progress(void *context, const lowdist_result *result) {
  assert(context != NULL && result->embedding.places != NULL);
}

static void use_the_line(void) {
  lowdist_problem problem =
      problem_of((lowdist_graph){4, 3, star}, LOWDIST_LINE, (lowdist_graph){0});
  bool cancelled = true;
  lowdist_settings settings = {60,           0,         1 << 28,      7, NULL, &cancelled,
                               is_cancelled, two_cores, note_progress};
  lowdist_result first = solve(problem, &settings);
  assert(first.stopped_by == LOWDIST_STOP_CANCEL && first.outcome == LOWDIST_FEASIBLE);
  cancelled = false;
  settings.earlier = &first;
  lowdist_result best = solve(problem, &settings);
  assert(best.outcome == LOWDIST_OPTIMAL && best.stopped_by == LOWDIST_STOP_PROOF);
  assert(is(best.distortion, 3, 1) && is(best.lower_bound, 3, 1) && best.seconds >= 0);
  assert(best.has_worst_pair && best.worst_pair[0] != best.worst_pair[1]);
  assert(best.obstruction.vertex_count == 4 && best.obstruction.vertices[3] == 3);
  lowdist_result_free(&best);
  lowdist_result_free(&first);
  assert(first.embedding.places == NULL && first.work == 0);

  /* A caller's own copy of an earlier result, with a layout and no bound. */
  lowdist_result kept = {LOWDIST_FEASIBLE,
                         LOWDIST_STOP_TIME_LIMIT,
                         {malloc(4 * sizeof(int64_t)), 0, {1, 1}},
                         {3, 1},
                         {1, 1},
                         true,
                         {0, 3},
                         {LOWDIST_REASON_NONE, 0, NULL, 0, 0, {0, 0}},
                         0.5,
                         9};
  assert(kept.embedding.places != NULL);
  memcpy(kept.embedding.places, (int64_t[]){2, 0, 4, 8}, 4 * sizeof(int64_t));
  problem.max_distortion = lowdist_ratio_of(5, 2);
  best = solve(problem, &(lowdist_settings){.work_limit = 100000, .earlier = &kept});
  assert(best.outcome == LOWDIST_INFEASIBLE && is(best.distortion, 3, 1));
  lowdist_result_free(&best);
  lowdist_result_free(&kept);
}

static void use_the_cycle(void) {
  lowdist_problem problem =
      problem_of((lowdist_graph){5, 5, ring}, LOWDIST_CYCLE, (lowdist_graph){0});
  lowdist_result best = solve(problem, NULL);
  assert(is(best.distortion, 1, 1) && best.embedding.circumference == 5);
  lowdist_result_free(&best);

  int64_t places[5];
  lowdist_embedding packed = {places, 0, none};
  lowdist_measurement m;
  lowdist_status status = lowdist_pack(&problem, NULL, (uint32_t[]){0, 2, 1, 3, 4}, &packed);
  assert(status == LOWDIST_OK && packed.circumference == 7 && places[1] == 3);
  status = lowdist_measure(&problem, NULL, &packed, &m);
  assert(status == LOWDIST_OK && is(m.expansion, 3, 1) && is(m.contraction, 1, 1));
  assert(is(m.distortion, 3, 1) && m.non_contracting && m.has_worst_pair && m.has_contracted_pair);
  assert(m.worst_pair[0] != m.worst_pair[1] && m.most_contracted_pair[1] < 5);
}

static void use_a_host(void) {
  lowdist_problem problem =
      problem_of((lowdist_graph){4, 3, star}, LOWDIST_GRAPH, (lowdist_graph){5, 5, ring});
  lowdist_result r = solve(problem, NULL);
  assert(r.outcome == LOWDIST_INFEASIBLE && r.lower_bound.den == 0 && r.embedding.places == NULL);
  assert(r.obstruction.reason == LOWDIST_REASON_HOST_TOO_SHORT);
  assert(is(r.obstruction.helpful_scale, 2, 1));
  lowdist_result_free(&r);
  problem.host_scale = lowdist_ratio_of(4, 1);
  r = solve(problem, NULL);
  assert(r.outcome == LOWDIST_OPTIMAL && is(r.distortion, 4, 1) && is(r.embedding.scale, 4, 1));
  lowdist_result_free(&r);
  problem.free_scale = true;
  problem.host = (lowdist_graph){3, 2, ring};
  r = solve(problem, NULL);
  assert(r.obstruction.needed == 4 && r.obstruction.available == 3);
  lowdist_result_free(&r);
  problem.host.vertex_count = 5;
  uint32_t components = 0;
  lowdist_status status = lowdist_count_components(&problem.host, &components);
  assert(status == LOWDIST_OK && components == 3);
  status = lowdist_solve(&problem, NULL, &r);
  assert(status == LOWDIST_HOST_DISCONNECTED);
}

static void use_the_reduction(void) {
  lowdist_reduction made;
  lowdist_status status =
      lowdist_reduce(&(lowdist_graph){2, 1, ring}, lowdist_ratio_of(2, 1), 0, 0, &made);
  assert(status == LOWDIST_OK && made.vertices_needed == made.graph.vertex_count);
  assert(made.edges_needed == made.graph.edge_count && made.gadget_count == 5);
  assert(made.source_vertex_count == 2 && made.source_edge_count == 1);
  lowdist_role role = lowdist_reduction_role(&made, made.clique_size + 1);
  assert(role.kind == LOWDIST_VERTEX_COPY && role.index == 0);
  assert(role.source == made.source_edges[0].v);
  lowdist_problem problem = problem_of(made.graph, LOWDIST_LINE, (lowdist_graph){0});
  problem.max_distortion = lowdist_ratio_of(2, 1);
  lowdist_result r = solve(problem, NULL);
  uint8_t colours[2];
  bool coloured = lowdist_reduction_colouring(&made, r.embedding.places, colours);
  assert(coloured && colours[0] != colours[1]);
  lowdist_result_free(&r);
  lowdist_reduction_free(&made);
}

int main(void) {
  use_fractions();
  use_the_line();
  use_the_cycle();
  use_a_host();
  use_the_reduction();
  return 0;
}
