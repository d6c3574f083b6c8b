/* What the conflicts have taught. A lemma is a set of orders that cannot all hold. */
#ifndef CORE_LINE_LEARNING_LEMMAS_H
#define CORE_LINE_LEARNING_LEMMAS_H

#include "core/line/learning/trail.h"

/* Its first two orders are watched: while neither holds, it forces nothing. */
typedef struct {
  uint32_t count;
  uint32_t used;    /* the number of the last conflict that it had a part in */
  uint32_t step;    /* of the proof, if one is being logged */
  uint32_t next[2]; /* the next lemma that watches the same order, or 0 */
  order orders[];
} lemma;

typedef struct {
  uint32_t *words; /* the lemmas, one after the other; none starts at 0 */
  size_t word_count, word_room;
  uint32_t count;
  uint32_t *first_watching; /* by cell */
  uint32_t applied;         /* entries of the trail whose lemmas have been looked at */
} lemmas;

static inline lemma *lemma_at(const lemmas *all, uint32_t at) { return (lemma *)(all->words + at); }

bool lemmas_init(lemmas *all, const chains *c);
void lemmas_reset(lemmas *all, const chains *c);

/* Of at least two orders, all but the first hold, and the second is of the highest level among
 * those. Returns where it is kept, or 0 without memory. */
uint32_t lemmas_add(lemmas *all, chains *c, const order *orders, uint32_t count, uint32_t now);

/* Adds the reverse of each order that is the last of a lemma not to hold. False as trail_add. */
bool lemmas_apply(lemmas *all, trail *t);

/* At level 0: drops those that can force nothing any more, and long ones not used since then. The
 * others move. */
void lemmas_forget(lemmas *all, trail *t, uint32_t since);

#endif
