/* What the engines of the line and the cycle have in common. Each improves a bound of one
 * subproblem, in the turns that schedule.c gives it. */
#ifndef CORE_LINE_ENGINE_H
#define CORE_LINE_ENGINE_H

#include "core/base/random.h"
#include "core/line/subproblem.h"

typedef struct {
  subproblem *subproblem;
  arena memory;
  rng random;
  unsigned copy;  /* 0 for the first of its kind; further threads add further copies */
  void *state;    /* zeroed at first */
  uint64_t spent; /* ticks, before this turn */
  bool gained;    /* set in a turn that has earned the next one sooner */
} engine;

typedef enum {
  TURN_WORKED,
  TURN_FINISHED, /* nothing to do ever again, or no memory */
} turn_result;

typedef struct {
  unsigned id; /* of tuning.h */
  size_t state_size;
  /* Its claim on the time, against those of the others. With 0 it waits. */
  unsigned (*share)(const engine *e, const bounds *now);
  /* Spends about `ticks` on the distance oracle's meter, or more where a step cannot be split. */
  turn_result (*turn)(engine *e, distance_oracle *oracle, uint64_t ticks);
  void (*release)(engine *e); /* for what is not in e->memory; may be NULL */
  /* It gives a bound quickly and with no table of distances, so it gets one turn before a table
   * that may take all the time there is. */
  bool runs_before_table;
  bool starts_late; /* setting it up would take as long as an easy graph does */
} engine_kind;

extern const engine_kind starts_engine, spiral_engine, anneal_engine;
extern const engine_kind density_engine, peel_engine, tripod_engine, sides_engine, fold_engine;
extern const engine_kind prover_engine, ladder_engine, scout_engine;
extern const engine_kind learn_up_engine, learn_down_engine;
extern const engine_kind march_up_engine, march_down_engine;

#endif
