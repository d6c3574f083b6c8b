#include "tests/unit/support/host_cases.h"

#include "core/base/basics.h"
#include "core/host/host.h"
#include "core/solve.h"

#include <assert.h>
#include <check.h>
#include <stdlib.h>

void sketch_join(sketch *s, uint32_t u, uint32_t v, int64_t length) {
  if (s->count == s->capacity) {
    s->capacity = 2 * s->capacity + 16;
    lowdist_edge *larger = realloc(s->edges, s->capacity * sizeof *larger);
    assert(larger != NULL);
    s->edges = larger;
  }
  s->edges[s->count++] = (lowdist_edge){u, v, length};
}

sketch sketch_of(uint32_t n, const char *edges) {
  sketch s = {.n = n};
  for (char *rest = NULL; *edges != '\0'; edges = rest) {
    uint32_t u = (uint32_t)strtoul(edges, &rest, 10);
    uint32_t v = (uint32_t)strtoul(rest + 1, &rest, 10);
    sketch_join(&s, u, v, *rest == ':' ? strtoll(rest + 1, &rest, 10) : 1);
  }
  return s;
}

int64_t sketch_length(rng *random, length_range lengths) {
  return lengths.shortest + rng_below(random, (uint32_t)(lengths.longest - lengths.shortest + 1));
}

sketch sketch_random(rng *random, uint32_t n, uint32_t reach, uint32_t extra,
                     length_range lengths) {
  sketch s = {.n = n};
  for (uint32_t v = 1; v < n + extra; v++) {
    uint32_t a = v < n ? v : rng_below(random, n);
    uint32_t b = v < n ? v - 1 - rng_below(random, MIN(v, reach)) : rng_below(random, n);
    sketch_join(&s, a, b, sketch_length(random, lengths));
  }
  sketch_shuffle(&s, random);
  return s;
}

sketch sketch_tree(uint32_t n, uint32_t fan) {
  sketch s = {.n = n};
  for (uint32_t v = 1; v < n; v++) {
    sketch_join(&s, (v - 1) / fan, v, 1);
  }
  return s;
}

sketch sketch_ring(uint32_t n) {
  sketch s = sketch_tree(n, 1);
  sketch_join(&s, n - 1, 0, 1);
  return s;
}

sketch sketch_grid(uint32_t rows, uint32_t columns) {
  sketch s = {.n = rows * columns};
  for (uint32_t v = 0, column = 0; v < s.n; v++, column = column + 1 < columns ? column + 1 : 0) {
    if (column > 0) {
      sketch_join(&s, v - 1, v, 1);
    }
    if (v >= columns) {
      sketch_join(&s, v - columns, v, 1);
    }
  }
  return s;
}

sketch sketch_points(rng *random, uint32_t n, uint32_t side) {
  sketch s = {.n = n};
  int64_t(*at)[2] = calloc(n, sizeof *at);
  for (uint32_t v = 0; v < n; v++) {
    at[v][0] = rng_below(random, side);
    at[v][1] = rng_below(random, side);
    for (uint32_t u = 0; u < v; u++) {
      sketch_join(&s, u, v, llabs(at[u][0] - at[v][0]) + llabs(at[u][1] - at[v][1]));
    }
  }
  free(at);
  return s;
}

static uint32_t *new_numbers(size_t count) {
  uint32_t *numbers = calloc(count + 1, sizeof *numbers);
  assert(numbers != NULL);
  return numbers;
}

uint32_t *sketch_rename(sketch *s, rng *random) {
  uint32_t *name = new_numbers(s->n);
  for (uint32_t v = 0; v < s->n; v++) {
    uint32_t other = rng_below(random, v + 1);
    name[v] = name[other];
    name[other] = v;
  }
  for (size_t i = 0; i < s->count; i++) {
    s->edges[i] = (lowdist_edge){name[s->edges[i].u], name[s->edges[i].v], s->edges[i].length};
  }
  return name;
}

void sketch_shuffle(sketch *s, rng *random) { free(sketch_rename(s, random)); }

uint32_t host_test_rounds(void) {
  const char *rounds = getenv("ROUNDS");
  return rounds != NULL ? (uint32_t)strtoul(rounds, NULL, 10) : 1;
}

/* Some nodes with one child get no vertex, and the edge past them has host length 2. Other edges
 * lead up to `distortion` nodes towards the root. So no distance exceeds the host's. */
host_case host_case_planted(rng *random, uint32_t nodes, uint32_t reach, int64_t distortion) {
  host_case c = {.host.n = nodes};
  uint32_t *parent = new_numbers(nodes);
  uint32_t *children = new_numbers(nodes);
  uint32_t *vertex = new_numbers(nodes);
  for (uint32_t t = 1; t < nodes; t++) {
    do {
      parent[t] = t - 1 - rng_below(random, MIN(t, reach));
    } while (children[parent[t]] == 2);
    children[parent[t]]++;
    sketch_join(&c.host, t, parent[t], 1);
  }
  c.graph.n = 1;
  for (uint32_t t = 1; t < nodes; t++) {
    bool parent_used = vertex[parent[t]] != NO_VERTEX;
    if (parent_used && children[t] == 1 && rng_below(random, 4) == 0) {
      vertex[t] = NO_VERTEX;
      continue;
    }
    vertex[t] = c.graph.n++;
    sketch_join(&c.graph, vertex[t], vertex[parent_used ? parent[t] : parent[parent[t]]], 1);
    uint32_t above = t;
    for (int64_t step = 0; step < distortion; step++) {
      above = parent[above];
    }
    if (vertex[above] != NO_VERTEX && rng_below(random, 4) == 0) {
      sketch_join(&c.graph, vertex[t], vertex[above], 1);
    }
  }
  free(parent);
  free(children);
  free(vertex);
  sketch_shuffle(&c.graph, random);
  sketch_shuffle(&c.host, random);
  return c;
}

void host_case_free(host_case *c) {
  free(c->graph.edges);
  free(c->host.edges);
  *c = (host_case){0};
}

lowdist_problem host_case_problem(const host_case *c) {
  return (lowdist_problem){.graph = {c->graph.n, c->graph.count, c->graph.edges},
                           .host_kind = LOWDIST_GRAPH,
                           .host = {c->host.n, c->host.count, c->host.edges},
                           .host_scale = c->scale,
                           .free_scale = c->free_scale,
                           .max_distortion = c->max_distortion};
}

lowdist_result host_case_solve(const host_case *c, unsigned engines,
                               const lowdist_settings *settings) {
  lowdist_problem problem = host_case_problem(c);
  lowdist_result result = {0};
  solver_tuning tuning = {~engines, (engines & HOST_IMPATIENT) != 0 ? HOST_RULE_PATIENCE : 0,
                          .small_tables = false};
  ck_assert_int_eq(solve_tuned(&problem, settings, tuning, &result), LOWDIST_OK);
  return result;
}
