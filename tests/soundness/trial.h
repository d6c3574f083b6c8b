/* One seeded case, put to engines chosen by the seed. A fault aborts, and names the case. */
#ifndef TESTS_SOUNDNESS_TRIAL_H
#define TESTS_SOUNDNESS_TRIAL_H

#include "core/portfolio/tuning.h"
#include "tests/soundness/oracle.h"

#define MOST_SETUPS 12
/* The most vertices in a trial against the oracle for trees. */
#define LARGEST_TREE 11
#define LARGEST_DENDROGRAM 8

typedef enum {
  SMALL_TABLES,
  SHORT_TURNS,
  THREADS,
  RESUMED,
  FEWER_RULES,
  LITTLE_MEMORY,
  STRAIN_COUNT
} strain;

/* What a series of trials has covered. Start it from zero. Processes may share one. */
typedef struct {
  bool only_threads;                      /* set by the caller */
  _Atomic uint64_t cases[ORACLE_MAX + 1]; /* that the oracle decided, by their number of vertices */
  _Atomic uint64_t undecided,
      larger_cases; /* that it gave up on, and that it was not asked about */
  _Atomic uint64_t runs[MOST_SETUPS], settled[MOST_SETUPS];
  _Atomic uint64_t strained[STRAIN_COUNT]; /* runs */
  _Atomic uint64_t obstructions;           /* proper subsets that the oracle confirmed */
  _Atomic uint64_t proofs, whole_proofs;   /* that were checked; those of the result's own bound */
  _Atomic uint64_t firings[FIRED_COUNT];
} tally;

/* 8 to 16 vertices: every bound, answer and obstruction is held against the oracle. */
void trial_against_oracle(lowdist_host_kind kind, uint64_t seed, tally *t);

/* 17 to 400 vertices: renamed, scaled and with other seeds, no bounds may contradict each other. */
void trial_against_itself(lowdist_host_kind kind, uint64_t seed, tally *t);

/* Those two hand trees and dendrograms on to these, with up to 11 vertices and with 12 to 150. */
void tree_trial_against_oracle(lowdist_host_kind kind, uint64_t seed, tally *t);
void tree_trial_against_itself(lowdist_host_kind kind, uint64_t seed, tally *t);

#endif
