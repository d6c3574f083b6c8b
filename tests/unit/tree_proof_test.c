/* Proofs for trees and dendrograms: what the solvers write, and what the checker lets pass. */
#include "core/solve.h"
#include "core/tree/engine.h"
#include "core/tree/loops/polygon.h"
#include "tests/soundness/tree_cases.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RING "0-1 1-2 2-3 3-0"
#define RING6 "0-1 1-2 2-3 3-4 4-5 5-0"
#define RING8 "0-1 1-2 2-3 3-4 4-5 5-6 6-7 7-0"
#define TREE(bound) "lowdist-proof 1\nhost tree\nbound " bound "\n"
#define DENDROGRAM(bound) "lowdist-proof 1\nhost dendrogram\nbound " bound "\n"
#define POINTS "points 0 1 2 3\n"
#define THREE_SHAPES                                                                               \
  POINTS "weights 0 * * 0 3 * 1 2 0 2 1 1 3 1 0 1 -1 2 3 -1\n"                                     \
         "weights 1 * * 1 3 * 0 2 0 2 1 1 3 1 0 1 -1 2 3 -1\n"                                     \
         "weights 2 * * 2 3 * 0 1 0 2 1 1 3 1 0 3 -1 1 2 -1\n"
#define SEARCH THREE_SHAPES "cases 0 * 0 * 1 2 3 0 1 2\nend\n"
#define TEN(word) word word word word word word word word word word

static const struct {
  uint32_t n;
  const char *edges, *proof;
  const char *fault; /* a part of the message, or NULL if the proof holds */
} written[] = {
    {4, RING, DENDROGRAM("2") "chain 0 1 2\nend\n", NULL},
    {4, "0-1:2 1-2:1 2-3:1", DENDROGRAM("2") "chain 0 1 3\nend\n", NULL},
    {4, RING, DENDROGRAM("201/100") "chain 0 1 2\nend\n", "the ends are too close"},
    {4, "0-1:1 1-2:3 2-3:1", DENDROGRAM("2") "chain 0 1 2 3\nend\n", "the ends are too close"},
    {4, RING, DENDROGRAM("2") "chain 0 0\nend\n", "the ends are too close"},
    {4, "0-1 2-3", DENDROGRAM("2") "chain 0 1 2\nend\n", "no path joins"},
    {4, RING, TREE("2") "chain 0 1 2\nend\n", "no such rule"},

    {4, RING, TREE("2") "loop 4 0 1 2 3\nend\n", NULL},
    {6, RING6, TREE("3") "loop 6 0 1 2 3 4 5\nend\n", NULL},
    {6, RING6, TREE("301/100") "loop 6 0 1 2 3 4 5\nend\n", "has a triangulation"},
    {4, "0-1 1-2 2-3", TREE("11/10") "loop 6 0 1 2 3 2 1\nend\n", "has a triangulation"},
    {4, RING, TREE("2") "loop 5 0 1 1 2 3\nend\n", "a step has no length"},
    {4, RING, TREE("2") "loop 2 0 1\nend\n", "out of range"},
    {4, RING, TREE("2") "loop 2049 0 1\nend\n", "out of range"},
    {4, RING, TREE("2") "loop 4 0 1 2\nend\n", "a word is missing"},
    {8, RING8, TREE("5/2") "arcs 4 8 0 1 2 3 4 5 6 7\nend\n", NULL},
    {8, RING8, TREE("251/100") "arcs 4 8 0 1 2 3 4 5 6 7\nend\n", "has a triangulation"},
    {8, RING8, TREE("2") "arcs 5 4 0 2 4 6\nend\n", "out of range"},
    {8, RING8, TREE("2") "arcs 4 9 0 1 2 3 4 5 6 7 6\nend\n", "out of range"},

    {4, RING, TREE("2") SEARCH, NULL},
    {4, RING, TREE("201/100") SEARCH, "line 5 (weights), at \"-1\": the weights show a lower"},
    {4, "0-1 2-3", TREE("2") SEARCH, "no path joins"},
    {4, RING, TREE("2") THREE_SHAPES "end\n", "no step has shown"},
    {4, RING, TREE("2") THREE_SHAPES "cases 0 * 0 * 1 2 3 0 2 1\n", "about another shape"},
    {4, RING, TREE("2") THREE_SHAPES "cases 0 * 0 1 3 0\n", "about another shape"},
    {4, RING, TREE("2") THREE_SHAPES "cases 0 * 0 * 1 2 3 0 1 3\n", "this slot is empty"},
    {4, RING, TREE("2") THREE_SHAPES "cases 0 * 0 * 1 2 3 0 1\n", "a word is missing"},
    {4, RING, TREE("2") THREE_SHAPES "cases 0 * 0 * 1 2 2 0 1 2\n", "has this point already"},
    {4, RING, TREE("2") POINTS "cases 0 0 1\n", "a shape needs two points"},
    {4, RING, TREE("2") POINTS "cases 0 * 0 * 1 0\n", "has a point twice"},
    {4, RING, TREE("2") POINTS "cases 0 * 0 4\n", "out of range"},
    {4, RING, TREE("2") POINTS "cases 131072 * 0 1\n", "out of range"},
    {4, RING, TREE("2") POINTS "cases 0" TEN(TEN(" * *")) "\n", "the shape is too large"},
    {4, RING, TREE("2") POINTS "weights 0 * * 0 1 * 2 3 0 2 1 1 3 1 0 1 -1 2 3 -1\n", "more long"},
    {4, RING, TREE("2") POINTS "weights 0 * 0 1 0 2 1 0 1 -1\n", "lacks this pair"},
    {4, RING, TREE("2") POINTS "weights 0 * 0 1\n", "show a lower bound"},
    {4, RING, TREE("2") POINTS "weights 0 * 0 1 0 1 -1125899906842625\n", "out of range"},
    {4, RING, TREE("2") POINTS "weights 0 * 0 1" TEN(TEN(" 0 1 0 0 1 0 0 1 0")), "too many pairs"},
    {4, RING, TREE("2") "weights 0 * 0 1\n", "`points` must come first"},
    {4, RING, TREE("2") POINTS POINTS, "points already"},
    {4, RING, TREE("2") "points" TEN(TEN(" 0")), "too many points"},
};

static lowdist_graph graph_of(const sketch *s) { return (lowdist_graph){s->n, s->count, s->edges}; }

START_TEST(a_written_proof_gets_its_verdict) {
  sketch s = sketch_of(written[_i].n, written[_i].edges);
  lowdist_graph input = graph_of(&s);
  const char *proof = written[_i].proof, *fault = written[_i].fault;
  lowdist_verdict verdict = proof_verdict(&input, proof, strlen(proof), NULL);
  ck_assert_msg(fault == NULL ? verdict.holds : strstr(verdict.message, fault) != NULL,
                "the checker says \"%s\"", verdict.message);
  free(s.edges);
}
END_TEST

static lowdist_result solve(const lowdist_problem *problem, lowdist_settings settings,
                            unsigned engines_off) {
  lowdist_result result;
  ck_assert_int_eq(
      solve_tuned(problem, &settings, (solver_tuning){.engines_off = engines_off}, &result),
      LOWDIST_OK);
  assert_proof_holds(problem, &result);
  return result;
}

static bool has_step(const lowdist_result *r, const char *rule) {
  return memmem(r->proof.text, r->proof.size, rule, strlen(rule)) != NULL;
}

static sketch scattered(uint32_t n) {
  rng random = rng_seeded(n, 0);
  return sketch_points(&random, n, 1000);
}

static sketch square(uint32_t side) { return sketch_grid(side, side); }

static sketch weighted(uint32_t n) {
  rng random = rng_seeded(n, 0);
  return sketch_random(&random, n, 3, n / 4, (length_range){0, 9});
}

static const struct {
  lowdist_host_kind kind;
  sketch (*draw)(uint32_t size);
  uint32_t size, work;
  unsigned engines_off;
  bool is_tight;
  const char *rule;
} inputs[] = {
    {LOWDIST_TREE, scattered, 12, 100000, TREE_ENGINE_LOOPS, true, "\ncases "},
    {LOWDIST_TREE, scattered, 40, 10000, TREE_ENGINE_LOOPS, false, "\ncases "},
    {LOWDIST_TREE, scattered, 40, 1000, ~(unsigned)TREE_ENGINE_QUARTETS, false, "\nloop 4 "},
    {LOWDIST_TREE, sketch_ring, 30, 100000, 0, true, "\nloop 30 "},
    {LOWDIST_TREE, sketch_ring, 300, 20000, ~(unsigned)TREE_ENGINE_LOOPS, false, "\nloop 300 "},
    {LOWDIST_TREE, square, 50, 10000, ~(unsigned)TREE_ENGINE_LOOPS, false, "\narcs "},
    {LOWDIST_DENDROGRAM, scattered, 40, 100000, 0, true, "\nchain "},
    {LOWDIST_DENDROGRAM, weighted, 3000, 100000, 0, true, "\nchain "},
};

/* Each kind of bound is proved when it is found, at no cost to the search, and again when it comes
 * from an earlier result. */
START_TEST(a_bound_gets_its_proof) {
  sketch s = inputs[_i].draw(inputs[_i].size);
  lowdist_problem problem = {graph_of(&s), .host_kind = inputs[_i].kind};
  lowdist_settings settings = {.work_limit = inputs[_i].work};
  lowdist_result plain = solve(&problem, settings, inputs[_i].engines_off);
  ck_assert_int_eq(plain.proof.state, LOWDIST_PROOF_NOT_ASKED);
  settings.proof = true;
  lowdist_result proved = solve(&problem, settings, inputs[_i].engines_off);
  ck_assert_int_eq(proved.proof.state, LOWDIST_PROOF_COMPLETE);
  ck_assert_int_eq(proved.outcome == LOWDIST_OPTIMAL, inputs[_i].is_tight);
  ck_assert(has_step(&proved, inputs[_i].rule));
  ck_assert_int_eq(lowdist_ratio_compare(proved.lower_bound, plain.lower_bound), 0);
  ck_assert_int_eq(lowdist_ratio_compare(proved.distortion, plain.distortion), 0);

  settings = (lowdist_settings){.work_limit = 200000, .seed = 1, .earlier = &plain, .proof = true};
  lowdist_result continued = solve(&problem, settings, ~0U);
  ck_assert_int_eq(continued.proof.state, LOWDIST_PROOF_COMPLETE);
  ck_assert(!fraction_less(continued.lower_bound, plain.lower_bound));
  lowdist_result_free(&plain);
  lowdist_result_free(&proved);
  lowdist_result_free(&continued);
  free(s.edges);
}
END_TEST

START_TEST(a_limit_leaves_a_lower_bound_or_none) {
  sketch s = scattered(14);
  lowdist_problem problem = {graph_of(&s), .host_kind = LOWDIST_TREE};
  lowdist_result whole = solve(&problem, (lowdist_settings){.proof = true}, 0);
  ck_assert(has_step(&whole, "\ncases "));
  lowdist_result small = solve(&problem, (lowdist_settings){.proof = true, .proof_limit = 200}, 0);
  ck_assert_int_eq(small.proof.state, LOWDIST_PROOF_TOO_LARGE);
  ck_assert(small.proof.size <= 200 && has_step(&small, "\nloop "));
  ck_assert_int_eq(small.outcome, LOWDIST_OPTIMAL);
  lowdist_result hurried =
      solve(&problem, (lowdist_settings){.work_limit = 1, .earlier = &whole, .proof = true}, 0);
  ck_assert_int_eq(hurried.proof.state, LOWDIST_PROOF_UNFINISHED);
  lowdist_result_free(&whole);
  lowdist_result_free(&small);
  lowdist_result_free(&hurried);
  free(s.edges);
}
END_TEST

/* Distances that were rounded to nine digits tie but for the last, and so do the certificates. */
START_TEST(an_earlier_bound_is_told_from_its_near_ties) {
  rng random = rng_seeded(18, 0);
  for (uint32_t round = 0; round < 60 * host_test_rounds(); round++) {
    sketch s = sketch_points(&random, 8, 4);
    for (size_t i = 0; i < s.count; i++) {
      s.edges[i].length = (s.edges[i].length + 4) * 90000000 + rng_below(&random, 2);
    }
    lowdist_problem problem = {graph_of(&s), .host_kind = LOWDIST_TREE};
    lowdist_result first = solve(&problem, (lowdist_settings){.work_limit = 9999},
                                 TREE_ENGINE_LOOPS | TREE_ENGINE_QUARTETS);
    lowdist_settings again = {.work_limit = 9999, .seed = 1, .earlier = &first, .proof = true};
    lowdist_result second = solve(&problem, again, 0);
    ck_assert_int_eq(second.proof.state, LOWDIST_PROOF_COMPLETE);
    lowdist_result_free(&first);
    lowdist_result_free(&second);
    free(s.edges);
  }
}
END_TEST

/* A path has a perfect tree, but not in this shape, which parts the two halves. */
START_TEST(a_topology_gets_no_proof) {
  sketch s = sketch_of(4, "0-1 1-2 2-3"), given = sketch_of(6, "0-4 2-4 1-5 3-5 4-5");
  lowdist_problem problem = {graph_of(&s), _i == 0 ? LOWDIST_TREE : LOWDIST_DENDROGRAM,
                             .topology = {graph_of(&given), (uint32_t[]){0, 1, 2, 3}, 4}};
  lowdist_result r = solve(&problem, (lowdist_settings){.proof = true}, 0);
  ck_assert(r.lower_bound.num > r.lower_bound.den);
  ck_assert_int_eq(r.proof.state, LOWDIST_PROOF_NO_RULES);
  ck_assert_ptr_null(r.proof.text);
  lowdist_result_free(&r);
  free(s.edges);
  free(given.edges);
}
END_TEST

#define MOST_WORDS 4000
#define WORD_SIZE LOWDIST_RATIO_TEXT_SIZE
#define BOUND_WORD 7

/* A proof taken apart. A line's end is a word too. */
typedef struct {
  size_t count;
  char words[MOST_WORDS][WORD_SIZE];
} draft;

static bool take_apart(draft *d, const char *text, size_t size) {
  d->count = 0;
  for (size_t at = 0; at < size && d->count < MOST_WORDS;) {
    size_t end = at + 1;
    while (text[at] != '\n' && text[end] != ' ' && text[end] != '\n') {
      end++;
    }
    snprintf(d->words[d->count++], WORD_SIZE, "%.*s", (int)(end - at), text + at);
    at = end + (end < size && text[end] == ' ');
  }
  return d->count < MOST_WORDS / 2;
}

static lowdist_verdict judge(const draft *d, const lowdist_graph *input) {
  static char text[MOST_WORDS * (WORD_SIZE + 1)];
  char *end = text;
  for (size_t i = 0; i < d->count; i++) {
    end = stpcpy(stpcpy(end, d->words[i]), " ");
  }
  return proof_verdict(input, text, (size_t)(end - text), NULL);
}

static void claim_more_than(draft *d, lowdist_ratio bound) {
  lowdist_ratio_text((lowdist_ratio){bound.num * 1000000 + 1, bound.den * 1000000},
                     d->words[BOUND_WORD]);
}

static size_t line_start(const draft *d, uint64_t line) {
  size_t i = 0;
  for (; line > 1 && i < d->count; i++) {
    line -= d->words[i][0] == '\n';
  }
  return i;
}

/* Puts `count` words of `from` in the place of `dropped` ones. */
static void splice(draft *d, size_t at, size_t dropped, const draft *from, size_t first,
                   size_t count) {
  if (d->count + count <= MOST_WORDS) {
    memmove(d->words[at + count], d->words[at + dropped], (d->count - at - dropped) * WORD_SIZE);
    memcpy(d->words[at], from->words[first], count * WORD_SIZE);
    d->count = d->count + count - dropped;
  }
}

/* Drops a line, puts another in its place or before it, or drops, swaps or alters its words. */
static void mutate(draft *d, const draft *old, uint64_t line, rng *random) {
  size_t first = line_start(old, line), size = line_start(old, line + 1) - first;
  uint64_t other_line = 4 + rng_below(random, (uint32_t)line - 3);
  size_t other = line_start(old, other_line), other_size = line_start(old, other_line + 1) - other;
  size_t word = first + rng_below(random, (uint32_t)size),
         twin = first + rng_below(random, (uint32_t)size);
  long long number = strtoll(old->words[word], NULL, 10);
  d->count = 0;
  splice(d, 0, 0, old, 0, old->count);
  uint32_t way = rng_below(random, 8);
  if (way < 3) {
    splice(d, first, way < 2 ? size : 0, old, other, way > 0 ? other_size : 0);
  } else if (way == 3) {
    splice(d, word, MIN(1 + twin % 3, d->count - word), old, 0, 0);
  } else if (way == 4) {
    splice(d, word, 1, old, twin, 1);
    splice(d, twin, 1, old, word, 1);
  } else {
    long long changed[] = {number + 1, number - 1, -number, 0, number / 2, rng_below(random, 8)};
    snprintf(d->words[word], WORD_SIZE, "%lld", changed[rng_below(random, COUNT(changed))]);
  }
}

/* A forger changes the step that fails, and keeps each change that leaves no more to mend. */
static void forge(draft *best, const lowdist_graph *input, rng *random) {
  static draft tried;
  lowdist_verdict verdict = judge(best, input);
  for (int round = 0; round < 60 && !verdict.holds; round++) {
    size_t rest = best->count - line_start(best, verdict.line);
    if (rest == 0) {
      return;
    }
    mutate(&tried, best, verdict.line, random);
    lowdist_verdict next = judge(&tried, input);
    if (next.holds || (tried.count - line_start(&tried, next.line) <= rest && next.line > 3)) {
      best->count = 0;
      splice(best, 0, 0, &tried, 0, tried.count);
      verdict = next;
    }
  }
  ck_assert_msg(!verdict.holds, "a bound above the optimum has passed");
}

static lowdist_ratio optimum_of(const lowdist_problem *problem) {
  oracle_answer truth = oracle_ask(&(oracle_question){problem, .limit = NO_LIMIT, .steps = 99999});
  ck_assert(truth.decided);
  return truth.optimum;
}

START_TEST(no_forgery_passes) {
  static const unsigned engines_off[] = {TREE_ENGINE_LOOPS | TREE_ENGINE_QUARTETS,
                                         ~(unsigned)TREE_ENGINE_LOOPS, 0};
  static draft proof;
  rng random = rng_seeded(16, (uint64_t)_i);
  uint32_t rounds = 40 * host_test_rounds(), forged = 0, still_true = 0;
  for (uint32_t round = 0; round < rounds; round++) {
    tree_case c = tree_case_draw(&random, _i < 2 ? LOWDIST_TREE : LOWDIST_DENDROGRAM,
                                 4 + rng_below(&random, 3));
    lowdist_problem problem = tree_case_problem(&c);
    lowdist_result r =
        solve(&problem, (lowdist_settings){.work_limit = 300, .proof = true}, engines_off[_i]);
    if (r.lower_bound.num > r.lower_bound.den && take_apart(&proof, r.proof.text, r.proof.size)) {
      ck_assert(judge(&proof, &problem.graph).holds);
      claim_more_than(&proof, optimum_of(&problem));
      forge(&proof, &problem.graph, &random);
      forged++;

      lowdist_edge *changed = &c.graph.edges[rng_below(&random, (uint32_t)c.graph.count)];
      changed->length =
          rng_below(&random, (uint32_t)MIN(2 * changed->length + 2, LOWDIST_MAX_LENGTH));
      lowdist_ratio optimum = optimum_of(&problem);
      take_apart(&proof, r.proof.text, r.proof.size);
      bool holds = judge(&proof, &problem.graph).holds;
      ck_assert(!holds || !fraction_less(optimum, r.lower_bound));
      still_true += holds;
      claim_more_than(&proof, optimum);
      forge(&proof, &problem.graph, &random);
    }
    lowdist_result_free(&r);
    tree_case_free(&c);
  }
  ck_assert_uint_gt(forged, rounds / 3);
  ck_assert(still_true > 0 && still_true < forged);
}
END_TEST

/* On any closed walk, the checker takes the bound that the solver works out, and none above. */
START_TEST(checker_and_solver_price_a_loop_alike) {
  static draft proof;
  rng random = rng_seeded(17, (uint64_t)_i);
  uint32_t rounds = 100 * host_test_rounds(), priced = 0;
  for (uint32_t round = 0; round < rounds; round++) {
    uint32_t n = 8 + rng_below(&random, 20), points[32], lengths[32], same[32];
    sketch s = sketch_ring(n);
    sketch_join(&s, 0, 2 + rng_below(&random, 3), 1);
    for (size_t i = 0; i < s.count; i++) {
      s.edges[i].length = 4 + rng_below(&random, 4);
    }
    lowdist_graph input = graph_of(&s);
    budget limits;
    budget_init(&limits, NULL);
    arena memory = arena_on(&limits);
    meter work = meter_on(&limits);
    metric m = {.n = n};
    polygon p;
    ck_assert(graph_of_points(&m.graph, &memory, &input, same) && polygon_init(&p, &memory, &m));
    metric_tabulate(&m, &memory, &work, n);
    loop l = {0, points, lengths};
    for (uint32_t v = 0; v < n; v += 1 + rng_below(&random, 4) / 3) {
      points[l.count++] = v;
    }
    uint32_t arcs = _i == 0 ? l.count : 4 + rng_below(&random, l.count - 3);
    char text[512];
    int size = _i == 0 ? sprintf(text, TREE("1") "loop %u", l.count)
                       : sprintf(text, TREE("1") "arcs %u %u", arcs, l.count);
    for (uint32_t i = 0; i < l.count; i++) {
      lengths[i] = (uint32_t)metric_row(&m, points[i])[points[(i + 1) % l.count]];
      size += sprintf(text + size, " %u", points[i]);
    }
    size += sprintf(text + size, "\nend\n");
    price bound = polygon_bound(&p, &l, arcs, _i == 0, &work);
    if (bound.num > bound.den && take_apart(&proof, text, (size_t)size)) {
      lowdist_ratio_text((lowdist_ratio){bound.num, bound.den}, proof.words[BOUND_WORD]);
      ck_assert(judge(&proof, &input).holds);
      claim_more_than(&proof, (lowdist_ratio){bound.num, bound.den});
      ck_assert(!judge(&proof, &input).holds);
      priced++;
    }
    arena_free(&memory);
    free(s.edges);
  }
  ck_assert_uint_gt(priced, rounds / 2);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("tree proof");
  TCase *tests = suite_add_case(suite, "tree proof");
  tcase_add_loop_test(tests, a_written_proof_gets_its_verdict, 0, COUNT(written));
  tcase_add_loop_test(tests, a_bound_gets_its_proof, 0, COUNT(inputs));
  tcase_add_test(tests, a_limit_leaves_a_lower_bound_or_none);
  tcase_add_test(tests, an_earlier_bound_is_told_from_its_near_ties);
  tcase_add_loop_test(tests, a_topology_gets_no_proof, 0, 2);
  tests = suite_add_case(suite, "forged");
  tcase_add_loop_test(tests, no_forgery_passes, 0, 3);
  tcase_add_loop_test(tests, checker_and_solver_price_a_loop_alike, 0, 2);
  return suite;
}
