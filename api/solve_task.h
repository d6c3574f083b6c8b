/* Solves a stored task. */
#ifndef API_SOLVE_TASK_H
#define API_SOLVE_TASK_H

#include "api/base/buffer.h"
#include "api/base/problem.h"
#include "core/lowdist.h"

/* The blobs are for the store to keep as they are. Later versions will always read them. */
typedef struct {
  buffer result;           /* everything, the embedding included */
  buffer digest;           /* small: enough for a list entry or a progress event */
  buffer proof;            /* its text: with the last result, if that has one */
  lowdist_outcome outcome; /* for logs and metrics */
  lowdist_stop stopped_by;
} packed_result;

typedef struct {
  double max_time;      /* seconds; also holds for a task with a work_limit. 0 is no cap */
  size_t memory_limit;  /* bytes for the solver; 0 is no limit */
  size_t proof_limit;   /* bytes; 0 is LOWDIST_PROOF_LIMIT */
  double spent_seconds; /* by earlier attempts. The time limit covers them too */
  span origin;          /* as in `submission`, or empty */
  void *context;        /* passed to the callbacks, each of which may be NULL */
  /* As in lowdist_settings: polled often, from any of the solver's threads. */
  bool (*cancelled)(void *context);
  unsigned (*cores)(void *context);
  /* Called on the caller's thread with better bounds, never worse than `earlier`. It may keep
   * either buffer by copying the struct and zeroing the original. */
  void (*progress)(void *context, packed_result *better);
} solve_settings;

/* Runs until a proof, a limit or a cancel, none of which is an error. `earlier` is the result blob
 * of an interrupted attempt, or empty. Fills `final`, or sets `error` and leaves it zeroed. */
bool solve_task(span task, span earlier, const solve_settings *settings, packed_result *final,
                problem *error);
void packed_result_free(packed_result *result);

#endif
