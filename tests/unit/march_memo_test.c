/* The march's memo without the march: of all starts of an order, no failed one may cover one that
 * can be completed. A search meets only a few such pairs. */
#include "core/line/march/front.h"
#include "tests/soundness/cases.h"
#include "tests/soundness/oracle.h"
#include "tests/unit/support/line_oracle.h"
#include "tests/unit/support/suite.h"

#define VERTICES 8
#define CASES 150

typedef struct {
  lowdist_problem problem;
  all_distances distance;
  distance_oracle oracle;
  front front;
  memo failures;
  bool storing; /* the first pass stores the failures, and the second looks states up */
  uint64_t covered;
} census;

static bool is_within(const census *c) {
  const front *f = &c->front;
  lowdist_embedding whole = {f->layout.place, .circumference = front_position(f)};
  whole.circumference += c->distance[front_last(f)][0];
  return threshold_admits(f->threshold, line_oracle_measure(&c->problem, &whole));
}

/* Returns whether the present start can be completed. */
// NOLINTNEXTLINE(misc-no-recursion): at most VERTICES deep
static bool visit(census *c) {
  front *f = &c->front;
  if (f->depth == VERTICES) {
    return is_within(c);
  }
  bool completes = false;
  for (uint32_t v = 0; v < (f->closed && f->depth == 0 ? 1 : VERTICES); v++) {
    int64_t place = f->depth > 0 ? front_position(f) + c->distance[front_last(f)][v] : 0;
    if (f->layout.place[v] == UNPLACED && place <= f->vertices[v].deadline &&
        front_place(f, v, place, &c->oracle)) {
      completes |= visit(c);
      front_take_back(f);
    }
  }
  uint64_t ticks = 0;
  if (f->depth > 0 && c->storing && !completes) {
    bool known = memo_covers(&c->failures, front_describe(f), &ticks);
    c->covered += known;
    if (!known) {
      memo_add(&c->failures, front_describe(f));
    }
  } else if (f->depth > 0 && !c->storing && completes &&
             memo_covers(&c->failures, front_describe(f), &ticks)) {
    ck_abort_msg("a start of %u vertices is covered, but can be completed", f->depth);
  }
  return completes;
}

static uint64_t check_graph(const sketch *s, lowdist_host_kind kind, lowdist_wide percent) {
  static census c;
  c = (census){.problem = {{s->n, s->count, s->edges}, .host_kind = kind}, .storing = true};
  all_distances_fill(c.distance, &c.problem.graph);
  lowdist_ratio best =
      oracle_ask(&(oracle_question){&c.problem, .limit = NO_LIMIT, .steps = UINT64_MAX}).optimum;
  budget budget;
  budget_init(&budget, NULL);
  meter meter = meter_on(&budget);
  arena memory = arena_on(&budget);
  graph g;
  uint32_t point_of[VERTICES];
  ck_assert(graph_of_points(&g, &memory, &c.problem.graph, point_of) &&
            distance_oracle_init(&c.oracle, &memory, &g, NULL, &meter) &&
            front_init(&c.front, &memory, &g, kind == LOWDIST_CYCLE) &&
            memo_init(&c.failures, &budget, false));
  c.front.threshold = at_most((lowdist_ratio){best.num * percent, best.den * 100});
  front_reset(&c.front);
  ck_assert(visit(&c));
  c.storing = false;
  visit(&c);
  memo_free(&c.failures);
  arena_free(&memory);
  return c.covered;
}

START_TEST(no_failed_start_covers_one_that_can_be_completed) {
  uint64_t covered = 0;
  for (uint32_t seed = 0; seed < (_i == LOWDIST_CYCLE ? CASES : CASES / 5); seed++) {
    rng random = rng_seeded(seed, 0);
    host_case c = {
        .graph = sketch_random(&random, VERTICES, VERTICES, 1 + seed % 3, (length_range){30, 100})};
    covered += check_graph(&c.graph, (lowdist_host_kind)_i, 100 + seed % 4 * 10);
    host_case_free(&c);
  }
  ck_assert_uint_gt(covered, CASES);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("march memo");
  TCase *tests = suite_add_case(suite, "every start");
  tcase_add_loop_test(tests, no_failed_start_covers_one_that_can_be_completed, LOWDIST_LINE,
                      LOWDIST_CYCLE + 1);
  return suite;
}
