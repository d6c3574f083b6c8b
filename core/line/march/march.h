/* The exact search for graphs of any size, on the line or the cycle. It places vertices from left
 * to right and remembers failed states. For a fixed distortion and longest edge there are only
 * linearly many states, each of constant size, which is the paper's bound. */
#ifndef CORE_LINE_MARCH_MARCH_H
#define CORE_LINE_MARCH_MARCH_H

#include "core/line/march/front.h"
#include "core/line/march/march_log.h"
#include "core/line/tuning.h"

typedef enum { MARCH_PAUSED, MARCH_FOUND, MARCH_REFUTED, MARCH_NO_MEMORY } march_verdict;

typedef struct march_frame march_frame;

typedef struct {
  front front; /* after MARCH_FOUND its layout is whole, but not rated */
  solver_tuning tuning;
  memo failures;
  march_log *log;         /* NULL unless a proof is being written */
  uint32_t *guide, *rank; /* the order in which vertices are tried, and its inverse */
  march_frame *frames;
  uint32_t *choices; /* a stack of the vertices that the frames have yet to try */
  size_t choice_count, choice_room;
  keyed *found; /* scratch for list_choices */
  size_t found_room;
  uint32_t deepest, deepest_vertex; /* the greatest depth so far, and the vertex placed there */
  arena witness_memory;
  const memo_state *witness_states; /* of rehearsal.h; NULL unless a witness meets the threshold */
} march;

bool march_init(march *m, arena *memory, const graph *g, bool closed, solver_tuning tuning);
void march_free(march *m);
/* Starts afresh. The search follows `guide` wherever that is allowed. */
void march_ask(march *m, threshold t, const uint32_t *guide);
/* Takes back every vertex, and forgets every failure. */
void march_restart(march *m);
/* Places v next, if the search would try it there and find no fault with the state. It uses up the
 * present state's choices. */
bool march_follow(march *m, distance_oracle *oracle, uint32_t v);
/* Goes on until there is a verdict or the meter says stop. */
march_verdict march_run(march *m, distance_oracle *oracle);
/* After MARCH_REFUTED: a lower bound. Every pushed layout breaks the cap of some edge by at least
 * 1, so this is the least (cap + 1) / length. */
lowdist_ratio march_bound(march *m);

#endif
