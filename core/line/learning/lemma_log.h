/* Turns what the learner finds into the step `lemma` of docs/proofs.md. It logs during the search,
 * since a second one would take another course. */
#ifndef CORE_LINE_LEARNING_LEMMA_LOG_H
#define CORE_LINE_LEARNING_LEMMA_LOG_H

#include "core/base/sort.h"
#include "core/line/learning/lemmas.h"
#include "core/proof/step_log.h"

typedef struct {
  uint32_t step;    /* of a fact; NO_STEP for one that the checker assumes too */
  uint32_t seen_in; /* the last step that has met it, plus 1 */
} logged_entry;

typedef struct {
  step_log steps;
  bool is_unit;          /* every length is 1 */
  logged_entry *entries; /* as on the trail */
  keyed *met;            /* the entries that the present step follows */
  size_t entry_count, entry_room, met_count, met_room;
  uint32_t fact_count; /* logged so far */
  uint32_t next_fact;  /* the step of the learned order that the trail gets next, or NO_STEP */
} lemma_log;

/* For a new question. Free the steps at the end. */
void lemma_log_restart(lemma_log *log, budget *budget, const graph *g);
/* Logs the new facts. Needed before lemmas move. */
void lemma_log_facts(lemma_log *log, trail *t, const lemmas *all);
/* Logs what the trail's contradiction teaches, and returns that step. */
uint32_t lemma_log_conflict(lemma_log *log, trail *t, const lemmas *all, const order *learned,
                            size_t count);

#endif
