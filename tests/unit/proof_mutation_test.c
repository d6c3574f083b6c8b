/* The checker must never accept a bound above the optimum: not in a proof that has been tampered
 * with, not for another graph, and not from a solver with a fault. */
#include "core/line/exact/nogoods.h"
#include "core/line/march/front.h"
#include "core/line/tuning.h"
#include "core/solve.h"
#include "tests/soundness/cases.h"
#include "tests/soundness/setup.h"
#include "tests/unit/support/proofs.h"
#include "tests/unit/support/suite.h"
#include "tests/unit/support/wrap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CASES 150
#define MUTANTS 40
#define OTHER_GRAPHS 4
#define ORACLE_STEPS 200000
#define LONGEST_SEED 4000

/* A proof as words, among which "\n" ends a line. */
typedef struct {
  char (*words)[LOWDIST_RATIO_TEXT_SIZE];
  uint32_t count;
} word_list;

enum { HOST_WORD = 4, BOUND_WORD = 7, HEADER_WORDS = 9 };

static word_list split(const lowdist_proof *proof) {
  word_list list = {calloc(proof->size, sizeof *list.words), 0};
  for (size_t i = 0, length = 0; i < proof->size; i++) {
    if (proof->text[i] > ' ') {
      list.words[list.count][length++] = proof->text[i];
      continue;
    }
    list.count++;
    length = 0;
    if (proof->text[i] == '\n') {
      list.words[list.count++][0] = '\n';
    }
  }
  return list;
}

static lowdist_verdict check_words(const lowdist_graph *graph, const word_list *list) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  for (uint32_t i = 0; i < list->count; i++) {
    fputs(list->words[i], out);
    fputc(' ', out);
  }
  fclose(out);
  lowdist_verdict verdict = proof_verdict(graph, text, size, NULL);
  free(text);
  return verdict;
}

static uint32_t line_start(const word_list *list, uint32_t at) {
  while (list->words[at - 1][0] != '\n') {
    at--;
  }
  return at;
}

static uint32_t line_end(const word_list *list, uint32_t at) {
  while (at + 1 < list->count && list->words[at][0] != '\n') {
    at++;
  }
  return at + 1;
}

static void reverse(word_list *list, uint32_t begin, uint32_t end) {
  for (char word[sizeof *list->words]; begin + 1 < end; begin++, end--) {
    memcpy(word, list->words[begin], sizeof word);
    memcpy(list->words[begin], list->words[end - 1], sizeof word);
    memcpy(list->words[end - 1], word, sizeof word);
  }
}

static void drop(word_list *list, uint32_t begin, uint32_t end) {
  for (uint32_t i = begin; i < end; i++) {
    list->words[i][0] = 0;
  }
}

static void mutate(word_list *list, rng *random) {
  uint32_t a = HEADER_WORDS + rng_below(random, list->count - HEADER_WORDS);
  uint32_t b = HEADER_WORDS + rng_below(random, list->count - HEADER_WORDS);
  uint32_t low = MIN(a, b), high = MAX(a, b), begin = line_start(list, low);
  long long value = strtoll(list->words[a], NULL, 10) % (INT64_C(1) << 40);
  const long long values[] = {value + 1, value - 1,        2 * value, -value,
                              0,         INT64_C(1) << 53, INT64_MAX};
  switch (rng_below(random, 6)) {
  case 0:
    drop(list, begin, line_end(list, low));
    break;
  case 1:
    drop(list, begin, line_start(list, high));
    break;
  case 2:
    drop(list, a, MIN(a + 1 + rng_below(random, 2), list->count));
    break;
  case 3: /* moves a line behind later ones */
    high = line_end(list, high), low = line_end(list, low);
    reverse(list, begin, low), reverse(list, low, high), reverse(list, begin, high);
    break;
  case 4:
    memmove(list->words[a], list->words[b], sizeof *list->words);
    break;
  default:
    snprintf(list->words[a], sizeof *list->words, "%lld", values[rng_below(random, COUNT(values))]);
  }
}

/* False if the proof is rejected. */
static bool holds_rightly(lowdist_problem problem, const word_list *list) {
  lowdist_verdict verdict = check_words(&problem.graph, list);
  if (verdict.holds) {
    problem.host_kind = verdict.host_kind;
    oracle_question below = {&problem, .limit = verdict.lower_bound, .steps = ORACLE_STEPS};
    ck_assert_msg(oracle_ask(&below).optimum.den == 0, "a false bound is accepted");
  }
  return verdict.holds;
}

/* The bound is raised by a hair or more, as no proof of a true one can be wrongly accepted. */
static void try_mutants(const lowdist_problem *problem, const lowdist_result *r, rng *random) {
  word_list original = split(&r->proof), mutant = split(&r->proof);
  ck_assert(holds_rightly(*problem, &original));
  for (int i = 0; i < MUTANTS; i++) {
    memcpy(mutant.words, original.words, original.count * sizeof *original.words);
    lowdist_wide finer = (lowdist_wide)1 << rng_below(random, 12);
    lowdist_ratio raised = {r->distortion.num * finer + 1, r->distortion.den * finer};
    lowdist_ratio_text(raised, mutant.words[BOUND_WORD]);
    for (int changes = i % 4; changes > 0; changes--) {
      mutate(&mutant, random);
    }
    ck_assert(!check_words(&problem->graph, &mutant).holds);
  }
  free(original.words);
  free(mutant.words);
}

/* Returns how often the proof holds all the same, for a changed edge or another host. */
static unsigned try_other_problems(host_case *c, lowdist_host_kind kind, const lowdist_proof *proof,
                                   rng *random) {
  word_list list = split(proof);
  unsigned held = 0;
  for (int i = 0; i < OTHER_GRAPHS && c->graph.count > 0; i++) {
    lowdist_edge *edge = &c->graph.edges[rng_below(random, (uint32_t)c->graph.count)], was = *edge;
    const int64_t lengths[] = {0, was.length / 2, was.length + 1, 2 * was.length, was.length};
    int64_t length = lengths[rng_below(random, COUNT(lengths))];
    edge->length = MIN(length, LOWDIST_MAX_LENGTH);
    edge->v = i % 2 == 0 ? rng_below(random, c->graph.n) : was.v;
    held += holds_rightly(case_problem(c, kind), &list);
    *edge = was;
  }
  for (const char *const *name = kind_names; *name != NULL; name++) {
    snprintf(list.words[HOST_WORD], sizeof *list.words, "%s", *name);
    holds_rightly(case_problem(c, kind), &list);
  }
  free(list.words);
  return held;
}

/* In the form of tests/fuzz/proof_fuzzer.c. */
static void write_seed(const lowdist_problem *problem, const lowdist_proof *proof, uint64_t seed) {
  const char *folder = getenv("PROOF_SEEDS");
  if (folder == NULL || proof->size > LONGEST_SEED) {
    return;
  }
  char path[512];
  snprintf(path, sizeof path, "%s/%d-%d", folder, (int)problem->host_kind, (int)seed);
  FILE *out = fopen(path, "w");
  ck_assert_ptr_nonnull(out);
  fprintf(out, "%u", problem->graph.vertex_count);
  for (size_t i = 0; i < problem->graph.edge_count; i++) {
    const lowdist_edge *e = &problem->graph.edges[i];
    fprintf(out, " %u %u %lld", e->u, e->v, (long long)e->length);
  }
  fprintf(out, "\n%.*s", (int)proof->size, proof->text);
  fclose(out);
}

static const lowdist_host_kind kinds[] = {LOWDIST_LINE, LOWDIST_CYCLE, LOWDIST_TREE,
                                          LOWDIST_DENDROGRAM};

START_TEST(no_mutant_proves_too_much) {
  lowdist_host_kind kind = kinds[_i];
  unsigned tight = 0, held = 0, tried = 0;
  tally uncounted = {0};
  for (uint64_t seed = 0; seed < CASES * host_test_rounds(); seed++) {
    rng random = rng_seeded(seed, kind);
    host_case c = case_draw(&random, kind, 5 + (uint32_t)seed % (chooses_a_tree(kind) ? 3 : 5), 0);
    lowdist_problem problem = case_problem(&c, kind);
    setup how = setup_draw(&random, &problem, seed % 2 == 0, &uncounted);
    how.strains[THREADS] = false;
    lowdist_result r = setup_run(&how, &problem, NULL, &uncounted);
    if (r.proof.text != NULL && r.lower_bound.num > r.lower_bound.den && r.distortion.den != 0) {
      write_seed(&problem, &r.proof, seed);
      try_mutants(&problem, &r, &random);
      held += try_other_problems(&c, kind, &r.proof, &random);
      tight += r.outcome == LOWDIST_OPTIMAL;
      tried += OTHER_GRAPHS;
    }
    lowdist_result_free(&r);
    host_case_free(&c);
  }
  ck_assert_uint_gt(tight, CASES / 6);
  ck_assert(held > 0 && held < tried);
}
END_TEST

/* Faults in the solver. The linker puts them in: see tests/soundness/soundness.mk. */

static enum { NO_FAULT, RELEASED_FAULT, BOUNDLESS_STATES, BOUNDLESS_NOGOODS } fault;

WRAP(front_describe);
WRAP(memo_add);
WRAP(nogoods_add);

/* Version 0.1.0 forgot the age of a vertex whose edges cannot go round the back. */
const memo_state *wrapped_front_describe(front *f) {
  const memo_state *state = real_front_describe(f);
  if (state != NULL && fault == RELEASED_FAULT) {
    int64_t *value = state->words + state->key_size, useless = -(f->largest_cap + 1);
    for (const int64_t *key = state->words; key + 1 < state->words + state->key_size; key++) {
      if (*key % 2 == 0 && value[0] == useless) {
        value[1] = useless;
      }
      value += *key % 2 == 0 ? 2 : 1;
    }
  }
  return state;
}

void wrapped_memo_add(memo *m, const memo_state *state) {
  for (uint32_t i = state->key_size; i < state->size && fault == BOUNDLESS_STATES; i++) {
    state->words[i] = UNREACHABLE;
  }
  real_memo_add(m, state);
}

void wrapped_nogoods_add(nogoods *store, unsigned last, const nogood *failure, uint64_t effort) {
  nogood stored = *failure;
  stored.limit_count = fault == BOUNDLESS_NOGOODS ? 0 : stored.limit_count;
  real_nogoods_add(store, last, &stored, effort);
}

/* Decides the optimum. Returns whether the solver said no and wrote a proof, which must fail. */
static bool writes_false_proof(lowdist_problem problem, lowdist_ratio optimum, unsigned engine) {
  problem.max_distortion = optimum;
  lowdist_settings settings = {.work_limit = 20000, .polish = LOWDIST_POLISH_NONE, .proof = true};
  lowdist_result r;
  solve_tuned(&problem, &settings, (solver_tuning){.engines_off = ~(engine | ENGINE_TABLE)}, &r);
  bool is_false = r.proof.text != NULL && fraction_less(optimum, r.proof.lower_bound);
  ck_assert(!is_false || !proof_verdict(&problem.graph, r.proof.text, r.proof.size, NULL).holds);
  lowdist_result_free(&r);
  return is_false;
}

static sketch read_dimacs(const char *path) {
  FILE *in = fopen(path, "r");
  ck_assert_ptr_nonnull(in);
  sketch s = {0};
  for (char line[64]; fgets(line, sizeof line, in) != NULL;) {
    char *at = line + (line[0] == 'p' ? strlen("p edge") : 1);
    uint32_t u = (uint32_t)strtoul(at, &at, 10), v = (uint32_t)strtoul(at, &at, 10);
    if (line[0] == 'p') {
      s.n = u;
    } else {
      sketch_join(&s, u - 1, v - 1, strtol(at, NULL, 10));
    }
  }
  fclose(in);
  return s;
}

START_TEST(the_released_fault_gives_no_proof) {
  static const struct {
    const char *path;
    lowdist_ratio optimum;
  } inputs[] = {{"tests/soundness/faults/false_optimal_1.col", {365, 93}},
                {"tests/soundness/faults/false_optimal_2.col", {43, 10}},
                {"tests/soundness/faults/false_infeasible_1.col", {43, 10}},
                {"tests/soundness/faults/false_infeasible_2.col", {177, 40}}};
  fault = RELEASED_FAULT;
  unsigned false_proofs = 0;
  for (int i = 0; i < COUNT(inputs); i++) {
    host_case c = {.graph = read_dimacs(inputs[i].path)};
    rng random = rng_seeded(0, 0);
    for (int renamed = 0; renamed < 10; renamed++) {
      false_proofs +=
          writes_false_proof(case_problem(&c, LOWDIST_CYCLE), inputs[i].optimum, ENGINE_MARCH_DOWN);
      sketch_shuffle(&c.graph, &random);
    }
    host_case_free(&c);
  }
  fault = NO_FAULT;
  ck_assert_uint_gt(false_proofs, 0);
}
END_TEST

START_TEST(other_faults_give_no_proof) {
  lowdist_host_kind kind = _i == 0 ? LOWDIST_CYCLE : LOWDIST_LINE;
  fault = _i < 2 ? BOUNDLESS_STATES : BOUNDLESS_NOGOODS;
  unsigned false_proofs = 0;
  for (uint64_t seed = 0; seed < 400 && false_proofs < 5; seed++) {
    rng random = rng_seeded(seed, 0);
    host_case c = case_draw(&random, kind, 10, 0);
    lowdist_problem problem = case_problem(&c, kind);
    oracle_answer truth =
        oracle_ask(&(oracle_question){&problem, .limit = NO_LIMIT, .steps = 9999});
    if (truth.optimum.den != 0) {
      false_proofs +=
          writes_false_proof(problem, truth.optimum, _i < 2 ? ENGINE_MARCH_DOWN : ENGINE_PROVER);
    }
    host_case_free(&c);
  }
  fault = NO_FAULT;
  ck_assert_uint_gt(false_proofs, 0);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("proof mutation");
  TCase *tests = suite_add_case(suite, "false proofs");
  tcase_add_loop_test(tests, no_mutant_proves_too_much, 0, COUNT(kinds));
  tcase_add_test(tests, the_released_fault_gives_no_proof);
  tcase_add_loop_test(tests, other_faults_give_no_proof, 0, 3);
  return suite;
}
