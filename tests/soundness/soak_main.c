/* Runs many trials, and prints what they covered. */
#include "tests/soundness/setup.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const strain_names[STRAIN_COUNT] = {
    [SMALL_TABLES] = "small tables", [SHORT_TURNS] = "short turns",
    [THREADS] = "several threads",   [RESUMED] = "resumed",
    [FEWER_RULES] = "one rule off",  [LITTLE_MEMORY] = "little memory"};

static const char *const rule_names[FIRED_COUNT] = {
    [FIRED_MARCH_MEMO] = "the march's memo",
    [FIRED_NOGOOD] = "nogoods",
    [FIRED_TWINS] = "twins",
    [FIRED_MIRROR] = "mirror",
    [FIRED_ARC] = "line bound on an arc",
    [FIRED_UNROLLING] = "line bound for a tree",
    [FIRED_HOST_TWINS] = "twins",
    [FIRED_TREE_SYMMETRY] = "symmetry of a tree",
    [FIRED_AUTOMORPHISM] = "symmetry of another host",
    [FIRED_KEPT_ROOT] = "failure kept for a new goal",
    [FIRED_TRACK_BOUND] = "bound from the line or cycle",
    [FIRED_PROGRAM_MEMO] = "the tree program's memo"};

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

int main(int argc, char **argv) {
  lowdist_host_kind kind = 0;
  while (argc == 5 && kind_names[kind] != NULL && strcmp(argv[2], kind_names[kind]) != 0) {
    kind++;
  }
  if (argc != 5 || kind_names[kind] == NULL ||
      (strcmp(argv[1], "oracle") != 0 && strcmp(argv[1], "itself") != 0)) {
    fputs("Usage: soak oracle|itself line|cycle|host CASES FIRST_SEED\n", stderr);
    return 2;
  }
  uint64_t wanted = strtoull(argv[3], NULL, 10);
  uint64_t first = strtoull(argv[4], NULL, 10);
  uint64_t seed = first;
  tally t = {0};
  while (finished_cases(&t) < wanted) {
    (strcmp(argv[1], "oracle") == 0 ? trial_against_oracle : trial_against_itself)(kind, seed++,
                                                                                   &t);
  }
  printf("%s against %s: no fault in %" PRIu64 " cases, seeds %" PRIu64 " to %" PRIu64 "\n",
         argv[2], argv[1], wanted, first, seed - 1);
  print_tally(&t, kind);
  return 0;
}
