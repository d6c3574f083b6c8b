/* Turns a contradiction into a lemma, and keeps track of the vertices that the lemmas rest on. */
#ifndef CORE_LINE_LEARNING_ANALYSIS_H
#define CORE_LINE_LEARNING_ANALYSIS_H

#include "core/line/learning/lemmas.h"

typedef struct {
  uint32_t *items;
  size_t count, room;
} number_list;

typedef struct {
  trail *trail;
  lemmas *lemmas;
  uint32_t conflicts;  /* so far */
  number_list learned; /* orders, as lemmas_add takes them */
  number_list met;     /* the entries that took part in the conflict */
  number_list marked;  /* entries */
  number_list premises;
  bool *involved;         /* by vertex */
  uint32_t settled_facts; /* entries that no longer name a lemma */
} analysis;

bool analysis_init(analysis *a, trail *t, lemmas *all);
void analysis_clear(analysis *a);

/* Fills `learned` and `met`, and returns the level at which the lemma forces an order. An empty
 * lemma means that the facts contradict each other: `involved` then has vertices that suffice. */
uint32_t analysis_learn(analysis *a);

/* Before lemmas move. */
void analysis_settle_facts(analysis *a);

#endif
