/* What an engine hands over with a bound if a proof is wanted: enough for core/line/proof/ to write
 * the steps, or to repeat the search that finds them. */
#ifndef CORE_LINE_EVIDENCE_H
#define CORE_LINE_EVIDENCE_H

#include "core/proof/step_log.h"

/* The cheapest to write and to check come first. */
typedef enum {
  EVIDENCE_BALL,   /* vertices with potentials; the first is the centre */
  EVIDENCE_SIDES,  /* the left and the right mark after each move, with a landmark */
  EVIDENCE_PEEL,   /* vertices with potentials */
  EVIDENCE_LEMMAS, /* no items, but the log of a learner on all vertices */
  EVIDENCE_SAMPLE, /* vertices that the race refutes */
  EVIDENCE_MARCH,  /* all vertices, in the order of the march's guide */
  EVIDENCE_KINDS
} evidence_kind;

/* With more items than this, evidence gives way to a sample that shows as much. */
#define LONG_EVIDENCE 1000

/* As a landmark: the mark that does not move, which gives exact distances. */
#define RESTING_MARK (-1)

typedef struct {
  uint32_t vertex, right; /* `right` is the second mark */
  int64_t number;
} evidence_item;

typedef struct {
  evidence_kind kind;
  bool wanted; /* otherwise items are dropped */
  arena memory;
  evidence_item *items;
  size_t count, room;
  step_log log;
  uint32_t origin;     /* where the cycle is cut open */
  int64_t scale;       /* potentials count in parts of 1 / scale */
  unsigned mirror[2];  /* of a sample: the members that were put in order, if they differ */
  int favourite;       /* and the side that won the race, or -1 */
  lowdist_ratio bound; /* 0 / 0 until it is handed over */
  uint32_t component;
} evidence;

/* The best evidence of each kind. Start it from zero. */
typedef struct {
  evidence best[EVIDENCE_KINDS];
} dossier;

static inline void evidence_add(evidence *e, evidence_item item) {
  if (e->wanted && ARENA_RESERVE(&e->memory, e->items, e->room, e->count + 1)) {
    e->items[e->count++] = item;
  }
}

/* Keeps the evidence if it is whole and the best of its kind, and otherwise frees it. */
void dossier_file(dossier *d, evidence *e);
/* That with the highest bound, and of those the cheapest that is not long. NULL if there is none.
 */
evidence *dossier_best(dossier *d);
void evidence_discard(evidence *e);
void dossier_free(dossier *d);

#endif
