/* Switches for tests, which run each engine alone and under strain. Zero is the product's way. */
#ifndef CORE_PORTFOLIO_TUNING_H
#define CORE_PORTFOLIO_TUNING_H

#include "core/base/checking.h"
#include "core/lowdist.h"

#include <stdatomic.h>

/* The rules by which one state stands for another. docs/soundness.md proves each. */
typedef enum {
  FIRED_MARCH_MEMO,
  FIRED_NOGOOD,
  FIRED_LEMMA,
  FIRED_TWINS,
  FIRED_MIRROR,
  FIRED_POTENTIALS,
  FIRED_TOLLS,
  FIRED_ARC,
  FIRED_UNROLLING,
  FIRED_WINDING,
  FIRED_HOST_TWINS,
  FIRED_TREE_SYMMETRY,
  FIRED_AUTOMORPHISM,
  FIRED_KEPT_ROOT,
  FIRED_TRACK_BOUND,
  FIRED_TREE_DP_MEMO,
  FIRED_FAILED_PLACE,
  FIRED_SAME_EDGE,
  FIRED_BACKJUMP,
  FIRED_COUNT,
} fired_rule;

typedef struct {
  unsigned engines_off, rules_off; /* of core/line/tuning.h, or for a host graph of host.h */
  bool small_tables;               /* tables, caches and samples are tiny: they must evict */
  bool short_turns;                /* engines are interrupted anywhere; threads start at once */

  /* These two act in the checking build only. */
  const lowdist_embedding *witness; /* by the vertices of the graph that comes with the tuning */
  _Atomic uint64_t *firings;        /* by fired_rule, or NULL */
} solver_tuning;

static inline bool uses_engine(solver_tuning tuning, unsigned id) {
  return (tuning.engines_off & id) == 0;
}

static inline bool uses_rule(solver_tuning tuning, unsigned id) {
  return (tuning.rules_off & id) == 0;
}

static inline bool has_witness(solver_tuning tuning) { return CHECKING && tuning.witness != NULL; }

/* Lets a test show that its inputs are large enough for a rule to matter. */
static inline void note_firing(solver_tuning tuning, fired_rule rule, bool fired) {
  if (CHECKING && fired && tuning.firings != NULL) {
    atomic_fetch_add_explicit(&tuning.firings[rule], 1, memory_order_relaxed);
  }
}

#endif
