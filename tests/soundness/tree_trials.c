/* The two trials for trees and dendrograms. The oracle's lengths need not be decimals, so in both
 * the witness is the best tree that a run has returned. */
#include "tests/soundness/cases.h"
#include "tests/soundness/setup.h"
#include "tests/soundness/tree_cases.h"

#include <stdlib.h>

#define SMALLEST 4
#define ORACLE_STEPS 10000
#define AMPLE_WORK 300000
#define SETUPS 3
#define DISGUISES 6
#define LARGER_WORK 8000
#define OBSTRUCTION_STEPS 1000

typedef struct {
  tree_case input;
  rng random;
  tally *tally;
  lowdist_result best; /* of which only the tree and its distortion count */
  lowdist_ratio optimum, lower, upper;
} trial;

/* Frees the result, or keeps it as the witness. */
static void take_result(trial *t, lowdist_result *r) {
  if (lowdist_ratio_compare(r->distortion, t->best.distortion) < 0) {
    lowdist_result_free(&t->best);
    t->best = *r;
  } else {
    lowdist_result_free(r);
  }
}

static setup draw_setup(trial *t, const lowdist_problem *problem, bool exact) {
  setup how = setup_draw(&t->random, problem, exact, t->tally);
  how.tuning.witness = t->best.embedding.places != NULL ? &t->best.embedding : NULL;
  return how;
}

/* Evidence is kept as a bound is found, so a limit on work costs no proof. */
static bool must_have_proof(const setup *how, const lowdist_problem *problem) {
  return problem->topology.tree.vertex_count == 0 && how->memory == 0 && !how->strains[THREADS];
}

static void ask(trial *t, setup how, lowdist_ratio wanted) {
  lowdist_problem problem = tree_case_problem(&t->input);
  problem.max_distortion = wanted;
  lowdist_result earlier = {0};
  if (how.strains[RESUMED]) {
    setup brief = draw_setup(t, &problem, rng_below(&t->random, 2) == 0);
    brief.work = UINT64_C(4) << rng_below(&t->random, 8);
    earlier = setup_run(&brief, &problem, NULL, &(tally){0});
    tree_result_check(&problem, &earlier, t->optimum);
  }
  /* The product's own engines must come to an end. */
  bool must_end =
      how.index == 0 && how.memory == 0 && !how.strains[SMALL_TABLES] && !how.strains[THREADS];
  how.work = must_end ? AMPLE_WORK : how.work / 4;
  lowdist_result r = setup_run(&how, &problem, how.strains[RESUMED] ? &earlier : NULL, t->tally);
  t->tally->obstructions += tree_result_check(&problem, &r, t->optimum);
  assert(!must_end || tree_result_is_final(&problem, &r));
  assert(!must_have_proof(&how, &problem) || (how.strains[RESUMED] && !must_end) ||
         r.proof.state == LOWDIST_PROOF_COMPLETE);
  assert(!how.strains[RESUMED] || (lowdist_ratio_compare(earlier.lower_bound, r.lower_bound) <= 0 &&
                                   lowdist_ratio_compare(r.distortion, earlier.distortion) <= 0));
  lowdist_result_free(&earlier);
  take_result(t, &r);
}

/* Off by a share that lies beyond the tolerance, within it, or within that of the search. */
static lowdist_ratio beside(lowdist_ratio value, int side, rng *random) {
  static const int64_t parts[] = {1009, 40009, 1000003, 1000000007};
  int64_t part = parts[rng_below(random, 4)];
  lowdist_ratio near = {value.num * (part + side), value.den * part};
  return near.num >= near.den ? near : (lowdist_ratio){1, 1};
}

/* Minimises, and asks the questions at the edge. The witness meets the last. */
static void run_engines(trial *t, bool exact) {
  lowdist_problem problem = tree_case_problem(&t->input);
  ask(t, draw_setup(t, &problem, exact), (lowdist_ratio){0});
  for (int side = -1; exact && side <= 1; side++) {
    lowdist_ratio optimum = t->optimum.den != 0 ? t->optimum : (lowdist_ratio){3, 1};
    ask(t, draw_setup(t, &problem, true), beside(optimum, side, &t->random));
  }
}

void tree_trial_against_oracle(lowdist_host_kind kind, uint64_t seed, tally *tally) {
  trial t = {.random = rng_seeded(seed, kind), .tally = tally};
  uint32_t largest = kind == LOWDIST_TREE ? LARGEST_TREE : LARGEST_DENDROGRAM;
  uint32_t n = SMALLEST + rng_below(&t.random, largest + 1 - SMALLEST);
  t.input = tree_case_draw(&t.random, kind, n);
  if (rng_below(&t.random, 3) == 0) {
    tree_case_add_shape(&t.input, &t.random);
  }
  lowdist_problem problem = tree_case_problem(&t.input);
  oracle_answer truth =
      oracle_ask(&(oracle_question){&problem, .limit = NO_LIMIT, .steps = ORACLE_STEPS});
  t.optimum = truth.optimum;
  for (int i = 0; truth.decided && i < SETUPS; i++) {
    run_engines(&t, i != 1);
  }
  tally->cases[n] += truth.decided;
  tally->undecided += !truth.decided;
  lowdist_result_free(&t.best);
  tree_case_free(&t.input);
}

static void rename_all(trial *t) {
  uint32_t *name = sketch_rename(&t->input.graph, &t->random), nodes[LARGEST_TREE_CASE];
  int64_t *places = t->best.embedding.places, moved[LARGEST_TREE_CASE];
  for (uint32_t v = 0; v < t->input.graph.n; v++) {
    nodes[name[v]] = t->input.nodes[v];
    moved[name[v]] = places != NULL ? places[v] : 0;
  }
  for (uint32_t v = 0; v < t->input.graph.n; v++) {
    t->input.nodes[v] = nodes[v];
    if (places != NULL) {
      places[v] = moved[v];
    }
  }
  free(name);
}

/* The witness does not outlast it, as its lengths would have too many digits. */
static void scale_graph(trial *t) {
  sketch *g = &t->input.graph;
  int64_t factor = 2 + rng_below(&t->random, 9);
  for (size_t i = 0; i < g->count; i++) {
    factor = g->edges[i].length * factor <= LOWDIST_MAX_LENGTH ? factor : 1;
  }
  for (size_t i = 0; i < g->count; i++) {
    g->edges[i].length *= factor;
  }
  lowdist_result_free(&t->best);
}

static void check_obstruction(const trial *t, const lowdist_result *r) {
  const lowdist_obstruction *cause = &r->obstruction;
  lowdist_problem problem = tree_case_problem(&t->input);
  if (cause->vertex_count == 0 || cause->vertex_count > ORACLE_MAX ||
      t->input.shape.n > ORACLE_NODES) {
    return;
  }
  uint32_t nodes[ORACLE_MAX];
  for (uint32_t i = 0; i < cause->vertex_count; i++) {
    nodes[i] = t->input.nodes[cause->vertices[i]];
  }
  sketch subset = case_subset(&t->input.graph, cause->vertices, cause->vertex_count);
  problem.graph = (lowdist_graph){subset.n, subset.count, subset.edges};
  problem.topology.nodes = nodes;
  oracle_answer better =
      oracle_ask(&(oracle_question){&problem, .limit = r->lower_bound, .steps = OBSTRUCTION_STEPS});
  assert(better.optimum.den == 0);
  t->tally->obstructions += better.decided;
  free(subset.edges);
}

/* The first run has every engine. Every other one decides the witness's distortion. */
static void run_disguise(trial *t, unsigned number) {
  lowdist_problem problem = tree_case_problem(&t->input);
  setup how = draw_setup(t, &problem, number != DISGUISES - 2);
  if (number == 0) {
    how.index = how.tuning.engines_off = 0;
  }
  how.work = LARGER_WORK;
  problem.max_distortion = number % 2 == 1 ? t->best.distortion : (lowdist_ratio){0};
  lowdist_result r = setup_run(&how, &problem, NULL, t->tally);
  t->lower = lowdist_ratio_compare(r.lower_bound, t->lower) > 0 ? r.lower_bound : t->lower;
  t->upper = lowdist_ratio_compare(r.distortion, t->upper) < 0 ? r.distortion : t->upper;
  assert(lowdist_ratio_compare(t->lower, t->upper) <= 0);
  assert(!must_have_proof(&how, &problem) || r.proof.state == LOWDIST_PROOF_COMPLETE);
  check_obstruction(t, &r);
  take_result(t, &r);
}

/* A dendrogram is a tree, and a topology's tree is one of all. */
static void compare_with_free_tree(trial *t) {
  lowdist_problem problem = {tree_case_problem(&t->input).graph, .host_kind = LOWDIST_TREE};
  lowdist_result r;
  lowdist_status status =
      lowdist_solve(&problem, &(lowdist_settings){.work_limit = LARGER_WORK}, &r);
  assert(status == LOWDIST_OK && lowdist_ratio_compare(r.lower_bound, t->upper) <= 0);
  lowdist_result_free(&r);
}

void tree_trial_against_itself(lowdist_host_kind kind, uint64_t seed, tally *tally) {
  trial t = {.random = rng_seeded(~seed, kind), .tally = tally, .lower = {1, 1}};
  uint32_t sizes = rng_below(&t.random, 4) == 0 ? LARGEST_TREE_CASE - LARGEST_TREE : 16;
  t.input = tree_case_draw(&t.random, kind, LARGEST_TREE + 1 + rng_below(&t.random, sizes));
  if (rng_below(&t.random, 4) == 0) {
    tree_case_add_shape(&t.input, &t.random);
  }
  for (unsigned number = 0; number < DISGUISES; number++) {
    run_disguise(&t, number);
    if (number == 1) {
      scale_graph(&t);
    } else {
      rename_all(&t);
    }
  }
  if (kind == LOWDIST_DENDROGRAM || t.input.shape.n > 0) {
    compare_with_free_tree(&t);
  }
  tally->larger_cases++;
  lowdist_result_free(&t.best);
  tree_case_free(&t.input);
}
