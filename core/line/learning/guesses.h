/* Which order to guess next. It affects the time, and never the verdict. */
#ifndef CORE_LINE_LEARNING_GUESSES_H
#define CORE_LINE_LEARNING_GUESSES_H

#include "core/line/learning/analysis.h"

typedef struct {
  order pair;     /* with the lower vertex left; NO_ORDER once it has moved up */
  float activity; /* its conflicts, of which later ones count more */
} active_pair;

typedef struct {
  active_pair *recent; /* by their last conflict */
  uint32_t count, room;
  uint32_t *recent_at; /* by the cell of a pair: its index, plus 1 */
  float worth;         /* of the next conflict */
  uint32_t row;        /* where the search for any open pair goes on */
} guesses;

bool guesses_init(guesses *g, const chains *c);
void guesses_note_conflict(guesses *g, analysis *a);
/* NO_ORDER if every pair is in order. */
order guesses_next(guesses *g, trail *t);

#endif
