/* What the engines' best bounds rest on, kept while a proof is wanted. */
#ifndef CORE_TREE_EVIDENCE_H
#define CORE_TREE_EVIDENCE_H

#include "core/tree/engine.h"
#include "core/tree/exact/lemmas.h"

/* Under the forest's lock. A loop is kept beside a better search, whose proof may be too large. */
struct evidence {
  arena memory;
  lowdist_ratio loop_bound, search_bound; /* 1 without one */
  uint32_t *loop, loop_count, arc_count;  /* of the input's vertices */
  lemma_log lemmas;
  uint32_t searched[MOST_PLACED]; /* the input's vertex for each point of the lemmas */
  lowdist_ratio lost_bound;       /* the highest whose lemmas found no room */
  lowdist_proof_state loss;
};

/* The struct must not be moved. False without memory; free its arena either way. */
bool evidence_init(evidence *e, const forest *f);
/* The higher of the two. */
lowdist_ratio evidence_bound(const evidence *e);

/* Both do nothing unless a proof is wanted. A loop is priced by searches from `arc_count` arcs, or
 * with 0 by exact distances. */
void keep_loop(tree_instance *instance, lowdist_ratio bound, const uint32_t *points, uint32_t count,
               uint32_t arc_count);
/* Takes the log of a search that has refuted a sample of the points. */
void keep_lemmas(tree_instance *instance, lowdist_ratio bound, const uint32_t *sample,
                 uint32_t size, lemma_log *log);

/* Writes the best proof that it has and that fits. */
void evidence_write(const evidence *e, proof_writer *w);

#endif
