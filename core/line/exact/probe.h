/* Puts a series of questions to the race on one sample, and passes on what it learns. A rung is one
 * question on the way up from the lower bound. */
#ifndef CORE_LINE_EXACT_PROBE_H
#define CORE_LINE_EXACT_PROBE_H

#include "core/line/engine.h"
#include "core/line/exact/race.h"

typedef struct {
  arena memory;
  sample sample;
  race search;
  bool loaded, asking; /* `asking`: the question `asked` has no verdict yet */
  threshold asked;
  lowdist_ratio ceiling;                /* the sample has a layout this good */
  unsigned stride;                      /* the ladder's next step, for subproblem_step_above */
  uint64_t rung_ticks, last_rung_ticks; /* the work on this question, and on the one before */
} probe;

/* NULL vertices take the whole subproblem. False if the sample cannot be held. */
bool probe_load(probe *p, engine *e, distance_oracle *oracle, const uint32_t *vertices,
                unsigned count);
void probe_free(probe *p);

/* The highest threshold that is still worth asking of this sample. */
threshold probe_top(const probe *p, const engine *e, const bounds *now);

/* The question that climbs from the lower bound: the present one while it is of use, and otherwise
 * one a step higher. Steps adapt so that each takes a few times longer than the last. */
threshold probe_rung(probe *p, const engine *e, const bounds *now);

/* Works on `t` for one turn. TURN_FINISHED if the sample can tell no more. */
turn_result probe_turn(probe *p, engine *e, distance_oracle *oracle, threshold t, uint64_t ticks);

#endif
