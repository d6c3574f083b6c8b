/* An exact search that learns from its conflicts, as SAT solvers do. It guesses the order of two
 * vertices, anywhere in the layout, and follows the chains of caps until they contradict each
 * other. It is strong where loops and long arms decide, and weak round a hub, where one must count.
 */
#ifndef CORE_LINE_LEARNING_LEARNER_H
#define CORE_LINE_LEARNING_LEARNER_H

#include "core/line/layout.h"
#include "core/line/learning/facts.h"
#include "core/line/learning/guesses.h"
#include "core/line/learning/lemma_log.h"
#include "core/line/tuning.h"

typedef enum { STAGE_EDGES, STAGE_MIRROR, STAGE_SEARCH } learner_stage;

typedef struct {
  solver_tuning tuning;
  threshold asked;
  trail trail;
  lemmas lemmas;
  analysis analysis;
  guesses guesses;
  facts facts;
  lemma_log *log; /* or NULL. The caller restarts it for each question */
  rng random;
  learner_stage stage;
  unsigned mirrors_left;               /* to try */
  uint32_t next_restart, last_cleanup; /* in conflicts */
  size_t most_saved_bytes;
  layout found;     /* after SEARCH_FOUND */
  int64_t *witness; /* in the checking build: places that meet the question, and later the facts */
  bool has_witness;
} learner;

/* For a graph of up to CHAINS_MAX vertices whose oracle has its table. The learner must not move.
 */
bool learner_init(learner *l, arena *memory, const distance_oracle *oracle, solver_tuning tuning,
                  rng random);

/* Makes the guesses follow this layout, until conflicts lead elsewhere. */
void learner_prefer(learner *l, const int64_t *place);

/* Starts on a new question, which must admit distortion 1. False if the lengths differ too much. */
bool learner_ask(learner *l, distance_oracle *oracle, threshold t);
/* Goes on until there is a verdict or the meter says stop. */
verdict learner_run(learner *l, distance_oracle *oracle);
/* After SEARCH_REFUTED: lists vertices that have no such layout, and returns what they need. */
lowdist_ratio learner_conclude(const learner *l, const distance_oracle *oracle, uint32_t *vertices,
                               uint32_t *count);

#endif
