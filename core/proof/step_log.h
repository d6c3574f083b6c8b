/* The steps of a search, kept packed until it has refuted. Only then is it known which steps are
 * needed, and for how long, so that the text can leave out the others and use few slots. */
#ifndef CORE_PROOF_STEP_LOG_H
#define CORE_PROOF_STEP_LOG_H

#include "core/proof/writer.h"

#define MOST_LOGGED_RULES 4

typedef struct logged_step logged_step;

typedef struct {
  arena memory;
  uint8_t *bytes;
  logged_step *steps;
  size_t size, room, count, step_room, limit;
  const char *rules[MOST_LOGGED_RULES];
  bool failed; /* for the limit or for memory; all else is then dropped */
} step_log;

/* The log may take about as much as the writer's text. */
step_log step_log_on(budget *budget, const proof_writer *w);
/* For a search that logs as it goes, and must keep most of the memory for itself. */
step_log step_log_beside_search(budget *budget);
void step_log_free(step_log *log);

/* Starts a step, and returns its number. One that is not `pinned` is written only if a written one
 * uses it. `rule` is compared by address. The next five add a word to it. */
uint32_t step_log_begin(step_log *log, const char *rule, bool pinned);
void step_log_number(step_log *log, int64_t number);
void step_log_word(step_log *log, const char *word); /* counts as one of its rules */
void step_log_vertex(step_log *log, uint32_t vertex);
void step_log_own_slot(step_log *log);
void step_log_slot_of(step_log *log, uint32_t earlier_step);
/* Uses an earlier step without a word. */
void step_log_needs(step_log *log, uint32_t earlier_step);

/* Adds the steps to the draft, or fails it. `vertex_of` turns vertices into the input's. */
void step_log_write(step_log *log, proof_writer *w, const uint32_t *vertex_of);

#endif
