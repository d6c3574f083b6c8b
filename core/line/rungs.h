/* The series of questions that an exact search is asked. A rung is one question on the way up from
 * the lower bound. */
#ifndef CORE_LINE_RUNGS_H
#define CORE_LINE_RUNGS_H

#include "core/line/subproblem.h"

typedef struct {
  bool asking; /* the question `asked` has no verdict yet */
  threshold asked;
  lowdist_ratio ceiling;      /* what is searched has a layout this good */
  unsigned stride;            /* the next step, for subproblem_step_above */
  uint64_t ticks, last_ticks; /* the work on this question, and on the one before */
} rungs;

rungs rungs_begin(void);

/* The highest threshold that is still worth asking. */
threshold rungs_top(const rungs *r, const subproblem *sub, const bounds *now);

/* The question that climbs from the lower bound: the present one while it is of use, and otherwise
 * one a step higher. Steps adapt so that each takes a few times longer than the last. */
threshold rungs_next(rungs *r, const subproblem *sub, const bounds *now);

/* Whether `t` is a new question. It then becomes the present one. */
bool rungs_ask(rungs *r, threshold t);

/* Adapts the stride to what the refutation cost. */
void rungs_note_refutation(rungs *r);

#endif
