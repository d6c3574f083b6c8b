/* The ways in which a trial runs a solver. */
#ifndef TESTS_SOUNDNESS_SETUP_H
#define TESTS_SOUNDNESS_SETUP_H

#include "core/base/random.h"
#include "tests/soundness/trial.h"

typedef struct {
  const char *name; /* NULL ends a list */
  unsigned engines;
  bool exact; /* with time enough it settles every problem that it takes */
} engine_set;

typedef struct {
  unsigned index; /* in engine_sets */
  bool exact;
  bool strains[STRAIN_COUNT];
  solver_tuning tuning;
  uint64_t seed;
  uint64_t work; /* steps for each run */
  size_t memory; /* bytes, or 0 for no limit */
} setup;

/* The exact ones come first, and the very first is the product's own. */
const engine_set *engine_sets(lowdist_host_kind kind);

/* Engines that take the problem, and strains on them. */
setup setup_draw(rng *random, const lowdist_problem *problem, bool exact, tally *t);

/* Solves, counts the run, and requires that the library finds no fault with itself. Where not even
 * the input fits the memory, the run is repeated without a limit. */
lowdist_result setup_run(const setup *how, const lowdist_problem *problem,
                         const lowdist_result *earlier, tally *t);

/* Sets the words that a failure, or any abort or crash, prints from now on. */
void trial_begin(const char *trial, lowdist_host_kind kind, uint64_t seed);

extern const char *const kind_names[];

#endif
