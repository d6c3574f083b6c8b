/* Puts a series of questions to the race on one sample, and passes on what it learns. */
#ifndef CORE_LINE_EXACT_PROBE_H
#define CORE_LINE_EXACT_PROBE_H

#include "core/line/engine.h"
#include "core/line/exact/race.h"
#include "core/line/rungs.h"

typedef struct {
  arena memory;
  sample sample;
  race search;
  bool loaded;
  rungs rungs;
} probe;

/* NULL vertices take the whole subproblem. False if the sample cannot be held. */
bool probe_load(probe *p, engine *e, distance_oracle *oracle, const uint32_t *vertices,
                unsigned count);
void probe_free(probe *p);

/* Works on `t` for one turn. TURN_FINISHED if the sample can tell no more. */
turn_result probe_turn(probe *p, engine *e, distance_oracle *oracle, threshold t, uint64_t ticks);

#endif
