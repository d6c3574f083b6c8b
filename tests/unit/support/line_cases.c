#include "tests/unit/support/line_cases.h"

#include "core/solve.h"
#include "tests/unit/support/line_oracle.h"

#include <check.h>

lowdist_problem line_problem(const sketch *s, lowdist_host_kind host) {
  return (lowdist_problem){.graph = {s->n, s->count, s->edges}, .host_kind = host};
}

lowdist_result line_case_solve(const lowdist_problem *problem, solver_tuning tuning,
                               const lowdist_settings *settings) {
  lowdist_result result;
  ck_assert_int_eq(solve_tuned(problem, settings, tuning, &result), LOWDIST_OK);
  return result;
}

void assert_ratio(lowdist_ratio actual, lowdist_ratio expected) {
  if (actual.den == 0 || actual.num * expected.den != expected.num * actual.den) {
    ck_abort_msg("%lld/%lld is not %lld/%lld", (long long)actual.num, (long long)actual.den,
                 (long long)expected.num, (long long)expected.den);
  }
}

static bool at_most(lowdist_ratio a, lowdist_ratio b) { return a.num * b.den <= b.num * a.den; }

void assert_sound(const lowdist_problem *problem, const lowdist_result *result,
                  lowdist_ratio optimum) {
  assert_ratio(line_oracle_measure(problem, &result->embedding), result->distortion);
  ck_assert(at_most(result->lower_bound, optimum) && at_most(optimum, result->distortion));
  const lowdist_obstruction *cause = &result->obstruction;
  ck_assert((cause->vertex_count == 0) == (result->lower_bound.num == result->lower_bound.den));
  if (cause->vertex_count > 0 && cause->vertex_count < problem->graph.vertex_count) {
    ck_assert(at_most(result->lower_bound,
                      line_oracle_optimum(problem, cause->vertices, cause->vertex_count)));
  }
}

sketch sketch_band(uint32_t n, uint32_t reach, bool closed) {
  sketch s = {.n = n};
  for (uint32_t u = 0; u < n; u++) {
    for (uint32_t v = u + 1; v <= u + reach && (closed || v < n); v++) {
      sketch_join(&s, u, v % n, 1);
    }
  }
  return s;
}
