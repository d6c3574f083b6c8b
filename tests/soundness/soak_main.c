/* Runs many trials, and prints what they covered. */
#include "tests/soundness/setup.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

static const char *const strain_names[STRAIN_COUNT] = {
    [SMALL_TABLES] = "small tables", [SHORT_TURNS] = "short turns",
    [THREADS] = "several threads",   [RESUMED] = "resumed",
    [FEWER_RULES] = "one rule off",  [LITTLE_MEMORY] = "little memory"};

static const char *const rule_names[FIRED_COUNT] = {
    [FIRED_MARCH_MEMO] = "the march's memo",
    [FIRED_NOGOOD] = "nogoods",
    [FIRED_LEMMA] = "lemmas",
    [FIRED_TWINS] = "twins",
    [FIRED_MIRROR] = "mirror",
    [FIRED_ARC] = "line bound on an arc",
    [FIRED_WINDING] = "line bound unless a loop winds",
    [FIRED_POTENTIALS] = "potentials in the peeling",
    [FIRED_TOLLS] = "tolls of a closed walk",
    [FIRED_UNROLLING] = "line bound for a tree",
    [FIRED_HOST_TWINS] = "twins",
    [FIRED_TREE_SYMMETRY] = "symmetry of a tree",
    [FIRED_AUTOMORPHISM] = "symmetry of another host",
    [FIRED_KEPT_ROOT] = "failure kept for a new goal",
    [FIRED_TRACK_BOUND] = "bound from the line or cycle",
    [FIRED_TREE_DP_MEMO] = "the tree DP's memo",
    [FIRED_FAILED_PLACE] = "a place that had failed",
    [FIRED_SAME_EDGE] = "equal edges",
    [FIRED_BACKJUMP] = "backjump"};

static uint64_t finished_cases(const tally *t) {
  uint64_t count = t->larger_cases;
  for (size_t n = 0; n <= ORACLE_MAX; n++) {
    count += t->cases[n];
  }
  return count;
}

static void print_count(const char *group, const char *name, uint64_t count) {
  if (count > 0) {
    printf("  %s: %s: %" PRIu64 "\n", group, name, count);
  }
}

static void print_tally(const tally *t, lowdist_host_kind kind) {
  for (size_t n = 0; n <= ORACLE_MAX; n++) {
    char size[32];
    snprintf(size, sizeof size, "%zu vertices", n);
    print_count("cases", size, t->cases[n]);
  }
  print_count("not counted", "the oracle gave up", t->undecided);
  print_count("confirmed", "obstructions", t->obstructions);
  print_count("confirmed", "proofs", t->proofs);
  print_count("confirmed", "proofs of the whole bound", t->whole_proofs);
  for (const engine_set *sets = engine_sets(kind), *set = sets; set->name != NULL; set++) {
    print_count("runs", set->name, t->runs[set - sets]);
    print_count("settled", set->name, t->settled[set - sets]);
  }
  for (strain s = 0; s < STRAIN_COUNT; s++) {
    print_count("runs under strain", strain_names[s], t->strained[s]);
  }
  for (fired_rule rule = 0; rule < FIRED_COUNT; rule++) {
    print_count("fired", rule_names[rule], t->firings[rule]);
  }
}

typedef struct {
  void (*trial)(lowdist_host_kind kind, uint64_t seed, tally *t);
  lowdist_host_kind kind;
  uint64_t wanted;
  _Atomic uint64_t next_seed;
  _Atomic bool failed;
  tally tally;
} soak;

/* In processes, so that an abort can name its own case. */
static bool run_on_all_cores(soak *s) {
  for (unsigned i = 0; i < uv_available_parallelism(); i++) {
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
      while (!s->failed && finished_cases(&s->tally) < s->wanted) {
        s->trial(s->kind, s->next_seed++, &s->tally);
      }
      _exit(EXIT_SUCCESS);
    }
  }
  for (int status = 0; wait(&status) > 0;) {
    s->failed = s->failed || status != 0;
  }
  return !s->failed;
}

int main(int argc, char **argv) {
  lowdist_host_kind kind = 0;
  while (argc == 5 && kind_names[kind] != NULL && strcmp(argv[2], kind_names[kind]) != 0) {
    kind++;
  }
  if (argc != 5 || kind_names[kind] == NULL ||
      (strcmp(argv[1], "oracle") != 0 && strcmp(argv[1], "itself") != 0)) {
    fputs("Usage: soak oracle|itself line|cycle|host|tree|dendrogram CASES FIRST_SEED\n", stderr);
    return 2;
  }
  soak *s = mmap(NULL, sizeof *s, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  assert(s != MAP_FAILED);
  uint64_t first = strtoull(argv[4], NULL, 10);
  s->trial = strcmp(argv[1], "oracle") == 0 ? trial_against_oracle : trial_against_itself;
  s->kind = kind;
  s->wanted = strtoull(argv[3], NULL, 10);
  s->next_seed = first;
  if (s->wanted == 1) {
    s->trial(kind, s->next_seed++, &s->tally);
  } else if (!run_on_all_cores(s)) {
    return EXIT_FAILURE;
  }
  printf("%s against %s: no fault in %" PRIu64 " cases, seeds %" PRIu64 " to %" PRIu64 "\n",
         argv[2], argv[1], finished_cases(&s->tally), first, s->next_seed - 1);
  print_tally(&s->tally, kind);
  return EXIT_SUCCESS;
}
