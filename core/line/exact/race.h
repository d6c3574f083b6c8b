/* The exact search on a sample. A conflict near one end of a layout is met at once from that end
 * and only very late from the other, so two closure searches race, one from each. */
#ifndef CORE_LINE_EXACT_RACE_H
#define CORE_LINE_EXACT_RACE_H

#include "core/line/exact/closure.h"
#include "core/line/exact/symmetry.h"

#define NO_FAVOURITE (-1)

typedef struct {
  arena *memory;
  solver_tuning tuning;
  caps caps;
  symmetry symmetry;
  closure searches[2];         /* from the left and from the right */
  uint64_t spent[2];           /* on this question */
  bool begun[2], remembers[2]; /* has started on this question; may keep its nogoods for it */
  int favourite;     /* this side gets most of the time; the winner of a long race becomes it */
  closure_log *logs; /* one for each side, for a single question; or NULL */
  sample_witness witness;
  bool refuted_by_caps;  /* refuted by the caps alone */
  bits core;             /* after SEARCH_REFUTED, members that have no layout */
  const closure *winner; /* after SEARCH_FOUND */
} race;

/* `variant` varies the choices that do not affect the verdict. */
bool race_init(race *r, arena *memory, const sample *s, solver_tuning tuning, unsigned variant);
void race_free(race *r);

/* Starts on a new question, which must admit distortion 1. */
void race_ask(race *r, threshold t, meter *meter);
/* Goes on until there is a verdict or the meter says stop. */
verdict race_run(race *r, meter *meter);
/* After SEARCH_REFUTED: completes the core, and returns the distortion that it needs. */
lowdist_ratio race_conclude(race *r);

#endif
