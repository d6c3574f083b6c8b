/* The exact search on a sample, for the line. It places members from left to right, but branches
 * only on those that its failures have shown to matter, so a refutation names its own obstruction
 * and does not pay for the rest of the graph. */
#ifndef CORE_LINE_EXACT_CLOSURE_H
#define CORE_LINE_EXACT_CLOSURE_H

#include "core/line/exact/closure_log.h"
#include "core/line/exact/sample_witness.h"
#include "core/line/exact/walk.h"
#include "core/line/tuning.h"

typedef struct closure_frame closure_frame;

typedef struct {
  const sample *sample;
  solver_tuning tuning;
  const sample_witness *witness; /* for the checking build */
  closure_log *log;              /* NULL unless a proof is being written */
  bool mirrored;                 /* it builds the layout from the right end */
  int64_t *caps;                 /* as seen from the end at which this search starts */
  uint8_t *tightest;             /* for each member all members, by rising cap */
  uint8_t *nearest;              /* the same by distance, and for the start the loneliest first */
  bits before[SAMPLE_MAX];       /* for each member those that must come before it */
  nogoods failures;
  walk_bound walks;
  closure_frame *frames;
  unsigned depth;
  uint64_t states;           /* frames opened so far */
  uint8_t order[SAMPLE_MAX]; /* after SEARCH_FOUND, a layout */
  bits core;                 /* after SEARCH_REFUTED, members that have no layout */
} closure;

/* The search starts from the first member of `crowded`, which lists them all. */
bool closure_init(closure *c, arena *memory, const sample *s, const uint8_t *crowded,
                  solver_tuning tuning);
void closure_free(closure *c);

/* Starts on new caps. What was learned may be remembered if none of them has risen. */
void closure_begin(closure *c, const caps *given, bool mirrored, bool remember, meter *meter);

/* Goes on until there is a verdict or the meter says stop. */
verdict closure_run(closure *c, meter *meter);

/* The distortion of the layout found, on the sample alone. */
lowdist_ratio closure_distortion(const closure *c);

#endif
